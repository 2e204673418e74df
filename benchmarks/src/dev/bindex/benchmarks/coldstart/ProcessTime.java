package dev.bindex.benchmarks.coldstart;

import dev.bindex.benchmarks.comparison.Programs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The seconds that a program took, by the clock and on all processors. */
record ProcessTime(double elapsed, double processor) {
    /** Java cannot ask for the processor time of a program that has ended, and the shell can. */
    static ProcessTime of(List<String> program) throws IOException {
        List<String> command = new ArrayList<>(List.of("bash", "-c", "TIMEFORMAT=$'\\n%R %U %S'; time \"$@\"", "bash"));
        command.addAll(program);
        String output = Programs.output(Path.of("").toAbsolutePath(), command);
        // The shell writes the locale's decimal mark.
        String[] times =
                output.substring(output.lastIndexOf('\n') + 1).replace(',', '.').split(" ", -1);
        return new ProcessTime(
                Double.parseDouble(times[0]), Double.parseDouble(times[1]) + Double.parseDouble(times[2]));
    }
}

package dev.bindex.benchmarks.guard;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bindex.internal.kernel.KernelChoice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The time of each step and sweep as a multiple of the reference loop's, and the machine on which that holds. */
record Baseline(String machine, Map<String, Double> ratios) {
    private static final Path FILE = Path.of("perf-results", "guard-baseline.json");
    private static final Path CPU_INFO = Path.of("/proc/cpuinfo");
    private static final List<String> CPU_FIELDS =
            List.of("model name", "cpu family", "model", "CPU implementer", "CPU part");

    static Baseline read() throws IOException {
        return new ObjectMapper().readValue(FILE.toFile(), Baseline.class);
    }

    void write() throws IOException {
        Files.writeString(
                FILE, new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n");
    }

    /** Virtual machines give many processors one name, so the family and model count too. */
    static String thisMachine() throws IOException {
        String processor = Files.isReadable(CPU_INFO)
                ? Files.readAllLines(CPU_INFO).stream()
                        .map(line -> line.split("\\s*:\\s*", 2))
                        .filter(field -> CPU_FIELDS.contains(field[0]))
                        .map(field -> String.join(" ", field))
                        .distinct()
                        .collect(Collectors.joining(", "))
                : System.getProperty("os.name");
        return processor + "; " + KernelChoice.current().fingerprint();
    }
}

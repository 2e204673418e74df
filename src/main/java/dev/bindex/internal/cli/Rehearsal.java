package dev.bindex.internal.cli;

import dev.bindex.internal.study.DemoTrial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Runs the common commands briefly, so that the launcher can record the classes they load. */
final class Rehearsal {
    private Rehearsal() {}

    static int run(Console console, Path scratch) {
        DemoCommand demo = new DemoCommand();
        demo.folder = scratch;
        try {
            demo.run(console, List.of("--chains=2", "--warmup=100", "--draws=50"));
        } catch (IOException e) {
            return Failure.OTHER;
        }
        String folder = scratch.toString();
        String data = scratch.resolve(DemoTrial.FILE_NAME).toString();
        return Commands.execute(console, "summary", folder, "--json")
                | Commands.execute(console, "predict", folder, data);
    }
}

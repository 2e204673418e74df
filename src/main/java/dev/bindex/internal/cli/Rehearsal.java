package dev.bindex.internal.cli;

import dev.bindex.Bindex;
import dev.bindex.model.Family;
import java.io.IOException;
import java.nio.file.Path;

/** Runs the common commands briefly, so that the launcher can record the classes they load. */
final class Rehearsal {
    private static final int SWEEPS = 60;

    private Rehearsal() {}

    static int run(Console console, Path scratch) {
        DemoCommand demo = new DemoCommand();
        demo.folder = scratch;
        try {
            demo.run(
                    console,
                    Bindex.model(Family.BINOMIAL).chains(2).warmup(SWEEPS).draws(SWEEPS));
        } catch (IOException e) {
            return Failure.OTHER;
        }
        String folder = scratch.toString();
        String data = scratch.resolve(DemoCommand.DATA_NAME).toString();
        String flags = " --outcome ventilated_or_died --treatment arm --index diabetes,patient --numeric patient"
                + " --chains 1 --warmup 20 --draws 20 --force";
        String[] fit = ("fit DATA --out DIR" + flags).split(" ", -1);
        fit[1] = data;
        fit[3] = folder;
        return Commands.execute(console, "summary", folder, "--json")
                | Commands.execute(console, fit)
                | Commands.execute(console, "predict", folder, data);
    }
}

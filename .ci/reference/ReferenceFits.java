package dev.bindex.internal.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Runs the command line on each case, in one JVM, since starting one costs more than a small fit does. */
final class ReferenceFits {
    private static final String COMMON = " trial.csv --chains 2 --warmup 60 --draws 60 --seed 42 --threads 1 ";

    private ReferenceFits() {}

    public static void main(String[] args) throws IOException {
        for (String line : Files.readAllLines(Path.of(args[0]))) {
            if (line.isBlank() || line.startsWith("#")) {
                continue;
            }
            String[] parts = line.split(" +", 2);
            String name = parts[0];
            String flags = COMMON + (line.contains("--treatment") ? "" : "--treatment arm ") + parts[1];
            if (name.equals("validate")) {
                run("validate" + flags + " --json", "validate.json");
                continue;
            }
            run("fit" + flags + " --out " + name, name + ".txt");
            run("summary " + name + " --json", name + ".json");
            run("draws " + name + " --contrast trial.csv", name + "-draws.csv");
            run("predict " + name + " trial.csv", name + "-predictions.csv");
        }
    }

    private static void run(String command, String output) throws IOException {
        try (OutputStream out = Files.newOutputStream(Path.of(output))) {
            if (Commands.execute(new Console(out, System.err, false), command.split(" +")) != 0) {
                throw new IllegalStateException("bindex " + command + " failed.");
            }
        }
    }
}

package dev.bindex.internal.run;

import dev.bindex.Bindex;
import dev.bindex.internal.study.Scenario;
import dev.bindex.model.Family;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A program that embeds the library with no JVM flags of its own, and starts or resumes one fit. */
final class FitProcess {
    static final int WARMUP = 1500;
    static final int CHAINS = 3;

    private FitProcess() {}

    /** Prepares the program, behind a command that limits it, if any. */
    static ProcessBuilder builder(Path folder, long draws, int threads, String... limiter) {
        List<String> command = new ArrayList<>(List.of(limiter));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        // These only shorten the start.
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), FitProcess.class.getName()));
        command.addAll(List.of(folder.toString(), Long.toString(draws), Integer.toString(threads)));
        return new ProcessBuilder(command).redirectErrorStream(true);
    }

    public static void main(String[] args) {
        Path folder = Path.of(args[0]);
        long draws = Long.parseLong(args[1]);
        int threads = Integer.parseInt(args[2]);
        // Checkpoints follow one another without a pause, so that most kills land inside one.
        double seconds = 0.002;
        if (Files.exists(folder.resolve("fit.json"))) {
            Bindex.resume(folder)
                    .draws(draws)
                    .threads(threads)
                    .checkpointSeconds(seconds)
                    .run();
        } else {
            Bindex.model(Family.BINOMIAL)
                    .chains(CHAINS)
                    .warmup(WARMUP)
                    .draws(draws)
                    .thin(2)
                    .threads(threads)
                    .checkpointSeconds(seconds)
                    .fit(
                            new Scenario(100, 3, true, false)
                                    .simulate(Family.BINOMIAL, 1)
                                    .trial(),
                            folder);
        }
        System.out.print(Bindex.backend());
    }
}

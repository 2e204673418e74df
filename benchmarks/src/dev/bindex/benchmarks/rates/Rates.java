package dev.bindex.benchmarks.rates;

import dev.bindex.benchmarks.comparison.Build;
import dev.bindex.benchmarks.comparison.Programs;
import dev.bindex.benchmarks.comparison.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "benchmarks/rates",
        mixinStandardHelpOptions = true,
        description = "Compares the working tree with a commit in the summary's least bulk ESS for each core-second of"
                + " a default fit, warm-up included. Paths are from the repository's root.")
public final class Rates implements Callable<Integer> {
    @Parameters(arity = "1..*", paramLabel = "SET", description = "wide, ten, widest, or " + TrialSets.NOTATION + ".")
    List<String> sets = new ArrayList<>();

    @Option(names = "--against", paramLabel = "COMMIT", description = "Default: release 0.2.0, ${DEFAULT-VALUE}.")
    String against = Build.LAST_RELEASE;

    @Option(
            names = "--reuse",
            paramLabel = "FILE",
            description =
                    "That commit's readings from an earlier run on this machine. It fits only the trials missing.")
    Path reuse;

    @Option(names = "--alone", description = "Run only the working tree.")
    boolean alone;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The folder for baseline.csv and working-tree.csv. Default: ${DEFAULT-VALUE}.")
    Path out = Path.of("target", "rates");

    public static void main(String[] args) {
        Programs.exitWith(new Rates(), args);
    }

    @Override
    public Integer call() throws IOException {
        Map<String, List<RateTrial>> trials = trials();
        Map<RateTrial, RateReading> earlier = reuse == null ? Map.of() : RateReading.readAll(reuse);
        Path baselineFile = Files.createDirectories(out).resolve("baseline.csv");
        if (reuse != null && Files.exists(baselineFile) && Files.isSameFile(reuse, baselineFile)) {
            throw new IOException("This run would write over " + reuse + ". Give --out another folder.");
        }
        try (Scratch scratch = new Scratch();
                RateSide now = new RateSide(Build.WORKING_TREE, Map.of(), out.resolve("working-tree.csv"), scratch);
                RateSide before = alone ? null : new RateSide(against, earlier, baselineFile, scratch)) {
            for (Map.Entry<String, List<RateTrial>> set : trials.entrySet()) {
                RateTable table = new RateTable();
                for (RateTrial trial : set.getValue()) {
                    table.add(now.read(trial), before == null ? null : before.read(trial));
                }
                System.out.println("\n== " + set.getKey() + (alone ? "" : ", against " + against));
                long reused =
                        set.getValue().stream().filter(earlier::containsKey).count();
                if (reused > 0 && !alone) {
                    System.out.println("Not from this run: " + reused + " of the baseline's "
                            + set.getValue().size() + " readings are reused from " + reuse + ".");
                }
                table.print();
            }
        }
        System.out.println("\nThe readings are in " + out + ".");
        return 0;
    }

    private Map<String, List<RateTrial>> trials() throws IOException {
        Map<String, List<RateTrial>> trials = new LinkedHashMap<>();
        for (String set : sets) {
            try {
                trials.put(set, TrialSets.named(set));
            } catch (IllegalArgumentException e) {
                throw new IOException("'" + set + "' is not a set of trials: " + e.getMessage(), e);
            }
        }
        return trials;
    }
}

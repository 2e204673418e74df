package dev.bindex.benchmarks.guard;

import dev.bindex.benchmarks.comparison.Build;
import dev.bindex.benchmarks.comparison.ProbeJvm;
import dev.bindex.benchmarks.comparison.Programs;
import dev.bindex.benchmarks.comparison.Scratch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "benchmarks/guard",
        mixinStandardHelpOptions = true,
        description =
                "Runs the working tree beside the baseline commit. Exits with 1 if a step allocates or has slowed,"
                        + " or a sweep gives fewer effective draws, and with 2 if it could not compare them.")
public final class Guard implements Callable<Integer> {
    /** Compiling in the foreground makes the code that is timed the same on a busy machine as on an idle one. */
    private static final String WAIT_FOR_JIT = "-Xbatch";

    @Option(names = "--short", description = "Measure less, and allow a larger loss.")
    boolean brief;

    @Option(
            names = "--only",
            paramLabel = "TEXT",
            split = ",",
            description = "Check only the names that contain one of these.")
    List<String> only = new ArrayList<>();

    @Option(
            names = "--plant",
            paramLabel = "STEP",
            split = ",",
            description = "Make a step take twice its time, or DRAWS_NARROW or DRAWS_WIDE lose half its draws.")
    List<String> doubled = new ArrayList<>();

    @Option(names = "--plant-allocation", paramLabel = "STEP", split = ",", description = "Make a step allocate.")
    List<String> allocating = new ArrayList<>();

    @Option(
            names = "--against",
            paramLabel = "COMMIT",
            description = "Compare with this commit in place of the baseline, or with the working tree itself if '.'.")
    String against;

    @Option(names = "--update", description = "Make the current commit the baseline.")
    boolean update;

    public static void main(String[] args) {
        Programs.exitWith(new Guard(), args);
    }

    @Override
    public Integer call() throws IOException {
        if (update) {
            if (against != null || !only.isEmpty() || !doubled.isEmpty() || !allocating.isEmpty()) {
                throw new IOException("A baseline is of every step, as it is in the current commit.");
            }
            BaselineCommit.update();
            return 0;
        }
        Build baseline = Build.of(against == null ? BaselineCommit.read() : against);
        try (Scratch scratch = new Scratch()) {
            return conclude(measure(baseline, scratch), baseline);
        }
    }

    private List<GuardResult> measure(Build baseline, Scratch scratch) throws IOException {
        List<GuardResult> settled = new ArrayList<>();
        List<GuardCheck> open = List.of();
        for (int attempt = 1; attempt == 1 || !open.isEmpty(); attempt++) {
            try (ProbeJvm before = new ProbeJvm(baseline, scratch, WAIT_FOR_JIT);
                    ProbeJvm now = new ProbeJvm(Build.workingTree(), scratch, WAIT_FOR_JIT)) {
                if (attempt == 1) {
                    open = checks(before.steps(), now.steps(), scratch);
                    System.out.println("Comparing " + now.describe() + ", with " + before.describe() + ".");
                    System.out.println(GuardResult.HEADING);
                }
                List<GuardCheck> suspects = new ArrayList<>();
                for (GuardCheck check : open) {
                    GuardResult result = check.attempt(before, now);
                    if (result.failed() && attempt < thoroughness().attempts()) {
                        suspects.add(check);
                    } else {
                        System.out.println(result.line(attempt));
                        settled.add(result);
                    }
                }
                open = suspects;
            }
        }
        return settled;
    }

    private List<GuardCheck> checks(List<String> stepsBefore, List<String> stepsNow, Scratch scratch)
            throws IOException {
        Thoroughness thoroughness = thoroughness();
        List<GuardCheck> checks = new ArrayList<>();
        Stream.concat(stepsNow.stream(), stepsBefore.stream())
                .distinct()
                .forEach(step -> checks.add(new StepCheck(
                        step,
                        stepsBefore.contains(step),
                        stepsNow.contains(step),
                        doubled.contains(step),
                        allocating.contains(step),
                        thoroughness)));
        for (DrawsCheck.Subject subject : DrawsCheck.Subject.values()) {
            checks.add(new DrawsCheck(subject, doubled.contains(subject.name()), thoroughness, scratch));
        }
        for (String text : only) {
            if (checks.stream().noneMatch(check -> check.name().contains(text))) {
                throw new IOException("No step's name contains " + text + ".");
            }
        }
        checks.removeIf(check -> !only.isEmpty() && only.stream().noneMatch(check.name()::contains));
        List<String> names = checks.stream().map(GuardCheck::name).toList();
        if (!names.containsAll(doubled) || !names.containsAll(allocating) || !stepsNow.containsAll(allocating)) {
            throw new IOException("A fault can be planted only in a step that is checked: " + String.join(", ", names));
        }
        return checks;
    }

    private Thoroughness thoroughness() {
        return brief ? Thoroughness.SHORT : Thoroughness.FULL;
    }

    private static int conclude(List<GuardResult> results, Build baseline) throws IOException {
        if (results.stream().anyMatch(GuardResult::failed)) {
            System.out.println("The guard FAILED.");
            return 1;
        }
        long compared = results.stream().filter(GuardResult::compared).count();
        if (compared == 0) {
            throw new IOException("Nothing was compared, because " + baseline.name() + " has none of these steps.");
        }
        System.out.println("The guard passed. It compared " + compared + " of " + results.size() + " with "
                + baseline.name() + ".");
        return 0;
    }
}

package dev.bindex.benchmarks.guard;

import dev.bindex.benchmarks.PlainStepBenchmark;
import dev.bindex.benchmarks.Step;
import dev.bindex.benchmarks.StepBenchmark;
import dev.bindex.benchmarks.SweepBenchmark;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Fails when a step or a sweep allocates, or has become slower relative to a reference loop from the same run. */
@Command(name = "benchmarks/guard", mixinStandardHelpOptions = true)
public final class Guard implements Callable<Integer> {
    /** The short form, which runs on busy machines, allows more. Both lie well below a doubling. */
    private static final double SHORT_LIMIT = 1.5;

    private static final double FULL_LIMIT = 1.3;
    /** A suspect is measured again, beside a fresh reference, and fails only if every attempt does. */
    private static final int ATTEMPTS = 4;

    private static final int BASELINE_FORKS = 3;

    @Option(names = "--short", description = "Time the reference loop once, and allow a larger slowdown.")
    boolean brief;

    @Option(names = "--only", paramLabel = "TEXT", description = "Check only the names that contain this.")
    String only = "";

    @Option(names = "--plant", paramLabel = "STEP", description = "Make one step take twice its time.")
    Step planted;

    @Option(names = "--update", description = "Write a new baseline.")
    boolean update;

    private record Subject(String name, Class<?> benchmark, Map<String, String> parameters) {
        Reading read() throws RunnerException {
            return Reading.of(benchmark, parameters);
        }
    }

    public static void main(String[] args) {
        System.exit(new CommandLine(new Guard()).execute(args));
    }

    @Override
    public Integer call() throws IOException, RunnerException {
        List<Subject> chosen = subjects().stream()
                .filter(subject -> subject.name().contains(only))
                .toList();
        if (chosen.isEmpty() || (update && (planted != null || !only.isEmpty()))) {
            System.err.println(
                    update ? "A baseline is of every step, as it is." : "No step's name contains " + only + ".");
            return CommandLine.ExitCode.USAGE;
        }
        if (update) {
            writeBaseline(chosen);
            return 0;
        }
        return check(chosen) ? 0 : 1;
    }

    private List<Subject> subjects() {
        List<Subject> all = new ArrayList<>();
        for (Step step : Step.values()) {
            all.add(new Subject(
                    step.name(),
                    StepBenchmark.class,
                    Map.of("step", step.name(), "kernels", "vector", "repeats", step == planted ? "2" : "1")));
        }
        for (Method method : Method.values()) {
            for (Family family : Family.values()) {
                all.add(new Subject(
                        "SWEEP_" + method + "_" + family,
                        SweepBenchmark.class,
                        Map.of("method", method.name(), "family", family.name(), "kernels", "vector")));
            }
        }
        return all;
    }

    private static Reading readReference() throws RunnerException {
        return Reading.of(PlainStepBenchmark.class, Map.of("trial", "workload"));
    }

    private static double reference() throws RunnerException {
        return readReference().nanos();
    }

    private static void writeBaseline(List<Subject> subjects) throws IOException, RunnerException {
        double[][] samples = new double[subjects.size()][BASELINE_FORKS];
        for (int fork = 0; fork < BASELINE_FORKS; fork++) {
            double reference = Math.min(reference(), reference());
            for (int k = 0; k < samples.length; k++) {
                samples[k][fork] = subjects.get(k).read().nanos() / reference;
            }
        }
        Map<String, Double> ratios = new LinkedHashMap<>();
        for (int k = 0; k < samples.length; k++) {
            Arrays.sort(samples[k]);
            ratios.put(
                    subjects.get(k).name(),
                    Double.valueOf(String.format(Locale.ROOT, "%.3g", samples[k][BASELINE_FORKS / 2])));
        }
        new Baseline(Baseline.thisMachine(), ratios).write();
    }

    private boolean check(List<Subject> subjects) throws IOException, RunnerException {
        Baseline baseline = Baseline.read();
        boolean applies = baseline.machine().equals(Baseline.thisMachine());
        if (!applies) {
            System.out.println("The baseline does not apply, so only allocation is checked.\n  Its machine: "
                    + baseline.machine() + "\n  This one:    " + Baseline.thisMachine());
        }
        System.out.printf("%-22s %10s %8s %9s %7s%n", "", "ns", "bytes", "/baseline", "tries");
        Reading clean = readReference();
        double reference = Math.min(clean.nanos(), reference());
        boolean passed = true;
        for (Subject subject : subjects) {
            Double ratio = baseline.ratios().get(subject.name());
            if (ratio == null) {
                throw new IllegalStateException("The baseline lacks " + subject.name() + ". Run with --update.");
            }
            passed &= check(
                    subject, applies ? ratio : Double.NaN, brief ? reference : Math.min(reference, reference()), clean);
        }
        System.out.println(passed ? "The guard passed." : "The guard FAILED.");
        return passed;
    }

    /** A baseline of NaN does not apply. */
    private boolean check(Subject subject, double baseline, double firstReference, Reading clean)
            throws RunnerException {
        String fault;
        Reading reading;
        double slowdown;
        int tries = 0;
        do {
            double before = tries == 0 ? firstReference : reference();
            reading = subject.read();
            double reference = tries == 0 ? before : Math.min(before, reference());
            slowdown = reading.nanos() / reference / baseline;
            fault = (slowdown > (brief ? SHORT_LIMIT : FULL_LIMIT) ? "  SLOWER" : "")
                    + (reading.bytesBeyond(clean) > 0 ? "  ALLOCATES" : "");
            tries++;
        } while (!fault.isEmpty() && tries < ATTEMPTS);
        System.out.printf(
                Locale.ROOT,
                "%-22s %10.0f %8.2f %9s %7d%s%n",
                subject.name(),
                reading.nanos(),
                reading.bytesBeyond(clean),
                Double.isNaN(slowdown) ? "-" : String.format(Locale.ROOT, "%.2f", slowdown),
                tries,
                fault);
        return fault.isEmpty();
    }
}

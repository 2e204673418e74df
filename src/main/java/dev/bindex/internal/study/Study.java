package dev.bindex.internal.study;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Method;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The authors' simulation study. A replicate's trial depends only on the model's seed, the scenario and the
 * replicate's number, so both methods see the same trials, and replicates can run in any order on any machine.
 *
 * @param model how each replicate is fitted
 * @param testPatients how many new patients each fit is judged on
 */
public record Study(Model model, int testPatients) implements Serializable {
    public static final int REPLICATES = 100;
    public static final int MOST_REPLICATES = 100_000;
    public static final int TEST_PATIENTS = 10_000;
    public static final int MOST_TEST_PATIENTS = 1_000_000;

    // Far shorter than a real analysis: averaging over replicates removes what Monte Carlo error is left.
    public static final int CHAINS = 2;
    public static final int WARMUP = 300;
    public static final int DRAWS = 400;

    public Study {
        checkTestPatients(testPatients);
    }

    static void checkTestPatients(int testPatients) {
        if (testPatients < Scenario.LEAST_PATIENTS || testPatients > MOST_TEST_PATIENTS) {
            throw new BadInputException("The number of test patients is " + testPatients + "; it must be from "
                    + Scenario.LEAST_PATIENTS + " to " + MOST_TEST_PATIENTS + ".");
        }
    }

    /** One scenario's means over its replicates. */
    public record Result(Measured correct, Measured regret, Measured deviance, Measured coverage)
            implements Serializable {
        public static Result of(List<Performance> replicates) {
            return new Result(
                    Measured.of(replicates, Performance::correct),
                    Measured.of(replicates, Performance::regret),
                    Measured.of(replicates, Performance::deviance),
                    Measured.of(replicates, Performance::coverage));
        }

        /** The mean over scenarios, whose errors are independent. */
        public static Result overall(List<Result> results) {
            return new Result(
                    pool(results.stream().map(Result::correct).toList()),
                    pool(results.stream().map(Result::regret).toList()),
                    pool(results.stream().map(Result::deviance).toList()),
                    pool(results.stream().map(Result::coverage).toList()));
        }

        private static Measured pool(List<Measured> parts) {
            double sum = parts.stream().mapToDouble(Measured::mean).sum();
            double variance =
                    parts.stream().mapToDouble(part -> part.se() * part.se()).sum();
            return new Measured(sum / parts.size(), Math.sqrt(variance) / parts.size());
        }
    }

    /** The model that {@code bindex study} fits unless told otherwise. */
    public static Model defaultModel(Method method) {
        return Bindex.model(Scenario.AUTHORS_FAMILY)
                .method(method)
                .chains(CHAINS)
                .warmup(WARMUP)
                .draws(DRAWS);
    }

    /** Runs one replicate, counted from 0, on the calling thread. */
    public Performance replicate(Scenario scenario, int replicate) {
        long shapes = (scenario.nonlinearContrast() ? 2 : 0) + (scenario.nonlinearMain() ? 1L : 0L);
        long seed = Streams.seed(model.seed(), scenario.patients(), scenario.covariates(), shapes, replicate);
        SimulatedTrial test =
                scenario.withPatients(testPatients).simulate(Scenario.AUTHORS_FAMILY, Streams.seed(seed, 1));
        SimulatedTrial trial = scenario.simulate(Scenario.AUTHORS_FAMILY, Streams.seed(seed, 2));
        Fit fit = model.seed(seed).threads(1).fit(trial.trial());
        return Performance.of(fit.predictor().threads(1), test);
    }

    /**
     * Runs the first {@code replicates} of each scenario.
     *
     * @param progress told the number finished so far, from any thread
     */
    public List<Result> run(List<Scenario> scenarios, int replicates, Workers workers, IntConsumer progress) {
        return runEach(scenarios, replicates, this::replicate, workers, progress).stream()
                .map(Result::of)
                .toList();
    }

    /** Each scenario's replicates, in order. */
    static <S, R> List<List<R>> runEach(
            List<S> scenarios,
            int replicates,
            BiFunction<S, Integer, R> replicate,
            Workers workers,
            IntConsumer progress) {
        if (replicates < 1 || replicates > MOST_REPLICATES) {
            throw new BadInputException(
                    "The number of replicates is " + replicates + "; it must be from 1 to " + MOST_REPLICATES + ".");
        }
        int count = scenarios.size();
        AtomicReferenceArray<R> all = new AtomicReferenceArray<>(count * replicates);
        AtomicInteger finished = new AtomicInteger();
        // Scenarios take turns, so that progress is even.
        workers.forEach(count * replicates, () -> job -> {
            all.set(job, replicate.apply(scenarios.get(job % count), job / count));
            progress.accept(finished.incrementAndGet());
        });
        return IntStream.range(0, count)
                .mapToObj(k -> IntStream.range(0, replicates)
                        .mapToObj(r -> all.get(r * count + k))
                        .toList())
                .toList();
    }
}

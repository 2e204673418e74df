package dev.bindex.benchmarks;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import dev.bindex.internal.kernel.KernelChoice;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.study.FollowUpPlan;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.TrialLayout;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The trial that the benchmarks share: 2,000 patients and 10 covariates from the authors' design. The variable
 * WORKLOAD may name a file with the columns y, a and x1 to x10, which then stands for the binomial one.
 */
final class Workload {
    static final Scenario SCENARIO = new Scenario(2000, 10, true, false);
    static final String FILE_VARIABLE = "WORKLOAD";

    private Workload() {}

    static Trial trial(Family family) {
        String file = System.getenv(FILE_VARIABLE);
        if (file == null || family != Family.BINOMIAL) {
            return SCENARIO.simulate(family, 1).trial();
        }
        String[] index = IntStream.rangeClosed(1, SCENARIO.covariates())
                .mapToObj(j -> "x" + j)
                .toArray(String[]::new);
        try {
            return TableReader.of(Path.of(file), ReadOptions.DETECT)
                    .encode(Columns.of("y", "a").index(index))
                    .trial()
                    .trial();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** 500 patients with four visits each; if {@code changing}, in 20 sites and with the visit among the covariates. */
    static Trial visits(boolean changing) {
        int rows = 2000;
        SplittableRandom random = new SplittableRandom(1);
        double[] age = random.doubles(rows / 4).toArray();
        double[] risk = random.doubles(rows / 4).toArray();
        double[] frailty = random.doubles(rows / 4).toArray();
        Trial.Builder trial = Trial.builder()
                .outcome(column(rows, i -> 6 * frailty[i / 4] + i / 4 % 2 * age[i / 4] + random.nextGaussian()))
                .treated(column(rows, i -> i / 4 % 2))
                .index("age", column(rows, i -> age[i / 4]))
                .index("risk", column(rows, i -> risk[i / 4]))
                .group("patient", labels(rows, 4));
        if (changing) {
            trial.index("visit", column(rows, i -> i % 4)).group("site", labels(rows, 100));
        }
        return trial.build();
    }

    static Trial sites() {
        return laidOut(new TrialLayout(20, 0.5, 0, 0, 0), Family.GAUSSIAN, columns -> columns.effectBy("site"));
    }

    static Trial followUp() {
        return laidOut(
                new TrialLayout(0, 0, 4, 0.3, 0.5),
                Family.SURVIVAL,
                columns -> columns.status("status")
                        .event("1")
                        .competing("2")
                        .entry("entry")
                        .strata("stratum"));
    }

    private static Trial laidOut(TrialLayout layout, Family family, UnaryOperator<Columns> roles) {
        return roles.apply(Columns.of("y", "a").index("x1", "x2", "x3"))
                .encode(layout.arrange(SCENARIO.simulate(family, 1), family, FollowUpPlan.USUAL, 1, false))
                .trial();
    }

    private static double[] column(int rows, IntToDoubleFunction value) {
        return IntStream.range(0, rows).mapToDouble(value).toArray();
    }

    private static String[] labels(int rows, int size) {
        return IntStream.range(0, rows).mapToObj(i -> String.valueOf(i / size)).toArray(String[]::new);
    }

    static Design design(Family family, Method method) {
        return Design.of(trial(family), ModelSettings.defaults(family, method, 1));
    }

    /** "scalar" or "vector". A result is never labelled vector when it ran on the fall-back. */
    static Kernels kernels(String name) {
        if (name.equals("scalar")) {
            return Kernels.scalar();
        }
        if (!KernelChoice.current().name().equals(name)) {
            throw new IllegalStateException(
                    "No " + name + " kernels: " + KernelChoice.current().reason());
        }
        return Kernels.best();
    }
}

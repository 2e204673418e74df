package dev.bindex.benchmarks;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import dev.bindex.internal.kernel.KernelChoice;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.study.Scenario;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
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

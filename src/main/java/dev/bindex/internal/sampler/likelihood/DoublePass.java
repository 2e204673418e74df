package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.MainMatrix;
import dev.bindex.internal.family.FamilyLikelihood;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parallel.Workspace;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The pass in double precision, a chunk at a time. It serves every trial, and is the measure of the {@link SinglePass}. */
final class DoublePass extends RowPass<double[]> {
    private final Kernels kernels;
    private final MainMatrix main;
    private final FamilyLikelihood family;
    private final double[][][] multipliers;

    DoublePass(Design design, Kernels kernels, FamilyLikelihood family, Contribution[] terms) {
        super(terms, design.index(), vectors(design.index(), terms.length), vectors(design.index(), terms.length));
        this.kernels = kernels;
        this.family = family;
        main = design.main();
        multipliers = design.multipliers();
    }

    private static double[][][] vectors(RowMatrix shape, int count) {
        return Stream.generate(shape::newVector).limit(count).toArray(double[][][]::new);
    }

    @Override
    void computeMoved(int chunk, Workspace work) {
        for (int term = 0; term < terms.length; term++) {
            if (terms[term].moved) {
                terms[term].evaluate(chunk, candidate[term][chunk]);
            }
        }
    }

    @Override
    double[] sum(boolean ofCandidate, int except, int chunk, double[] scratch) {
        double[] sum = valuesOf(linear, ofCandidate)[chunk];
        for (int term = 0; term < linear; term++) {
            if (term != except) {
                kernels.multiplyAdd(
                        multipliers[term][chunk],
                        valuesOf(term, ofCandidate)[chunk],
                        sum,
                        shape.rowsIn(chunk),
                        scratch);
                sum = scratch;
            }
        }
        return sum;
    }

    @Override
    double[] values(int term, int chunk, double[] scratch) {
        return current[term][chunk];
    }

    @Override
    double value(int term, int row) {
        return current[term][row / RowMatrix.CHUNK][row % RowMatrix.CHUNK];
    }

    @Override
    double run(
            int chunk,
            double @Nullable [] eta,
            double @Nullable [] score,
            double @Nullable [] weight,
            double @Nullable [] gradient,
            Workspace work) {
        if (eta == null) {
            computeMoved(chunk, work);
        }
        double[] scores = score == null ? work.residual : score;
        double value = family.pass(
                chunk,
                eta == null ? sum(true, NONE, chunk, work.rows) : eta,
                scores,
                weight == null ? work.weight : weight,
                work.lanes);
        if (gradient != null) {
            int rows = shape.rowsIn(chunk);
            Arrays.fill(scores, rows, RowMatrix.padded(rows), 0);
            gradient(chunk, scores, gradient, work);
        }
        return value;
    }

    @Override
    void gradient(int chunk, double[] score, double[] gradient, Workspace work) {
        main.transposeTimes(kernels, chunk, score, gradient, work.lanes);
    }
}

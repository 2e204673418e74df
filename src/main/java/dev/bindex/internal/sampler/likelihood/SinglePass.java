package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.family.FamilyLikelihood;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.kernel.VectorPrecision;
import dev.bindex.internal.kernel.VectorSingles;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fused pass. It takes a {@link Strip} through the projections, the curves, the family and X'r in single precision, while
 * its columns are in the first-level cache, and adds up the rows' log likelihoods in double precision.
 */
final class SinglePass extends RowPass<float[]> {
    private final SingleMain main;
    private final FamilyLikelihood family;
    private final float[][] outcome;
    private final float[][][] multipliers;

    /** For each worker, X'r lane by lane. */
    private final float[][] sums = new float[ChunkTeam.MAX_WORKERS][];

    SinglePass(Design design, SingleMain main, FamilyLikelihood family, Contribution[] terms) {
        super(terms, design.index(), vectors(design.index(), terms.length), vectors(design.index(), terms.length));
        this.main = main;
        this.family = family;
        outcome = Strip.copyOf(shape, design.outcome());
        multipliers = Stream.of(design.multipliers())
                .map(each -> Strip.copyOf(shape, each))
                .toArray(float[][][]::new);
        Arrays.setAll(sums, worker -> main.newSums());
    }

    private static float[][][] vectors(RowMatrix shape, int count) {
        return Stream.generate(() -> Strip.newVector(shape)).limit(count).toArray(float[][][]::new);
    }

    /** The strip after a chunk's last. */
    private int end(int chunk) {
        return Math.min(outcome.length, (chunk + 1) * Strip.PER_CHUNK);
    }

    @Override
    void computeMoved(int chunk, Workspace work) {
        for (int number = chunk * Strip.PER_CHUNK; number < end(chunk); number++) {
            computeMoved(number, work.strip);
        }
    }

    private void computeMoved(int number, Strip strip) {
        for (int term = 0; term < terms.length; term++) {
            if (terms[term].moved) {
                terms[term].evaluate(number, candidate[term][number], strip.scratch);
            }
        }
    }

    @Override
    double[] sum(boolean ofCandidate, int except, int chunk, double[] scratch) {
        for (int number = chunk * Strip.PER_CHUNK; number < end(chunk); number++) {
            int rows = outcome[number].length;
            VectorPrecision.widen(valuesOf(linear, ofCandidate)[number], rows, scratch, Strip.start(number));
            for (int term = 0; term < linear; term++) {
                if (term != except) {
                    VectorPrecision.addProducts(
                            multipliers[term][number],
                            valuesOf(term, ofCandidate)[number],
                            rows,
                            scratch,
                            Strip.start(number));
                }
            }
        }
        return scratch;
    }

    @Override
    double[] values(int term, int chunk, double[] scratch) {
        for (int number = chunk * Strip.PER_CHUNK; number < end(chunk); number++) {
            VectorPrecision.widen(current[term][number], outcome[number].length, scratch, Strip.start(number));
        }
        return scratch;
    }

    @Override
    double value(int term, int row) {
        return current[term][row / Strip.ROWS][row % Strip.ROWS];
    }

    @Override
    double run(
            int chunk,
            double @Nullable [] eta,
            double @Nullable [] score,
            double @Nullable [] weight,
            double @Nullable [] gradient,
            Workspace work) {
        Strip strip = work.strip;
        double value = 0;
        if (gradient != null) {
            Arrays.fill(gradient, 0);
        }
        for (int number = chunk * Strip.PER_CHUNK; number < end(chunk); number++) {
            strip.cover(Strip.rowsIn(shape, number));
            if (eta == null) {
                computeMoved(number, strip);
                addTerms(number, strip);
            } else {
                VectorPrecision.narrow(eta, Strip.start(number), strip.rows, strip.eta);
            }
            value += runFamily(number, strip);
            if (score != null && weight != null) {
                VectorPrecision.widen(strip.score, strip.rows, score, Strip.start(number));
                VectorPrecision.widen(strip.weight, strip.rows, weight, Strip.start(number));
            }
            if (gradient != null) {
                main.addProducts(number, strip, sums[work.worker], gradient);
            }
        }
        if (gradient != null) {
            main.drain(sums[work.worker], gradient);
        }
        return value;
    }

    private void addTerms(int number, Strip strip) {
        float[] sum = valuesOf(linear, true)[number];
        for (int term = 0; term < linear; term++) {
            VectorSingles.multiplyAdd(
                    multipliers[term][number], valuesOf(term, true)[number], sum, strip.rows, strip.eta);
            sum = strip.eta;
        }
    }

    private double runFamily(int number, Strip strip) {
        double value = family.pass(number, outcome[number], strip);
        Arrays.fill(strip.score, strip.patients, strip.rows, 0);
        Arrays.fill(strip.weight, strip.patients, strip.rows, 0);
        return value;
    }

    @Override
    void gradient(int chunk, double[] score, double[] gradient, Workspace work) {
        Strip strip = work.strip;
        Arrays.fill(gradient, 0);
        for (int number = chunk * Strip.PER_CHUNK; number < end(chunk); number++) {
            strip.cover(Strip.rowsIn(shape, number));
            VectorPrecision.narrow(score, Strip.start(number), strip.rows, strip.score);
            main.addProducts(number, strip, sums[work.worker], gradient);
        }
        main.drain(sums[work.worker], gradient);
    }
}

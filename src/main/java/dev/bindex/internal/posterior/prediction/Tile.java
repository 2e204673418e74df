package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.term.TermRows;
import dev.bindex.internal.term.TermSum;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * One thread's workspace for scoring a few hundred rows at a time, which stay in cache while every draw passes over
 * them. Each row is a lane of its own and meets the draws in one fixed order, so its neighbours cannot affect it.
 */
final class Tile {
    private static final double GOLDEN_SECTION = 0.6180339887498949;

    /** How much of the intervals to keep. */
    enum Intervals {
        NONE,
        HOPEFUL,
        CAUTIOUS
    }

    private final Scorer scorer;
    private final Kernels kernels;
    private final int capacity;
    private final Intervals intervals;
    private final TermSum evaluator;
    private final double[] values;
    private final Tally contrast;
    private @Nullable Tally difference;
    private @Nullable Tally spare;

    Tile(Scorer scorer, Kernels kernels, int capacity, Intervals intervals) {
        this.scorer = scorer;
        this.kernels = kernels;
        this.capacity = capacity;
        this.intervals = intervals;
        DrawLayout layout = scorer.sample().layout();
        evaluator = layout.contrast(kernels);
        values = new double[RowMatrix.padded(capacity)];
        FittedModel model = scorer.model();
        contrast = newTally(model.higherIsBetter() ? Math.nextUp(model.threshold()) : -model.threshold());
    }

    private Tally newTally(double threshold) {
        Tails tails = intervals == Intervals.NONE
                ? null
                : new Tails(capacity, scorer.sample().size(), intervals == Intervals.HOPEFUL);
        return new Tally(kernels, values.length, threshold, tails);
    }

    private Tally spareTally() {
        spare = spare == null ? newTally(0) : spare;
        return spare;
    }

    /** Scores the rows from {@code from} on, as many as fit; with {@code patients}, each arm's outcome too. */
    void score(double[][] index, @Nullable NewPatients patients, int from, Scores into) {
        DrawSample sample = scorer.sample();
        int rows = Math.min(capacity, index[0].length - from);
        ExpectedOutcomes arms = null;
        if (patients != null) {
            difference = difference == null ? newTally(0) : difference;
            arms = new ExpectedOutcomes(
                    scorer,
                    kernels,
                    difference,
                    ArmDetail.of(scorer, kernels, this::spareTally, rows),
                    patients,
                    from,
                    rows);
        }
        contrast.reset();
        passDraws(Contrasts.rows(scorer.model().scaling(), index, from, rows), arms);
        int draws = sample.size();
        for (int row = 0; row < rows; row++) {
            double benefiting = scorer.model().higherIsBetter() ? draws - contrast.below(row) : contrast.below(row);
            into.tbi[from + row] = benefiting / draws;
        }
        if (!contrast.finish(rows, into.contrast, from) || (arms != null && !arms.finish(draws, into))) {
            new Tile(scorer, kernels, rows, Intervals.CAUTIOUS).score(index, patients, from, into);
        }
    }

    private void passDraws(TermRows x, @Nullable ExpectedOutcomes arms) {
        DrawSample sample = scorer.sample();
        int width = sample.layout().size();

        int draws = sample.size();
        int step = evenStep(draws);
        for (int count = 0, draw = 0; count < draws; count++, draw = (draw + step) % draws) {
            evaluator.set(sample.values(), draw * width, scorer.indexSd(draw));
            evaluator.evaluate(x, 0, values);
            contrast.add(values, x.covariates().rows());
            if (arms != null) {
                arms.add(draw, values);
            }
        }
    }

    /** A step that visits every draw once, and whose early visits are spread evenly over all chains. */
    private static int evenStep(int draws) {
        int step = (int) (GOLDEN_SECTION * draws);
        while (BigInteger.valueOf(step).gcd(BigInteger.valueOf(draws)).intValue() != 1) {
            step++;
        }
        return step;
    }
}

package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.term.TermRows;
import dev.bindex.internal.term.TermSum;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
    // For each arm after the control.
    private final TermSum[] evaluators;
    private final double[][] values;
    private final Tally[] contrasts;

    /** Tallies of the outcomes, which are made on first use, and how many this tile of rows has taken. */
    private final List<Tally> spare = new ArrayList<>();

    private int taken;

    Tile(Scorer scorer, Kernels kernels, int capacity, Intervals intervals) {
        this.scorer = scorer;
        this.kernels = kernels;
        this.capacity = capacity;
        this.intervals = intervals;
        evaluators = scorer.sample().layout().comparisons().stream()
                .map(each -> each.contrast(kernels))
                .toArray(TermSum[]::new);
        values = new double[evaluators.length][RowMatrix.padded(capacity)];
        FittedModel model = scorer.model();
        contrasts = new Tally[evaluators.length];
        Arrays.setAll(
                contrasts, k -> newTally(model.higherIsBetter() ? Math.nextUp(model.threshold()) : -model.threshold()));
    }

    private Tally newTally(double threshold) {
        Tails tails = intervals == Intervals.NONE
                ? null
                : new Tails(capacity, scorer.sample().size(), intervals == Intervals.HOPEFUL);
        return new Tally(kernels, values[0].length, threshold, tails);
    }

    private Tally spareTally() {
        if (taken == spare.size()) {
            spare.add(newTally(0));
        }
        Tally tally = spare.get(taken++);
        tally.reset();
        return tally;
    }

    /**
     * Scores the rows from {@code from} on, as many as fit; with {@code patients}, each arm's outcome too. Without intervals, that
     * is its mean alone.
     */
    void score(double[][] index, int @Nullable [] groups, @Nullable NewPatients patients, int from, Scores into) {
        int rows = Math.min(capacity, index[0].length - from);
        FittedModel model = scorer.model();
        taken = 0;
        ExpectedOutcomes outcomes = patients == null
                ? null
                : new ExpectedOutcomes(
                        scorer, kernels, intervals == Intervals.NONE ? null : this::spareTally, patients, from, rows);
        boolean tbiIsBest = contrasts.length == 1 && model.threshold() == 0;
        BestArms best = tbiIsBest || (intervals == Intervals.NONE && contrasts.length == 1)
                ? null
                : new BestArms(into.arms(), rows, model.higherIsBetter());
        for (Tally contrast : contrasts) {
            contrast.reset();
        }
        passDraws(Contrasts.rows(model.scaling(), index, from, rows), groups, from, outcomes, best);
        int draws = scorer.sample().size();
        boolean whole = outcomes == null || outcomes.finish(draws, into);
        for (int k = 0; k < contrasts.length; k++) {
            for (int row = 0; row < rows; row++) {
                double below = contrasts[k].below(row);
                into.comparisons[k].tbi[from + row] = (model.higherIsBetter() ? draws - below : below) / draws;
            }
            whole &= contrasts[k].finish(rows, into.comparisons[k].contrast, from);
        }
        for (int row = from; tbiIsBest && row < from + rows; row++) {
            into.best[1][row] = into.comparisons[0].tbi[row];
            into.best[0][row] = 1 - into.best[1][row];
        }
        if (best != null) {
            best.finish(into, from);
        }
        if (!whole) {
            new Tile(scorer, kernels, rows, Intervals.CAUTIOUS).score(index, groups, patients, from, into);
        }
    }

    private void passDraws(
            TermRows x,
            int @Nullable [] groups,
            int from,
            @Nullable ExpectedOutcomes outcomes,
            @Nullable BestArms best) {
        GroupEffectDraws groupEffects = scorer.groupEffects();
        DrawSample sample = scorer.sample();
        int width = sample.layout().size();
        int draws = sample.size();
        int step = evenStep(draws);
        for (int count = 0, draw = 0; count < draws; count++, draw = (draw + step) % draws) {
            for (int k = 0; k < evaluators.length; k++) {
                evaluators[k].set(sample.values(), draw * width, scorer.indexSd(draw));
                evaluators[k].evaluate(x, 0, values[k]);
                if (groupEffects != null) {
                    groupEffects.addTo(values[k], groups, from, x.covariates().rows(), k, draw);
                }
                contrasts[k].add(values[k], x.covariates().rows());
            }
            if (outcomes != null) {
                outcomes.add(draw, values);
            }
            if (best != null) {
                best.add(values);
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

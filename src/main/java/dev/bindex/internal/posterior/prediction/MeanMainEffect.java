package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.term.AdditiveTerm;
import dev.bindex.internal.term.Multiplier;
import dev.bindex.internal.term.Term;
import dev.bindex.internal.term.TermSum;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The posterior mean of the main effect, on the link's scale: the linear part and any curves. Immutable. */
public final class MeanMainEffect implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final int TILE_ROWS = 512;

    private final DrawSample sample;
    private final Scaling scaling;
    private final double[] linear;

    /** A draw whose additive values are their posterior means. They enter linearly, so that gives their terms' mean. */
    private final double[] meanDraw;

    public MeanMainEffect(DrawSample sample, Scaling scaling) {
        this.sample = sample;
        this.scaling = scaling;
        linear = sample.means(sample.layout().main().start(), sample.layout().mainCount());
        meanDraw = new double[sample.layout().size()];
        for (AdditiveTerm term : sample.layout().additiveTerms()) {
            term.values()
                    .write(sample.means(term.values().start(), term.values().size()), meanDraw);
        }
    }

    /** {@code main[j][i]} is patient i's main-effect covariate j in raw units; NaN gives that patient NaN. */
    public double[] of(double[][] main, int rows, Kernels kernels, Workers workers) {
        List<ColumnScale> scales = scaling.main();
        double[] effect = new double[rows];
        Arrays.setAll(effect, row -> linear[0] + Scorer.combine(linear, 1, scales, main, row));
        DrawLayout layout = sample.layout();
        addMean(List.copyOf(layout.indexTerms()), sample.values(), main, effect, kernels, workers);
        addMean(List.copyOf(layout.additiveTerms()), meanDraw, main, effect, kernels, workers);
        return effect;
    }

    /** Adds the mean, over some draws, of those of the terms that are part of the main effect. */
    private void addMean(
            List<Term> terms, double[] draws, double[][] main, double[] effect, Kernels kernels, Workers workers) {
        if (terms.stream().anyMatch(term -> term.multiplier() == Multiplier.ONE)) {
            workers.forEach((effect.length + TILE_ROWS - 1) / TILE_ROWS, () -> {
                TermSum sum = new TermSum(terms, Multiplier.ONE, kernels);
                return tile -> addToTile(sum, draws, main, tile * TILE_ROWS, effect);
            });
        }
    }

    private void addToTile(TermSum terms, double[] draws, double[][] main, int from, double[] effect) {
        int rows = Math.min(TILE_ROWS, effect.length - from);
        int count = draws.length / sample.layout().size();
        RowMatrix patients = Contrasts.standardised(scaling.main(), main, from, rows);
        double[] values = new double[RowMatrix.padded(rows)];
        double[] sums = new double[rows];
        for (int draw = 0; draw < count; draw++) {
            // A prognostic term has a window, and so needs no sd.
            terms.set(draws, draw * sample.layout().size(), Double.NaN);
            terms.evaluate(patients, 0, values);
            for (int row = 0; row < rows; row++) {
                sums[row] += values[row];
            }
        }
        for (int row = 0; row < rows; row++) {
            effect[from + row] += sums[row] / count;
        }
    }
}

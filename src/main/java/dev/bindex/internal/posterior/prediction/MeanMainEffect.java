package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.term.Multiplier;
import dev.bindex.internal.term.Term;
import dev.bindex.internal.term.TermSum;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The posterior mean of the main effect, on the link's scale: the linear part and any prognostic terms. Immutable. */
public final class MeanMainEffect implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final int TILE_ROWS = 512;

    private final DrawSample sample;
    private final Scaling scaling;
    private final double[] linear;

    public MeanMainEffect(DrawSample sample, Scaling scaling) {
        this.sample = sample;
        this.scaling = scaling;
        linear = sample.means(sample.layout().main().start(), sample.layout().mainCount());
    }

    /** {@code main[j][i]} is patient i's main-effect covariate j in raw units; NaN gives that patient NaN. */
    public double[] of(double[][] main, int rows, Kernels kernels, Workers workers) {
        List<ColumnScale> scales = scaling.main();
        double[] effect = new double[rows];
        Arrays.setAll(effect, row -> linear[0] + Scorer.combine(linear, 1, scales, main, row));
        DrawLayout layout = sample.layout();
        if (layout.extensions().prognosticIndices() > 0) {
            List<Term> curved = List.copyOf(layout.indexTerms());
            workers.forEach((rows + TILE_ROWS - 1) / TILE_ROWS, () -> {
                TermSum terms = new TermSum(curved, Multiplier.ONE, kernels);
                return tile -> addMean(terms, main, tile * TILE_ROWS, effect);
            });
        }
        return effect;
    }

    private void addMean(TermSum terms, double[][] main, int from, double[] effect) {
        int rows = Math.min(TILE_ROWS, effect.length - from);
        RowMatrix patients = Contrasts.standardised(scaling.main(), main, from, rows);
        double[] values = new double[RowMatrix.padded(rows)];
        double[] sums = new double[rows];
        for (int draw = 0; draw < sample.size(); draw++) {
            // A prognostic term has a window, and so needs no sd.
            terms.set(sample.values(), draw * sample.layout().size(), Double.NaN);
            terms.evaluate(patients, 0, values);
            for (int row = 0; row < rows; row++) {
                sums[row] += values[row];
            }
        }
        for (int row = 0; row < rows; row++) {
            effect[from + row] += sums[row] / sample.size();
        }
    }
}

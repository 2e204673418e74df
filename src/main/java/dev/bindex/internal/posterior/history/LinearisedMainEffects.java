package dev.bindex.internal.posterior.history;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.term.TermSum;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * What an earlier fit says of the next model's linear main effects. Prognostic terms take part of the slopes from m, and
 * normal scores change what a slope means, so each draw's whole main effect is fitted by least squares over the next
 * trial's patients.
 */
final class LinearisedMainEffects {
    private LinearisedMainEffects() {}

    /** One draw after another of the shared covariates' slopes, each per unit of the earlier fit's scale. */
    static double[] of(
            DrawSample sample, Scaling earlier, List<SharedCovariate> shared, Trial next, Extensions extensions) {
        DrawLayout layout = sample.layout();
        int size = shared.size();
        double[] slopes = new double[sample.size() * size];
        Arrays.setAll(
                slopes,
                at -> sample.values()[
                        at / size * layout.size()
                                + layout.main().start()
                                + 1
                                + shared.get(at % size).position()]);
        boolean scored = shared.stream()
                .anyMatch(covariate -> extensions.normalScores().contains(covariate.name())
                        || earlier.main().get(covariate.position()).normalScores() != null);
        if (scored || layout.extensions().curvesMainEffect()) {
            addWhatIsLeft(slopes, sample, earlier, shared, next, extensions);
        }
        return slopes;
    }

    /** Fitting only what m leaves over lets a column that is constant in the next trial keep its slope. */
    private static void addWhatIsLeft(
            double[] slopes,
            DrawSample sample,
            Scaling earlier,
            List<SharedCovariate> shared,
            Trial next,
            Extensions extensions) {
        int size = shared.size();
        int rows = Math.min(next.size(), RowMatrix.CHUNK);
        // A covariate that the next trial lacks stays at its earlier mean.
        double[][] asBefore = new double[earlier.main().size()][rows];
        double[][] asNext = new double[size][rows];
        for (int k = 0; k < size; k++) {
            ColumnScale before = earlier.main().get(shared.get(k).position());
            ColumnScale now = ColumnScale.of(next, shared.get(k).name(), extensions);
            DoubleBuffer column = next.covariate(now.name());
            for (int row = 0; row < rows; row++) {
                double raw = column.get((int) ((long) row * next.size() / rows));
                asBefore[shared.get(k).position()][row] = before.standardise(raw);
                asNext[k][row] = now.standardise(raw) * now.scale() / before.scale();
            }
            centre(asNext[k]);
        }
        double[][] gram = new double[size][size];
        for (int k = 0; k < size; k++) {
            double[] column = asNext[k];
            Arrays.setAll(gram[k], j -> SmallVectors.dot(column, asNext[j]));
        }
        double[][] inverse = SymmetricMatrices.inverse(gram);
        RowMatrix patients = RowMatrix.of(rows, asBefore.length, (row, j) -> asBefore[j][row]);
        TermSum mainEffect = sample.layout().mainEffect(Kernels.scalar());
        double[] effect = new double[RowMatrix.padded(rows)];
        for (int draw = 0; draw < sample.size(); draw++) {
            mainEffect.set(sample.values(), draw * sample.layout().size(), Double.NaN);
            mainEffect.evaluate(patients, 0, effect);
            double[] left = SymmetricMatrices.times(gram, Arrays.copyOfRange(slopes, draw * size, (draw + 1) * size));
            Arrays.setAll(left, k -> SmallVectors.dot(asNext[k], effect) - left[k]);
            double[] change = SymmetricMatrices.times(inverse, left);
            for (int k = 0; k < size; k++) {
                slopes[draw * size + k] += change[k];
            }
        }
    }

    private static void centre(double[] values) {
        double mean = Moments.mean(values);
        Arrays.setAll(values, i -> values[i] - mean);
    }
}

package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;

/**
 * The covariates of an index, each with mean 0 and sd 1.
 *
 * @param toDrawScale each column over the same covariate as draws take it; not 1 only for a 0/1 main effect
 */
@SuppressWarnings("ArrayRecordComponent") // Hot loops read them.
record IndexColumns(RowMatrix matrix, DistinctRows distinctRows, double[] correlation, double[] toDrawScale) {
    IndexColumns inBlocks(Multipliers multipliers) {
        return new IndexColumns(matrix, multipliers.inBlocks(distinctRows), correlation, toDrawScale);
    }

    static IndexColumns ofContrast(RowMatrix x, DistinctRows distinctRows, Scaling scaling) {
        double[] ones = new double[x.columns()];
        Arrays.fill(ones, 1);
        return new IndexColumns(x, distinctRows, scaling.indexCorrelation(), ones);
    }

    /** The main-effect covariates, which share the contrast's arrays where they are the same. */
    static IndexColumns ofMainEffects(Trial trial, ModelSettings settings, Scaling scaling, IndexColumns contrast) {
        boolean shared = trial.mainNames().equals(trial.indexNames());
        List<ColumnScale> scales = shared
                ? scaling.index()
                : trial.mainNames().stream()
                        .map(name -> ColumnScale.of(trial, name, settings.extensions()))
                        .toList();
        int size = scales.size();
        double[] toDrawScale = new double[size];
        Arrays.setAll(
                toDrawScale, j -> scaling.main().get(j).scale() / scales.get(j).scale());
        if (shared) {
            return new IndexColumns(contrast.matrix, contrast.distinctRows, contrast.correlation, toDrawScale);
        }
        double[] correlation = Standardiser.correlation(trial, scales);
        for (int j = 0; j < size; j++) {
            // Main effects may be constant or collinear. This keeps the sd of every index above 0.
            correlation[j * size + j] = 1 + 1e-9;
        }
        RowMatrix v = Standardiser.standardised(trial, scales, 0, trial.size());
        return new IndexColumns(v, DistinctRows.of(v), correlation, toDrawScale);
    }
}

package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.term.TermSum;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The linear predictor in each arm, for one tile of rows and one draw at a time. Not thread-safe. */
final class ArmPredictors {
    /** By arm, the control's first. */
    final double[][] predictors;

    private final Scorer scorer;
    private final TermSum mainEffect;
    private final RowMatrix main;
    private final double[][] chances;
    private final @Nullable PatientIntercepts intercepts;
    private final int from;

    ArmPredictors(Scorer scorer, Kernels kernels, NewPatients patients, int from, int rows) {
        this.scorer = scorer;
        this.from = from;
        intercepts = patients.intercepts();
        mainEffect = scorer.sample().layout().mainEffect(kernels);
        main = Contrasts.standardised(scorer.model().scaling().main(), patients.main(), from, rows);
        chances = Stream.of(patients.chances())
                .map(column -> known(column, from, rows))
                .toArray(double[][]::new);
        predictors = new double[chances.length + 1][RowMatrix.padded(rows)];
    }

    /** The tile's part of a column. Any number serves for an unknown one, since that row's results are discarded. */
    static double[] known(double[] column, int from, int rows) {
        double[] part = new double[rows];
        Arrays.setAll(part, row -> Double.isNaN(column[from + row]) ? 1 : column[from + row]);
        return part;
    }

    /** Moves to a draw of the sample, under which the rows have these contrasts. */
    void set(int draw, double[][] contrasts) {
        double[] control = predictors[0];
        DrawSample sample = scorer.sample();
        mainEffect.set(sample.values(), draw * sample.layout().size(), scorer.indexSd(draw));
        mainEffect.evaluate(main, 0, control);
        if (intercepts != null) {
            intercepts.addTo(control, from, chances[0].length, sample, draw, scorer.interceptNoise(draw));
        }
        for (int k = 0; k < chances.length; k++) {
            takeShare(chances[k], contrasts[k], control);
        }
        for (int k = 0; k < chances.length; k++) {
            add(control, contrasts[k], chances[k].length, predictors[k + 1]);
        }
    }

    /** The main effect is the mean over the arms. This and the next are loops of their own, so that C2 vectorises them. */
    private static void takeShare(double[] chance, double[] contrast, double[] control) {
        for (int row = 0; row < chance.length; row++) {
            control[row] -= chance[row] * contrast[row];
        }
    }

    private static void add(double[] control, double[] contrast, int rows, double[] treated) {
        for (int row = 0; row < rows; row++) {
            treated[row] = control[row] + contrast[row];
        }
    }
}

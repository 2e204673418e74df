package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.term.TermSum;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The linear predictor in each arm, for one tile of rows and one draw at a time. Not thread-safe. */
final class ArmPredictors {
    final double[] control;
    final double[] treated;

    private final Scorer scorer;
    private final TermSum mainEffect;
    private final RowMatrix main;
    private final double[] propensity;
    private final @Nullable PatientIntercepts intercepts;
    private final int from;

    ArmPredictors(Scorer scorer, Kernels kernels, NewPatients patients, int from, int rows) {
        this.scorer = scorer;
        this.from = from;
        intercepts = patients.intercepts();
        mainEffect = scorer.sample().layout().mainEffect(kernels);
        main = Contrasts.standardised(scorer.model().scaling().main(), patients.main(), from, rows);
        propensity = known(patients.propensity(), from, rows);
        control = new double[RowMatrix.padded(rows)];
        treated = new double[control.length];
    }

    /** The tile's part of a column. Any number serves for an unknown one, since that row's results are discarded. */
    static double[] known(double[] column, int from, int rows) {
        double[] part = new double[rows];
        Arrays.setAll(part, row -> Double.isNaN(column[from + row]) ? 1 : column[from + row]);
        return part;
    }

    /** Moves to a draw of the sample, under which the rows have these contrasts. */
    void set(int draw, double[] contrast) {
        DrawSample sample = scorer.sample();
        mainEffect.set(sample.values(), draw * sample.layout().size(), scorer.indexSd(draw));
        mainEffect.evaluate(main, 0, control);
        if (intercepts != null) {
            intercepts.addTo(control, from, propensity.length, sample, draw, scorer.interceptNoise(draw));
        }
        splitArms(contrast);
    }

    /** A loop of its own, so that C2 vectorises it. */
    private void splitArms(double[] contrast) {
        for (int row = 0; row < propensity.length; row++) {
            double untreated = control[row] - propensity[row] * contrast[row];
            control[row] = untreated;
            treated[row] = untreated + contrast[row];
        }
    }
}

package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.family.Link;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.term.TermSum;
import java.util.Arrays;

/** The expected outcome in each arm, and their difference, for one tile of rows under a nonlinear link. */
final class ExpectedOutcomes {
    private final Kernels kernels;
    private final Link link;
    private final TermSum mainEffect;
    private final Tally difference;
    private final int from;
    private final int rows;
    private final RowMatrix main;
    private final double[] propensity;
    private final double[] exposure;

    private final double[] control;
    private final double[] treated;
    private final double[] controlSum;
    private final double[] treatedSum;

    ExpectedOutcomes(
            Kernels kernels,
            DrawLayout layout,
            Scaling scaling,
            Tally difference,
            NewPatients patients,
            int from,
            int rows) {
        this.kernels = kernels;
        link = layout.outcomeFamily().link();
        mainEffect = layout.mainEffect(kernels);
        this.difference = difference;
        this.from = from;
        this.rows = rows;
        main = Contrasts.standardised(scaling.main(), patients.main(), from, rows);
        propensity = known(patients.propensity());
        exposure = known(patients.exposure());

        control = new double[RowMatrix.padded(rows)];
        treated = new double[control.length];
        controlSum = new double[rows];
        treatedSum = new double[rows];
        difference.reset();
    }

    /** The tile's part of a column. Any number serves for an unknown one, since that row's results are discarded. */
    private double[] known(double[] column) {
        double[] part = new double[rows];
        Arrays.setAll(part, row -> Double.isNaN(column[from + row]) ? 1 : column[from + row]);
        return part;
    }

    /** Adds the draw that starts at {@code draws[offset]}, under which the rows have these contrasts. */
    void add(double[] draws, int offset, double indexSd, double[] contrast) {
        mainEffect.set(draws, offset, indexSd);
        mainEffect.evaluate(main, 0, control);
        splitArms(contrast);
        link.toMeans(kernels, control, rows);
        link.toMeans(kernels, treated, rows);
        accumulate();
        difference.add(treated, rows);
    }

    // C2 vectorises the two loops below.
    private void splitArms(double[] contrast) {
        for (int row = 0; row < rows; row++) {
            double untreated = control[row] - propensity[row] * contrast[row];
            control[row] = untreated;
            treated[row] = untreated + contrast[row];
        }
    }

    /** Sums both arms, and leaves their difference in {@link #treated}. */
    private void accumulate() {
        for (int row = 0; row < rows; row++) {
            controlSum[row] += control[row];
        }
        for (int row = 0; row < rows; row++) {
            treatedSum[row] += treated[row];
        }
        for (int row = 0; row < rows; row++) {
            treated[row] = (treated[row] - control[row]) * exposure[row];
        }
    }

    /** Writes the rows' figures, or returns false if the tails fell short. */
    boolean finish(int draws, Scores into) {
        for (int row = 0; row < rows; row++) {
            into.meanControl[from + row] = exposure[row] * controlSum[row] / draws;
            into.meanTreated[from + row] = exposure[row] * treatedSum[row] / draws;
        }
        return difference.finish(rows, into.difference, from);
    }
}

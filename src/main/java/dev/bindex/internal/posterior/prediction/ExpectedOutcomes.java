package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.family.RowMeans;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.posterior.draws.DrawSample;
import java.util.List;

/** The expected outcome in each arm, and their difference, for one tile of rows under a nonlinear link. */
final class ExpectedOutcomes {
    private final Kernels kernels;
    private final DrawSample sample;
    private final RowMeans means;
    private final ArmPredictors arms;
    private final List<ArmDetail> details;
    private final Tally difference;
    private final int from;
    private final int rows;
    private final int[] strata;
    private final double[] exposure;
    private final double[] controlSum;
    private final double[] treatedSum;

    ExpectedOutcomes(
            Scorer scorer,
            Kernels kernels,
            Tally difference,
            List<ArmDetail> details,
            NewPatients patients,
            int from,
            int rows) {
        this.kernels = kernels;
        sample = scorer.sample();

        arms = new ArmPredictors(scorer, kernels, patients, from, rows);
        this.details = details;
        this.difference = difference;
        this.from = from;
        this.rows = rows;
        strata = scorer.model().scaling().strataOf(patients.main(), from, rows);
        means = new RowMeans(sample.layout().outcomeFamily(), strata);
        exposure = ArmPredictors.known(patients.exposure(), from, rows);
        controlSum = new double[rows];
        treatedSum = new double[rows];
        difference.reset();
    }

    /** Adds a draw of the sample, under which the rows have these contrasts. */
    void add(int draw, double[] contrast) {
        double[] parameters = sample.familyParameters(draw);
        arms.set(draw, contrast);
        for (ArmDetail detail : details) {
            detail.add(draw, parameters, strata, arms.control, arms.treated);
        }
        means.toMeans(kernels, parameters, arms.control);
        means.toMeans(kernels, parameters, arms.treated);
        accumulate(arms.control, arms.treated);
        difference.add(arms.treated, rows);
    }

    /** Sums both arms, and leaves their difference in {@code treated}. C2 vectorises each loop. */
    private void accumulate(double[] control, double[] treated) {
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
        return difference.finish(rows, into.difference, from)
                && details.stream().allMatch(detail -> detail.finish(into, from));
    }
}

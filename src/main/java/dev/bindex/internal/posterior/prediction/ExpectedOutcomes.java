package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.family.RowMeans;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.posterior.draws.DrawSample;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The expected outcome in each arm, and its difference from the control's, for one tile of rows under a nonlinear link. */
final class ExpectedOutcomes {
    private final Kernels kernels;
    private final DrawSample sample;
    private final RowMeans means;
    private final ArmPredictors arms;
    private final List<ArmDetail> details;
    private final List<Tally> differences;
    private final int from;
    private final int rows;
    private final int[] strata;
    private final double[] exposure;
    private final double[][] sums;

    /** @param tallies gives empty ones; null if only the expected outcomes are wanted */
    ExpectedOutcomes(
            Scorer scorer,
            Kernels kernels,
            @Nullable Supplier<Tally> tallies,
            NewPatients patients,
            int from,
            int rows) {
        this.kernels = kernels;
        this.from = from;
        this.rows = rows;
        sample = scorer.sample();
        arms = new ArmPredictors(scorer, kernels, patients, from, rows);
        sums = new double[arms.predictors.length][rows];
        details = tallies == null ? List.of() : ArmDetail.of(scorer, kernels, tallies, rows);
        differences = tallies == null
                ? List.of()
                : Stream.generate(tallies).limit(sums.length - 1L).toList();
        strata = scorer.model().scaling().strataOf(patients.main(), from, rows);
        means = new RowMeans(sample.layout().outcomeFamily(), strata);
        exposure = ArmPredictors.known(patients.exposure(), from, rows);
    }

    /** Adds a draw of the sample, under which the rows have these contrasts. */
    void add(int draw, double[][] contrasts) {
        double[] parameters = sample.familyParameters(draw);
        double[][] values = arms.predictors;
        arms.set(draw, contrasts);
        for (ArmDetail detail : details) {
            detail.add(draw, parameters, strata, values);
        }
        for (int arm = 0; arm < sums.length; arm++) {
            means.toMeans(kernels, parameters, values[arm]);
            accumulate(values[arm], sums[arm]);
        }
        for (int k = 0; k < differences.size(); k++) {
            subtract(values[0], values[k + 1]);
            differences.get(k).add(values[k + 1], rows);
        }
    }

    /** This and the next are loops of their own, so that C2 vectorises them. */
    private void accumulate(double[] values, double[] sum) {
        for (int row = 0; row < rows; row++) {
            sum[row] += values[row];
        }
    }

    private void subtract(double[] control, double[] treated) {
        for (int row = 0; row < rows; row++) {
            treated[row] = (treated[row] - control[row]) * exposure[row];
        }
    }

    /** Writes the rows' figures, or returns false if the tails fell short. */
    boolean finish(int draws, Scores into) {
        for (int arm = 0; arm < sums.length; arm++) {
            for (int row = 0; row < rows; row++) {
                into.mean[arm][from + row] = exposure[row] * sums[arm][row] / draws;
            }
        }
        return IntStream.range(0, differences.size())
                        .allMatch(k -> differences.get(k).finish(rows, into.comparisons[k].difference, from))
                && details.stream().allMatch(detail -> detail.finish(into, from));
    }
}

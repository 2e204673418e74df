package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.term.TermSum;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The outcome in each arm, averaged over the trial's patients, for a family whose contrast alone does not say what is at
 * stake: the risk by the horizon, or the expected rank.
 *
 * @param rmstDifference null unless the outcome is a time
 * @param levelsControl the probability of each level; empty unless the outcome has levels
 */
public record ArmAverages(
        DrawSpread control,
        DrawSpread treated,
        DrawSpread difference,
        @Nullable DrawSpread rmstDifference,
        List<Double> levelsControl,
        List<Double> levelsTreated) {
    /** Patients times draws. A large trial gives up draws, down to the least. */
    private static final int MOST_VALUES = 2_000_000;

    private static final int LEAST_DRAWS = 400;
    public static final int MOST_PATIENTS = 10_000;

    public static ArmAverages of(Scorer scorer, NewPatients patients) {
        int available = scorer.sample().size();
        int draws = Math.min(available, Math.max(LEAST_DRAWS, MOST_VALUES / patients.size()));
        Sums sums = new Sums(scorer, patients, draws);
        for (int from = 0; from < patients.size(); from += RowMatrix.CHUNK) {
            sums.addRows(from, Math.min(RowMatrix.CHUNK, patients.size() - from));
        }
        double[] difference = new double[draws];
        Arrays.setAll(difference, k -> sums.means[1][k] - sums.means[0][k]);
        return new ArmAverages(
                DrawSpread.of(sums.means[0]),
                DrawSpread.of(sums.means[1]),
                DrawSpread.of(difference),
                scorer.timeLost().isPresent() ? DrawSpread.of(sums.gains) : null,
                Arrays.stream(sums.levels[0]).map(Moments::mean).toList(),
                Arrays.stream(sums.levels[1]).map(Moments::mean).toList());
    }

    /** Each array that has one for each arm has the control's first. */
    private static final class Sums {
        // Too little work to repay compiling the vector kernels.
        private final Kernels kernels = Kernels.scalar();
        private final Scorer scorer;
        private final NewPatients patients;
        private final OutcomeFamily family;
        final double[][] means;
        final double[] gains;
        final double[][][] levels;

        Sums(Scorer scorer, NewPatients patients, int draws) {
            this.scorer = scorer;
            this.patients = patients;
            family = scorer.sample().layout().outcomeFamily();
            means = new double[2][draws];
            gains = new double[draws];
            levels = new double[2][family.levels().size()][patients.size()];
        }

        void addRows(int from, int rows) {
            DrawSample sample = scorer.sample();
            RowMatrix index = Contrasts.standardised(scorer.model().scaling().index(), patients.index(), from, rows);
            TermSum contrast = sample.layout().contrast(kernels);
            ArmPredictors arms = new ArmPredictors(scorer, kernels, patients, from, rows);
            double[][] predictors = {arms.control, arms.treated};
            double[] values = new double[RowMatrix.padded(rows)];
            List<LevelSums> chances = family.cutPoints().stream()
                    .flatMap(cuts -> Stream.of(new LevelSums(cuts, kernels, rows), new LevelSums(cuts, kernels, rows)))
                    .toList();
            TimeLost lost = scorer.timeLost().orElse(null);
            for (int k = 0; k < gains.length; k++) {
                int draw = (int) ((long) k * sample.size() / gains.length);
                double[] parameters = sample.familyParameters(draw);
                contrast.set(sample.values(), draw * sample.layout().size(), scorer.indexSd(draw));
                contrast.evaluate(index, 0, values);
                arms.set(draw, values);
                if (lost != null) {
                    lost.gains(draw, arms.control, arms.treated, rows, values);
                    gains[k] += share(values, rows);
                }
                for (int arm = 0; arm < 2; arm++) {
                    if (!chances.isEmpty()) {
                        chances.get(arm).add(parameters, predictors[arm], rows);
                    }
                    family.toMeans(kernels, parameters, predictors[arm], rows);
                    means[arm][k] += share(predictors[arm], rows);
                }
            }
            for (int arm = 0; arm < chances.size(); arm++) {
                chances.get(arm).finish(rows, levels[arm], from);
            }
        }

        /** These rows' part of a mean over all the patients. */
        private double share(double[] values, int rows) {
            double sum = 0;
            for (int row = 0; row < rows; row++) {
                sum += values[row];
            }
            return sum / patients.size();
        }
    }
}

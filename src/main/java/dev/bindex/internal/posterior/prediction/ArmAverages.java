package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.RowMeans;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.numeric.RowSample;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.term.TermRows;
import dev.bindex.internal.term.TermSum;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The outcome in one arm and in the control, averaged over the trial's patients, for a family whose contrast alone does not say what is at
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
        List<Double> levelsTreated)
        implements Serializable {
    /** Patients times draws. A large trial gives up draws, down to the least. */
    private static final int MOST_VALUES = 2_000_000;

    /** The same in a family with no baseline, where only the difference is reported and nearly every fit pays for it. */
    private static final int MOST_VALUES_FOR_DIFFERENCE = 500_000;

    private static final int LEAST_DRAWS = 400;
    public static final int MOST_PATIENTS = 10_000;

    /** More, since the intercepts are drawn best from all the rows. */
    private static final int MOST_GROUPED_ROWS = 50_000;

    /** For each arm after the control. Each row stays in its own groups or, if the fit has not kept their intercepts, is in a typical one. */
    public static List<ArmAverages> of(Scorer scorer, Trial trial) {
        int groupings = scorer.sample().intercepts().areKnown() ? trial.groups().size() : 0;
        int[] rows = RowSample.oneFromEachStretch(trial.size(), groupings == 0 ? MOST_PATIENTS : MOST_GROUPED_ROWS);
        DrawSample sample = scorer.sample();
        int most = sample.layout().outcomeFamily().hasBaseline() ? MOST_VALUES : MOST_VALUES_FOR_DIFFERENCE;
        int affordable = most / rows.length / (1 + groupings * InterceptDraws.SCANS);
        int draws = Math.min(sample.size(), Math.max(LEAST_DRAWS, affordable));
        InterceptDraws intercepts = groupings == 0 ? null : new InterceptDraws(sample, trial, rows);
        Sums sums = new Sums(scorer, NewPatients.of(trial, rows), draws);
        for (int k = 0; k < draws; k++) {
            int draw = (int) ((long) k * sample.size() / draws);
            sums.setPredictors(draw);
            if (intercepts != null) {
                intercepts.addTo(draw, sums.predictors);
            }
            sums.add(draw, k);
        }
        return IntStream.range(1, sums.means.length).mapToObj(sums::against).toList();
    }

    /** Each array that has one for each arm has the control's first. */
    private static final class Sums {
        // Too little work to repay compiling the vector kernels.
        private final Kernels kernels = Kernels.scalar();
        private final Scorer scorer;
        private final OutcomeFamily family;
        private final int rows;
        private final TermRows index;
        private final List<TermSum> contrasts;
        private final double[][] contrastValues;
        private final List<ArmPredictors> chunks = new ArrayList<>();
        private final List<LevelSums> chances;
        private final int[] strata;
        private final double[] values;
        final double[][] predictors;
        final double[][] means;
        final double[][] gains;

        Sums(Scorer scorer, NewPatients patients, int draws) {
            this.scorer = scorer;
            family = scorer.sample().layout().outcomeFamily();
            rows = patients.size();
            strata = scorer.model().scaling().strataOf(patients.main(), 0, rows);
            index = Contrasts.rows(scorer.model().scaling(), patients.index(), 0, rows);
            contrasts = scorer.sample().layout().comparisons().stream()
                    .map(each -> each.contrast(kernels))
                    .toList();
            contrastValues = new double[contrasts.size()][RowMatrix.CHUNK];
            int arms = contrasts.size() + 1;
            for (int chunk = 0; chunk < index.covariates().chunks(); chunk++) {
                chunks.add(new ArmPredictors(
                        scorer,
                        kernels,
                        patients,
                        chunk * RowMatrix.CHUNK,
                        index.covariates().rowsIn(chunk)));
            }
            chances = family.cutPoints().stream()
                    .flatMap(cuts -> Stream.generate(() -> new LevelSums(cuts, kernels, rows))
                            .limit(arms))
                    .toList();
            values = new double[RowMatrix.padded(rows)];
            predictors = new double[arms][values.length];
            means = new double[arms][draws];
            gains = new double[arms][draws];
        }

        void setPredictors(int draw) {
            DrawSample sample = scorer.sample();
            contrasts.forEach(
                    each -> each.set(sample.values(), draw * sample.layout().size(), scorer.indexSd(draw)));
            for (int chunk = 0; chunk < chunks.size(); chunk++) {
                for (int k = 0; k < contrastValues.length; k++) {
                    contrasts.get(k).evaluate(index, chunk, contrastValues[k]);
                }
                ArmPredictors arms = chunks.get(chunk);
                arms.set(draw, contrastValues);
                for (int arm = 0; arm < predictors.length; arm++) {
                    System.arraycopy(
                            arms.predictors[arm],
                            0,
                            predictors[arm],
                            chunk * RowMatrix.CHUNK,
                            index.covariates().rowsIn(chunk));
                }
            }
        }

        /** Takes the predictors as those of a draw of the sample, which is the k-th in use. */
        void add(int draw, int k) {
            double[] parameters = scorer.sample().familyParameters(draw);
            scorer.timeLost().ifPresent(lost -> {
                for (int arm = 1; arm < predictors.length; arm++) {
                    lost.gains(draw, strata, predictors[0], predictors[arm], rows, values);
                    gains[arm][k] = mean(values);
                }
            });
            for (int arm = 0; arm < predictors.length; arm++) {
                if (!chances.isEmpty()) {
                    chances.get(arm).add(parameters, predictors[arm], rows);
                }
                new RowMeans(family, strata).toMeans(kernels, parameters, predictors[arm]);
                means[arm][k] = mean(predictors[arm]);
            }
        }

        ArmAverages against(int arm) {
            double[] difference = new double[means[0].length];
            Arrays.setAll(difference, k -> means[arm][k] - means[0][k]);
            return new ArmAverages(
                    DrawSpread.of(means[0]),
                    DrawSpread.of(means[arm]),
                    DrawSpread.of(difference),
                    scorer.timeLost().isPresent() ? DrawSpread.of(gains[arm]) : null,
                    levels(0),
                    levels(arm));
        }

        private List<Double> levels(int arm) {
            double[][] byRow = new double[family.levels().size()][rows];
            if (!chances.isEmpty()) {
                chances.get(arm).finish(rows, byRow, 0);
            }
            return Arrays.stream(byRow).map(this::mean).toList();
        }

        private double mean(double[] byRow) {
            double sum = 0;
            for (int row = 0; row < rows; row++) {
                sum += byRow[row];
            }
            return sum / rows;
        }
    }
}

package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.GapFacts;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.draws.GroupIntercepts;
import dev.bindex.internal.posterior.prediction.MeanMainEffect;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A trial with its posterior. This is the one place where the checks read the draws: a new term or variance is added
 * here, and every check then judges what it leaves over.
 */
public record FittedTrial(Trial trial, Encoding encoding, Scorer scorer, Workers workers) {
    /** So that thousands of main effects are never copied for every patient at once. */
    private static final int BLOCK_ROWS = 4096;

    /** The fitted values of patients who have been scored, given how to get each one's figure from a column of the scores. */
    public FittedValues at(int[] rows, Scores scores, UnaryOperator<double[]> byPatient) {
        return new FittedValues(
                this,
                rows,
                Stream.of(scores.comparisons)
                        .map(each -> byPatient.apply(each.contrast.mean))
                        .toArray(double[][]::new),
                Stream.of(scores.comparisons)
                        .map(each -> byPatient.apply(each.contrast.sd))
                        .toArray(double[][]::new));
    }

    /** The fitted values of a few patients. */
    FittedValues at(int[] rows) {
        return at(
                rows,
                scorer.means(columns(trial.contrastNames(), rows), Kernels.scalar(), workers),
                UnaryOperator.identity());
    }

    /** The values of patients who are taken to have these contrasts. */
    FittedValues at(int[] rows, double[][] contrasts) {
        return new FittedValues(this, rows, contrasts, new double[contrasts.length][rows.length]);
    }

    /** What messages call an arm. */
    String armName(int arm) {
        return Labels.quote(encoding.arms().get(arm));
    }

    /** What follows a ratio's name in a message, to say which arms it compares; nothing if there are two. */
    String between(ArmSplit split) {
        return trial.arms().size() == 2 ? "" : " of " + armName(split.arm()) + " against the other arms";
    }

    FittedModel model() {
        return scorer.model();
    }

    OutcomeFamily family() {
        return layout().outcomeFamily();
    }

    /** The posterior mean of the gaps' levels in some rows, less its mean over the trial, for each comparison. */
    double[][] gapLevels(int[] rows) {
        return layout().comparisons().stream()
                .map(each -> gapLevels(rows, each))
                .toArray(double[][]::new);
    }

    private double[] gapLevels(int[] rows, DrawLayout comparison) {
        double[] sum = new double[rows.length];
        List<GapFacts> gaps = model().scaling().gaps();
        for (int k = 0; k < gaps.size(); k++) {
            double level = Moments.mean(sample().column(comparison.gapLevel(k)));
            DoubleBuffer lacking = trial.covariate(gaps.get(k).name());
            for (int i = 0; i < sum.length; i++) {
                sum[i] += level * (lacking.get(rows[i]) - gaps.get(k).share());
            }
        }
        return sum;
    }

    /** The posterior mean of the main effect. */
    double[] baseline(int[] rows) {
        MeanMainEffect effect = new MeanMainEffect(sample(), model().scaling());
        double[] baseline = new double[rows.length];
        for (int from = 0; from < rows.length; from += BLOCK_ROWS) {
            int[] block = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + BLOCK_ROWS));
            double[] values = effect.of(columns(trial.mainNames(), block), block.length, Kernels.best(), workers);
            System.arraycopy(values, 0, baseline, from, block.length);
        }
        return baseline;
    }

    /** The posterior means of the family's own parameters. */
    double[] familyParameters() {
        List<ParameterBlock> blocks = layout().familyBlocks();
        return blocks.isEmpty() ? new double[0] : sample().means(blocks.get(0).start(), blocks.size());
    }

    /** The posterior means of one grouping's intercepts, by the groups' numbers; 0 where the fit has not kept them. */
    double[] intercepts(int grouping) {
        GroupIntercepts kept = sample().intercepts();
        return kept.areKnown()
                ? kept.groupings().get(grouping).mean()
                : new double[trial.groups().get(grouping).count()];
    }

    /** For each comparison, the posterior mean of what some rows' groups add to it; 0 unless they have their own effects. */
    double[][] groupEffects(int[] rows) {
        return IntStream.range(0, model().scaling().contrasts())
                .mapToObj(k -> sample().intercepts().effectsOfRows(trial, rows, k))
                .toArray(double[][]::new);
    }

    /** The posterior mean of the variance of one grouping's intercepts. */
    double interceptVariance(int grouping) {
        double[] sd = sample().column(Objects.requireNonNull(layout().groupSd()).start() + grouping);
        return SmallVectors.dot(sd, sd) / sd.length;
    }

    /** The posterior mean of the leading direction, on the standardised covariates. */
    double[] direction() {
        return sample().means(layout().direction().start(), layout().indexCount());
    }

    private double[][] columns(List<String> names, int[] rows) {
        double[][] columns = new double[names.size()][];
        for (int j = 0; j < columns.length; j++) {
            columns[j] = RowVectors.pick(trial.covariate(names.get(j)), rows);
        }
        return columns;
    }

    private DrawSample sample() {
        return scorer.sample();
    }

    private DrawLayout layout() {
        return sample().layout();
    }
}

package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.GapFacts;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.checks.Verdict;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.model.Method;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * What a fit can say about who benefits more. The limits were set by simulation, so that few trials with a constant
 * effect pass them.
 *
 * @param shown whether the data show that the effect varies
 * @param directionDetermined whether, besides, the draws agree on the index; with one index covariate, true unless only a gap
 *     shows variation
 * @param differingGaps the gaps whose patients clearly differ from those who were measured
 */
public record Heterogeneity(boolean shown, boolean directionDetermined, List<String> differingGaps) {
    /** The spread's posterior mean over its sd. It cannot be negative, so even a constant effect gives about 2. */
    private static final double EXACT_CLEARANCE = 3.25;

    /** Unchecked, the posterior must make its case even if it understates its variances this many times. */
    private static final double UNCHECKED_INFLATION = 6;

    /** How often a trial with a constant effect has a gap that seems to differ. */
    private static final double GAP_ERROR_RATE = 0.005;

    /** The patients' own test decides whether the effect varies, and their sandwich variance widens the posterior. */
    static Heterogeneity of(DrawSample sample, Scaling scaling, ModelChecks checks) {
        boolean shown = checks.wereRun() ? checks.effectVaries() : clearance(sample) > Math.sqrt(UNCHECKED_INFLATION);
        double inflation = Math.max(1, checks.sandwichRatio());
        int p = sample.layout().indexCount();
        // A flat posterior has an agreement near 1 / p; ask for half the way from there to 1.
        boolean agreed =
                shown && clearance(sample) > 1 && inflation * (1 - agreement(sample, scaling)) < (1 - 1.0 / p) / 2;
        boolean trusted = checks.wereRun() && !checks.reach(Verdict.Harm.AVERAGE);
        List<String> gaps =
                differingGaps(sample, scaling, trusted ? inflation : Math.max(inflation, UNCHECKED_INFLATION));
        return new Heterogeneity(shown || !gaps.isEmpty(), p == 1 ? shown || gaps.isEmpty() : agreed, gaps);
    }

    /** The patients' own test allows each gap its level, so those levels are judged here, between each pair of arms. */
    private static List<String> differingGaps(DrawSample sample, Scaling scaling, double inflation) {
        List<GapFacts> gaps = scaling.gaps();
        List<String> differing = new ArrayList<>();
        double limit = gaps.isEmpty()
                ? 0
                : NormalDistribution.of(0, 1)
                        .inverseSurvivalProbability(GAP_ERROR_RATE / 2 / gaps.size() / pairs(scaling));
        for (int k = 0; k < gaps.size(); k++) {
            List<double[]> levels = new ArrayList<>(List.of(new double[sample.size()]));
            boolean differs = false;
            for (DrawLayout comparison : sample.layout().comparisons()) {
                double[] own = sample.column(comparison.gapLevel(k));
                for (double[] other : levels) {
                    double[] level = own.clone();
                    SmallVectors.addScaled(-1, other, level);
                    differs |= Math.abs(Moments.mean(level)) > limit * Math.sqrt(inflation * Moments.variance(level));
                }
                levels.add(own);
            }
            if (differs) {
                differing.add(gaps.get(k).name());
            }
        }
        return List.copyOf(differing);
    }

    private static double pairs(Scaling scaling) {
        return scaling.contrasts() * (scaling.contrasts() + 1) / 2.0;
    }

    /** Above 1 if the posterior spread of some arm's effect stands clear of zero. This trusts the whole model. */
    static double clearance(DrawSample sample) {
        DrawLayout layout = sample.layout();

        // The paper method does not shrink the curve, so each free coefficient adds noise to the spread.
        double needed = layout.method() == Method.PAPER
                ? 2 * Math.sqrt(layout.indexCount() + layout.basis() - 2.0)
                : EXACT_CLEARANCE;
        return layout.comparisons().stream()
                .map(each -> sample.column(each.effectSd().start()))
                .mapToDouble(spread -> Moments.mean(spread) / Math.sqrt(Moments.variance(spread)) / needed)
                .max()
                .orElseThrow();
    }

    /** The mean squared correlation, over the trial's patients, of each draw's index with that of the mean beta. */
    private static double agreement(DrawSample sample, Scaling scaling) {
        int p = sample.layout().indexCount();
        double[] mean = sample.means(0, p);
        double[] covariances = new double[p];
        SmallVectors.multiply(scaling.indexCorrelation(), mean, covariances);
        SmallVectors.scale(1 / scaling.indexSd(mean, 0), covariances);
        double sum = 0;
        for (int draw = 0; draw < sample.size(); draw++) {
            double[] values = sample.draw(draw);
            double correlation = SmallVectors.dot(covariances, values) / scaling.indexSd(values, 0);
            sum += correlation * correlation;
        }
        return sum / sample.size();
    }
}

package dev.bindex.internal.sampler.group;

import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Updates one grouping's intercepts, which are independent given the rest. Each gets a Newton proposal and a Metropolis
 * decision of its own, so acceptance does not fall with their number.
 *
 * <p>A family gives its log likelihood only in total, so a group's change is found by integrating its score along the step.
 * The rule is symmetric, which makes the decisions reversible for the approximate changes. One last decision on the
 * total error then makes the whole exact. Warm-up adds nodes until that nearly always passes.
 */
final class InterceptUpdate implements TermUpdate {
    /** The share of proposals that are random walks, which leave the tails where a Newton step always fails. */
    private static final double WALK_SHARE = 0.1;

    private static final double WALK_VARIANCE = 4;
    private static final ClenshawCurtis[] RULES = IntStream.of(1, 2, 4, 6, 8, 12, 16, 24)
            .mapToObj(ClenshawCurtis::new)
            .toArray(ClenshawCurtis[]::new);
    private static final double TOLERATED_ERROR = 0.3;
    // Together they settle where one error in 25 is past the tolerance.
    private static final double RULE_UP = 0.48;
    private static final double RULE_DOWN = 0.02;

    private final Likelihood likelihood;
    private final Randomness random;
    private final int grouping;
    private final GroupDesign groups;
    private final double walkShare;
    private final double[] score;
    private final double[] weight;
    private final double[] firstCurvature;
    private final double[] step;
    private final boolean[] walks;
    /** Each group's mean score along its step. */
    private final double[] meanScore;
    /** Each group's log acceptance ratio, but for the likelihood. */
    private final double[] logRatio;

    private final double[] candidate;
    /** A position among the rules, whose whole part counts. */
    private double rule = 1;

    InterceptUpdate(ChainContext context, int grouping) {
        this.grouping = grouping;
        likelihood = context.likelihood();
        random = context.random();
        groups = context.design().groups().get(grouping);
        walkShare = context.design().family().isQuadratic() ? 0 : WALK_SHARE;
        int count = groups.count();
        score = new double[count];
        weight = new double[count];
        firstCurvature = new double[count];
        step = new double[count];
        walks = new boolean[count];
        meanScore = new double[count];
        logRatio = new double[count];
        candidate = new double[count];
    }

    @Override
    public void update(Parameters point, boolean adapting) {
        double[] intercepts = point.intercepts[grouping];
        double precision = 1 / point.dispersion();
        double priorPrecision = 1 / (point.groupSd[grouping] * point.groupSd[grouping]);
        ClenshawCurtis quadrature = RULES[(int) rule];
        Arrays.fill(meanScore, 0);
        for (int j = 0; j < quadrature.nodes.length; j++) {
            for (int g = 0; g < candidate.length; g++) {
                candidate[g] = j == 0 ? intercepts[g] : intercepts[g] + quadrature.nodes[j] * step[g];
            }
            likelihood.tryIntercepts(grouping, candidate);
            groups.sum(likelihood.residual(), score);
            SmallVectors.addScaled(quadrature.weights[j], score, meanScore);
            if (j == 0) {
                propose(intercepts, precision, priorPrecision);
            }
        }
        addReturn(precision, priorPrecision);
        double approximateChange = 0;
        for (int g = 0; g < candidate.length; g++) {
            double change = precision * meanScore[g] * step[g];
            if (random.accepts(change + logRatio[g])) {
                approximateChange += change;
            } else {
                candidate[g] = intercepts[g];
            }
        }
        double error =
                precision * (likelihood.tryIntercepts(grouping, candidate) - likelihood.value()) - approximateChange;
        if (random.accepts(error)) {
            SmallVectors.copy(candidate, intercepts);
            likelihood.accept();
        }
        if (adapting) {
            rule += Math.abs(error) < TOLERATED_ERROR ? -RULE_DOWN : RULE_UP;
            rule = Math.max(0, Math.min(RULES.length - 1, rule));
        }
    }

    /** Draws the steps from the scores and weights of the last pass. */
    private void propose(double[] from, double precision, double priorPrecision) {
        groups.sum(likelihood.weight(), weight);
        for (int g = 0; g < from.length; g++) {
            double curvature = precision * weight[g] + priorPrecision;
            double noise = random.normal();
            walks[g] = walkShare > 0 && random.uniform() < walkShare;
            step[g] = walks[g]
                    ? noise * Math.sqrt(WALK_VARIANCE / curvature)
                    : (precision * score[g] - priorPrecision * from[g]) / curvature + noise / Math.sqrt(curvature);
            logRatio[g] = 0.5 * noise * noise - priorPrecision * step[g] * (from[g] + 0.5 * step[g]);
            firstCurvature[g] = curvature;
        }
    }

    /** Adds the density of proposing the way back from the candidate, at which the last pass was made. */
    private void addReturn(double precision, double priorPrecision) {
        groups.sum(likelihood.weight(), weight);
        for (int g = 0; g < candidate.length; g++) {
            double curvature = precision * weight[g] + priorPrecision;
            double miss =
                    walks[g] ? step[g] : step[g] + (precision * score[g] - priorPrecision * candidate[g]) / curvature;
            logRatio[g] -= 0.5 * curvature * miss * miss / (walks[g] ? WALK_VARIANCE : 1);
            if (curvature != firstCurvature[g]) {
                logRatio[g] += 0.5 * Math.log(curvature / firstCurvature[g]);
            }
        }
    }

    @Override
    public void sync(StateCodec codec) {
        rule = codec.sync(rule);
    }
}

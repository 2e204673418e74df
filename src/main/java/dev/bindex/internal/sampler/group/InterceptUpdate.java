package dev.bindex.internal.sampler.group;

import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.random.ShortStep;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.Parameters;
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
final class InterceptUpdate implements Move {
    private static final ClenshawCurtis[] RULES = IntStream.of(1, 2, 4, 6, 8, 12, 16, 24)
            .mapToObj(ClenshawCurtis::new)
            .toArray(ClenshawCurtis[]::new);

    /** The mean distance between the nodes, as a share of the step. */
    private static final StepSize.Range NODE_SPACING = new StepSize.Range(0.5, 0.93, 1);

    private final Likelihood likelihood;
    private final Randomness random;
    private final int grouping;
    private final GroupDesign groups;
    private final Acceptance each;
    private final StepSize spacing;
    private final double[] score;
    private final double[] weight;
    private final double[] firstCurvature;
    private final double[] step;
    /** Each group's mean score along its step. */
    private final double[] meanScore;
    /** Each group's log acceptance ratio, but for the likelihood. */
    private final double[] logRatio;

    private final double[] candidate;

    InterceptUpdate(ChainContext context, int grouping, Ledger ledger) {
        this.grouping = grouping;
        likelihood = context.likelihood();
        random = context.random();
        groups = context.design().groups().get(grouping);
        each = ledger.acceptance(GroupMoves.name(grouping, "intercept"));
        spacing = ledger.stepSize(GroupMoves.name(grouping, "quadrature"), NODE_SPACING);
        int count = groups.count();
        score = new double[count];
        weight = new double[count];
        firstCurvature = new double[count];
        step = new double[count];
        meanScore = new double[count];
        logRatio = new double[count];
        candidate = new double[count];
    }

    @Override
    public void run(Parameters point) {
        double[] intercepts = point.intercepts[grouping];
        double precision = 1 / point.dispersion();
        double priorPrecision = 1 / (point.groupSd[grouping] * point.groupSd[grouping]);
        ClenshawCurtis quadrature = quadrature();
        double reach = ShortStep.factor(random);
        Arrays.fill(meanScore, 0);
        for (int j = 0; j < quadrature.nodes.length; j++) {
            for (int g = 0; g < candidate.length; g++) {
                candidate[g] = j == 0 ? intercepts[g] : intercepts[g] + quadrature.nodes[j] * step[g];
            }
            likelihood.tryIntercepts(grouping, candidate);
            groups.sum(likelihood.residual(), score);
            SmallVectors.addScaled(quadrature.weights[j], score, meanScore);
            if (j == 0) {
                propose(intercepts, reach, precision, priorPrecision);
            }
        }
        addReturn(reach, precision, priorPrecision);
        double approximateChange = 0;
        for (int g = 0; g < candidate.length; g++) {
            double change = precision * meanScore[g] * step[g];
            if (each.accepts(change + logRatio[g])) {
                approximateChange += change;
            } else {
                candidate[g] = intercepts[g];
            }
        }
        double error =
                precision * (likelihood.tryIntercepts(grouping, candidate) - likelihood.value()) - approximateChange;
        if (spacing.acceptance().accepts(error)) {
            SmallVectors.copy(candidate, intercepts);
            likelihood.accept();
        }
    }

    /** The rule with the fewest nodes that are about as close as the tuned spacing. */
    private ClenshawCurtis quadrature() {
        int rule = 0;
        while (rule < RULES.length - 1 && RULES[rule].nodes.length - 0.5 < 1 / spacing.value()) {
            rule++;
        }
        return RULES[rule];
    }

    /** Draws the steps from the scores and weights of the last pass. Each goes this share of the way of a Newton step. */
    private void propose(double[] from, double reach, double precision, double priorPrecision) {
        groups.sumWeights(likelihood.weight(), weight);
        for (int g = 0; g < from.length; g++) {
            double curvature = precision * weight[g] + priorPrecision;
            double noise = random.normal();
            step[g] = reach * (precision * score[g] - priorPrecision * from[g]) / curvature
                    + noise * Math.sqrt(reach * (2 - reach) / curvature);
            logRatio[g] = 0.5 * noise * noise - priorPrecision * step[g] * (from[g] + 0.5 * step[g]);
            firstCurvature[g] = curvature;
        }
    }

    /** Adds the density of proposing the way back from the candidate, at which the last pass was made. */
    private void addReturn(double reach, double precision, double priorPrecision) {
        groups.sumWeights(likelihood.weight(), weight);
        for (int g = 0; g < candidate.length; g++) {
            double curvature = precision * weight[g] + priorPrecision;
            double miss = step[g] + reach * (precision * score[g] - priorPrecision * candidate[g]) / curvature;
            logRatio[g] -= 0.5 * curvature * miss * miss / (reach * (2 - reach));
            if (curvature != firstCurvature[g]) {
                logRatio[g] += 0.5 * Math.log(curvature / firstCurvature[g]);
            }
        }
    }
}

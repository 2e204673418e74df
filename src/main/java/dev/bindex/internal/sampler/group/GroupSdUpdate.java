package dev.bindex.internal.sampler.group;

import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.GroupPrior;
import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Updates the sd of one grouping's intercepts in two parameterisations (Yu and Meng 2011). The centred step holds the
 * intercepts, which is good where the data fix them. The non-centred step holds their standardised residuals from their
 * conditional distribution under the surrogate. For normal errors that is as if they were integrated out.
 */
final class GroupSdUpdate implements Move {
    private static final int NON_CENTRED_STEPS = 2;
    /** A running product gives way to its logarithm outside this factor of 1. */
    private static final double PRODUCT_RANGE = 1e100;

    private final Likelihood likelihood;
    private final Randomness random;
    private final int grouping;
    private final GroupDesign groups;
    private final ContinuousSampler chiSquared;
    private final Acceptance centred;
    private final StepSize stepSize;
    private final double[] groupWeight;
    private final double[] groupResponse;
    /** Each group's weighted working residual, with its own intercept left out of the fit. */
    private final double[] residual;

    private final double[] candidate;
    private final double[] rows = new double[RowMatrix.CHUNK];
    private final double[][] weight;

    GroupSdUpdate(ChainContext context, int grouping, Surrogate surrogate, Ledger ledger) {
        this.grouping = grouping;
        likelihood = context.likelihood();
        random = context.random();
        groups = context.design().groups().get(grouping);
        int count = groups.count();
        chiSquared = random.chiSquared(count - 1);
        centred = ledger.acceptance(GroupMoves.name(grouping, "centred_sd"));
        stepSize = ledger.stepSize(GroupMoves.name(grouping, "noncentred_sd"), sdStep(count));
        groupWeight = new double[count];
        groupResponse = new double[count];
        residual = new double[count];
        candidate = new double[count];
        weight = surrogate.weight();
        groups.sum(weight, groupWeight);
        groups.sum(surrogate.response(), groupResponse);
    }

    /** For a random walk on the sd of this many intercepts. */
    static StepSize.Range sdStep(int count) {
        return new StepSize.Range(2 / Math.sqrt(count), 0.44, 10);
    }

    @Override
    public void run(Parameters point) {
        double[] intercepts = point.intercepts[grouping];
        // The proposal is the conditional under a flat prior.
        double sd = Math.sqrt(SmallVectors.dot(intercepts, intercepts) / chiSquared.sample());
        if (sd > 0 && centred.accepts(GroupPrior.logDensity(sd) - GroupPrior.logDensity(point.groupSd[grouping]))) {
            point.groupSd[grouping] = sd;
        }
        findResiduals(intercepts);
        for (int step = 0; step < NON_CENTRED_STEPS; step++) {
            moveWithIntercepts(Math.abs(point.groupSd[grouping] + stepSize.value() * random.normal()), point);
        }
    }

    private void findResiduals(double[] intercepts) {
        Arrays.fill(residual, 0);
        for (int chunk = 0; chunk < weight.length; chunk++) {
            groups.addProducts(chunk, weight[chunk], likelihood.linearPredictor(chunk, rows), residual);
        }
        for (int g = 0; g < residual.length; g++) {
            residual[g] = groupResponse[g] - residual[g] + groupWeight[g] * intercepts[g];
        }
    }

    private void moveWithIntercepts(double sd, Parameters point) {
        double[] intercepts = point.intercepts[grouping];
        double oldSd = point.groupSd[grouping];
        double phi = point.dispersion();
        double oldLambda = phi / (oldSd * oldSd);
        double lambda = phi / (sd * sd);
        double logJacobian = 0;
        double product = 1;
        for (int g = 0; g < candidate.length; g++) {
            double oldPrecision = groupWeight[g] + oldLambda;
            double variance = 1 / (groupWeight[g] + lambda);
            double stretch = Math.sqrt(oldPrecision * variance);
            candidate[g] = residual[g] * variance + stretch * (intercepts[g] - residual[g] / oldPrecision);
            product *= stretch;
            if (product > PRODUCT_RANGE || product < 1 / PRODUCT_RANGE) {
                logJacobian += Math.log(product);
                product = 1;
            }
        }
        double logRatio = (likelihood.tryIntercepts(grouping, candidate) - likelihood.value()) / phi
                + logPrior(candidate, sd)
                - logPrior(intercepts, oldSd)
                + logJacobian
                + Math.log(product);
        if (stepSize.acceptance().accepts(logRatio)) {
            SmallVectors.copy(candidate, intercepts);
            point.groupSd[grouping] = sd;
            likelihood.accept();
        }
    }

    private static double logPrior(double[] intercepts, double sd) {
        return GroupPrior.logDensity(sd)
                - intercepts.length * Math.log(sd)
                - SmallVectors.dot(intercepts, intercepts) / (2 * sd * sd);
    }
}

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
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Updates the sd of one grouping's intercepts in two parameterisations (Yu and Meng 2011). The centred step holds the
 * intercepts, which is good where the data fix them. The non-centred step holds their standardised residuals from their
 * conditional distribution under the surrogate. For normal errors that is as if they were integrated out. The
 * groups' effects in all the arms' contrasts share one sd, so that no arm is special, and move together.
 */
final class GroupSdUpdate implements Move {
    private static final int NON_CENTRED_STEPS = 2;
    /** A running product gives way to its logarithm outside this factor of 1. */
    private static final double PRODUCT_RANGE = 1e100;

    private final Likelihood likelihood;
    private final Randomness random;
    private final Part[] parts;
    private final ContinuousSampler chiSquared;
    private final Acceptance centred;
    private final StepSize stepSize;
    private final double[] rows = new double[RowMatrix.CHUNK];
    private final double[] minusValues;
    private final double[][] weight;

    /** One of the groupings that share the sd. */
    private static final class Part {
        final int grouping;
        final GroupDesign groups;
        final double[] groupWeight;
        final double[] groupResponse;

        /** Each group's weighted working residual, with all that shares the sd left out of the fit. */
        final double[] residual;

        final double[] candidate;

        Part(int grouping, GroupDesign groups, Surrogate surrogate) {
            this.grouping = grouping;
            this.groups = groups;
            groupWeight = new double[groups.count()];
            groupResponse = new double[groups.count()];
            residual = new double[groups.count()];
            candidate = new double[groups.count()];
            groups.sumWeights(surrogate.weight(), groupWeight);
            groups.sum(surrogate.response(), groupResponse);
        }
    }

    /** For the groupings from the first up to, and without, the end. They must have the same groups. */
    GroupSdUpdate(ChainContext context, int first, int end, Surrogate surrogate, Ledger ledger) {
        likelihood = context.likelihood();
        random = context.random();
        parts = IntStream.range(first, end)
                .mapToObj(k -> new Part(k, context.design().groups().get(k), surrogate))
                .toArray(Part[]::new);
        minusValues = new double[parts[0].groups.count()];
        int count = parts.length * minusValues.length;
        chiSquared = random.chiSquared(count - 1);
        centred = ledger.acceptance(GroupMoves.name(first, "centred_sd"));
        stepSize = ledger.stepSize(GroupMoves.name(first, "noncentred_sd"), sdStep(count));
        weight = surrogate.weight();
    }

    /** For a random walk on the sd of this many intercepts. */
    static StepSize.Range sdStep(int count) {
        return new StepSize.Range(2 / Math.sqrt(count), 0.44, 10);
    }

    @Override
    public void run(Parameters point) {
        double squares = 0;
        for (Part part : parts) {
            squares += SmallVectors.dot(point.intercepts[part.grouping], point.intercepts[part.grouping]);
        }
        // The proposal is the conditional under a flat prior.
        double sd = Math.sqrt(squares / chiSquared.sample());
        if (sd > 0 && centred.accepts(GroupPrior.logDensity(sd) - GroupPrior.logDensity(sdIn(point)))) {
            setSd(point, sd);
        }
        for (Part part : parts) {
            findResiduals(part, point);
        }
        for (int step = 0; step < NON_CENTRED_STEPS; step++) {
            moveWithIntercepts(Math.abs(sdIn(point) + stepSize.value() * random.normal()), point);
        }
    }

    private double sdIn(Parameters point) {
        return point.groupSd[parts[0].grouping];
    }

    private void setSd(Parameters point, double sd) {
        Arrays.fill(point.groupSd, parts[0].grouping, parts[0].grouping + parts.length, sd);
    }

    private void findResiduals(Part part, Parameters point) {
        Arrays.fill(part.residual, 0);
        for (int chunk = 0; chunk < weight.length; chunk++) {
            double[] fitted = likelihood.linearPredictor(chunk, rows);
            for (Part other : parts) {
                if (other.grouping != part.grouping) {
                    SmallVectors.copy(point.intercepts[other.grouping], minusValues);
                    SmallVectors.scale(-1, minusValues);
                    other.groups.spread(chunk, minusValues, fitted, rows);
                    fitted = rows;
                }
            }
            part.groups.addProducts(chunk, weight[chunk], fitted, part.residual);
        }
        double[] intercepts = point.intercepts[part.grouping];
        for (int g = 0; g < intercepts.length; g++) {
            part.residual[g] = part.groupResponse[g] - part.residual[g] + part.groupWeight[g] * intercepts[g];
        }
    }

    private void moveWithIntercepts(double sd, Parameters point) {
        double oldSd = sdIn(point);
        double phi = point.dispersion();
        double logRatio = GroupPrior.logDensity(sd) - GroupPrior.logDensity(oldSd);
        for (Part part : parts) {
            double[] intercepts = point.intercepts[part.grouping];
            logRatio += carry(part, intercepts, phi / (oldSd * oldSd), phi / (sd * sd))
                    + logPrior(part.candidate, sd)
                    - logPrior(intercepts, oldSd);
        }
        likelihood.startCandidate();
        for (Part part : parts) {
            likelihood.moveIntercepts(part.grouping, part.candidate);
        }
        logRatio += (likelihood.evaluateCandidate() - likelihood.value()) / phi;
        if (stepSize.acceptance().accepts(logRatio)) {
            for (Part part : parts) {
                SmallVectors.copy(part.candidate, point.intercepts[part.grouping]);
            }
            setSd(point, sd);
            likelihood.accept();
        }
    }

    /** Writes the candidates that keep their places under another prior precision, and returns the log Jacobian. */
    private static double carry(Part part, double[] intercepts, double oldLambda, double lambda) {
        double logJacobian = 0;
        double product = 1;
        for (int g = 0; g < intercepts.length; g++) {
            double oldPrecision = part.groupWeight[g] + oldLambda;
            double variance = 1 / (part.groupWeight[g] + lambda);
            double stretch = Math.sqrt(oldPrecision * variance);
            part.candidate[g] =
                    part.residual[g] * variance + stretch * (intercepts[g] - part.residual[g] / oldPrecision);
            product *= stretch;
            if (product > PRODUCT_RANGE || product < 1 / PRODUCT_RANGE) {
                logJacobian += Math.log(product);
                product = 1;
            }
        }
        return logJacobian + Math.log(product);
    }

    private static double logPrior(double[] intercepts, double sd) {
        return -intercepts.length * Math.log(sd) - SmallVectors.dot(intercepts, intercepts) / (2 * sd * sd);
    }
}

package dev.bindex.internal.sampler.group;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import java.util.Arrays;

/**
 * Moves the contrast's level while one grouping's intercepts absorb it, by a Newton proposal. Where clusters were
 * randomised whole, the level is the part of the contrast that their intercepts confound.
 */
final class LevelUpdate implements TermUpdate {
    /** If the intercepts leave the level more than this share of its information, the index's own update is enough. */
    private static final double UNCONFOUNDED = 0.8;
    /** Now and then a short step frees a chain from a tail, where a full one always fails. */
    private static final double SHORT_STEP_SHARE = 0.1;

    private static final double SHORT_STEP = 0.15;
    private static final double PRIOR_PRECISION = 1 / (CurvePrior.LEVEL_SD * CurvePrior.LEVEL_SD);

    private final Likelihood likelihood;
    private final Randomness random;
    private final Absorption absorption;
    private final AbsorbedIndexUpdate leading;
    private final double[][] arm;
    private final double[] armSums;
    private final IndexParameters candidate;
    private double wholeInformation;
    private boolean confounded;

    LevelUpdate(ChainContext context, Absorption absorption, AbsorbedIndexUpdate leading) {
        this.leading = leading;
        this.absorption = absorption;
        likelihood = context.likelihood();
        random = context.random();
        arm = context.design().arm();
        armSums = new double[absorption.groups().count()];
        candidate = new Parameters(context.design()).leading();
    }

    @Override
    public void use(Surrogate surrogate) {
        Arrays.fill(armSums, 0);
        wholeInformation = 0;
        for (int chunk = 0; chunk < arm.length; chunk++) {
            double[] weight = surrogate.weight()[chunk];
            absorption.groups().addProducts(chunk, weight, arm[chunk], armSums);
            for (int i = 0; i < weight.length; i++) {
                wholeInformation += weight[i] * arm[chunk][i] * arm[chunk][i];
            }
        }
        confounded = information(absorption.lambda(surrogate)) < UNCONFOUNDED * wholeInformation;
    }

    private double information(double lambda) {
        double[] groupWeight = absorption.groupWeight();
        double information = wholeInformation;
        for (int g = 0; g < armSums.length; g++) {
            information -= armSums[g] * armSums[g] / (groupWeight[g] + lambda);
        }
        return Math.max(0, information);
    }

    @Override
    public void update(Parameters point, boolean adapting) {
        if (!confounded || leading.isAbsorbedBy(absorption)) {
            return;
        }
        double phi = point.dispersion();
        double precision = information(absorption.lambda(point)) / phi + PRIOR_PRECISION;
        double reach = random.uniform() < SHORT_STEP_SHARE ? SHORT_STEP : 1;
        double variance = reach * (2 - reach) / precision;
        candidate.set(point.leading());
        likelihood.absorbInto(absorption, point);
        double before = logDensity(point);
        double forward = reach * gradient(phi) / precision;
        double step = forward + Math.sqrt(variance) * random.normal();
        for (int j = 0; j < candidate.gamma.length; j++) {
            candidate.gamma[j] += step;
        }
        double after = logDensity(point);
        double back = step + reach * gradient(phi) / precision;
        if (random.accepts(after - before + ((step - forward) * (step - forward) - back * back) / (2 * variance))) {
            point.leading().set(candidate);
            likelihood.accept();
        }
        likelihood.stopAbsorbing(point);
    }

    private double level() {
        return SmallVectors.sum(candidate.gamma) / candidate.gamma.length;
    }

    private double logDensity(Parameters point) {
        return likelihood.tryMainAndLeading(point.m, candidate) / point.dispersion()
                - 0.5 * PRIOR_PRECISION * level() * level();
    }

    /** At the candidate that was last evaluated. */
    private double gradient(double phi) {
        double score = 0;
        for (int chunk = 0; chunk < arm.length; chunk++) {
            score += SmallVectors.dot(arm[chunk], likelihood.residual()[chunk]);
        }
        return score / phi - PRIOR_PRECISION * level();
    }
}

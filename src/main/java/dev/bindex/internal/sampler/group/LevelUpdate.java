package dev.bindex.internal.sampler.group;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.random.ShortStep;
import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import java.util.Optional;

/**
 * Moves a contrast's level by a Newton proposal, while one grouping's intercepts absorb it. Where clusters were randomised
 * whole, the level is the part of the contrast that their intercepts confound.
 */
final class LevelUpdate implements Move {
    /** If the intercepts leave the level more than this share of its information, the term's own move is enough. */
    private static final double UNCONFOUNDED = 0.8;

    private static final double PRIOR_PRECISION = 1 / (CurvePrior.LEVEL_SD * CurvePrior.LEVEL_SD);

    private final Likelihood likelihood;
    private final Randomness random;
    private final ChainTerm term;
    private final int curve;
    private final Absorption absorption;
    private final Information information;
    private final Acceptance acceptance;
    private final IndexParameters candidate;

    /** The surrogate's information on the level given the intercepts, and each group's sum of weight times multiplier. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Information(double whole, double[] groupSums) {
        /** What is left of it when the intercepts are integrated out. */
        double left(double[] groupWeight, double lambda) {
            double left = whole;
            for (int g = 0; g < groupSums.length; g++) {
                left -= groupSums[g] * groupSums[g] / (groupWeight[g] + lambda);
            }
            return Math.max(0, left);
        }
    }

    private LevelUpdate(
            ChainContext context,
            ChainTerm term,
            int curve,
            Absorption absorption,
            Information information,
            Acceptance acceptance) {
        this.term = term;
        this.curve = curve;
        this.absorption = absorption;
        this.information = information;
        this.acceptance = acceptance;
        likelihood = context.likelihood();
        random = context.random();
        candidate = term.newParameters();
    }

    /** The move for one curve of a leading term, if these intercepts confound its level. */
    static Optional<Move> ifConfounded(
            ChainContext context,
            ChainTerm term,
            int curve,
            Absorption absorption,
            Surrogate surrogate,
            Ledger ledger,
            String name) {
        double[][] multiplier = term.design().multipliers().of(curve);
        double[] sums = new double[absorption.groups().count()];
        double whole = 0;
        for (int chunk = 0; chunk < multiplier.length; chunk++) {
            double[] weight = surrogate.weight()[chunk];
            absorption.groups().addProducts(chunk, weight, multiplier[chunk], sums);
            for (int i = 0; i < weight.length; i++) {
                whole += weight[i] * multiplier[chunk][i] * multiplier[chunk][i];
            }
        }
        Information information = new Information(whole, sums);
        return information.left(absorption.groupWeight(), absorption.lambda(surrogate)) < UNCONFOUNDED * whole
                ? Optional.of(new LevelUpdate(context, term, curve, absorption, information, ledger.acceptance(name)))
                : Optional.empty();
    }

    @Override
    public void run(Parameters point) {
        double phi = point.dispersion();
        double precision = information.left(absorption.groupWeight(), absorption.lambda(point)) / phi + PRIOR_PRECISION;
        double reach = ShortStep.factor(random);
        double variance = reach * (2 - reach) / precision;
        candidate.set(term.in(point));
        double before = logDensity(point);
        double forward = reach * gradient(phi) / precision;
        double step = forward + Math.sqrt(variance) * random.normal();
        term.curvePrior().addLevel(step, candidate.gamma, curve);
        double after = logDensity(point);
        double back = step + reach * gradient(phi) / precision;
        if (acceptance.accepts(after - before + ((step - forward) * (step - forward) - back * back) / (2 * variance))) {
            term.in(point).set(candidate);
            likelihood.accept();
        }
    }

    private double level() {
        return term.curvePrior().level(candidate.gamma, curve);
    }

    private double logDensity(Parameters point) {
        return likelihood.tryMainAndTerm(point.m, term.position(), candidate) / point.dispersion()
                - 0.5 * PRIOR_PRECISION * level() * level();
    }

    /** At the candidate that was last evaluated. */
    private double gradient(double phi) {
        double[][] multiplier = term.design().multipliers().of(curve);
        double score = 0;
        for (int chunk = 0; chunk < multiplier.length; chunk++) {
            score += SmallVectors.dot(multiplier[chunk], likelihood.residual()[chunk]);
        }
        return score / phi - PRIOR_PRECISION * level();
    }
}

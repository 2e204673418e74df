package dev.bindex.internal.sampler.index;

import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.curve.CurveConditional;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.proposal.WalkRecord;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import org.jspecify.annotations.Nullable;

/**
 * The joint update of beta, tau and gamma, by a surrogate transition (Liu 2001), also called delayed acceptance. A walk
 * and a draw of gamma that are together reversible for the surrogate posterior form the proposal. Accepting it on the
 * change in (true / surrogate likelihood) makes the update exact, for one pass of the true likelihood however long the
 * walk.
 */
public final class CurveStep {
    /** A step of a walk is this many moves of beta, and then the moves of tau. */
    private static final int DIRECTION_MOVES = 2;

    private final int term;
    private final Likelihood likelihood;
    private final Randomness random;
    private final MarginalWalk walk;
    private final CurveConditional conditional;
    private final Correction correction;
    private final double[] noise;

    /** The log acceptance ratio, from the changes in the true and the surrogate log likelihood. */
    @FunctionalInterface
    public interface Correction {
        Correction EXACT = (trueChange, surrogateChange) -> trueChange - surrogateChange;

        double logRatio(double trueChange, double surrogateChange);
    }

    CurveStep(ChainContext context, int term, MarginalWalk walk, Correction correction) {
        this.term = term;
        this.walk = walk;
        this.correction = correction;
        likelihood = context.likelihood();
        random = context.random();
        conditional = new CurveConditional(context.design().basis());
        noise = new double[walk.at.gamma.length];
    }

    /**
     * Proposes and decides. The surrogate must have been refreshed since m last moved.
     *
     * @param steps the length of the walk
     * @param stepScale 1 draws gamma afresh; less keeps part of its noise and shortens every step, for a poor surrogate
     * @param record where warm-up gathers the walk, or null to leave the steps untuned
     */
    public boolean run(
            Parameters all, CurveSurrogate surrogate, int steps, double stepScale, @Nullable WalkRecord record) {
        IndexParameters point = all.indices[term];
        walk.startAt(point, all.dispersion(), surrogate);
        double surrogateBefore = walk.statistics().logLikelihood(point.gamma);
        if (!drawNoise(point, stepScale)) {
            return false;
        }
        boolean adapting = record != null;
        walk.moveScales(stepScale, adapting);
        for (int step = 0; step < steps; step++) {
            for (int move = 0; move < DIRECTION_MOVES && point.beta.length > 1; move++) {
                walk.moveDirection(surrogate, stepScale, adapting);
            }
            walk.moveScales(stepScale, adapting);
            if (record != null) {
                record.visit(walk.at);
            }
        }
        if (record != null) {
            record.walked(point, walk.at);
        }
        IndexParameters proposed = walk.at;
        if (!conditional.set(walk.statistics(), proposed.tau1, proposed.tau2)) {
            return false;
        }
        conditional.colour(noise, proposed.gamma);
        double trueChange =
                (likelihood.tryIndex(term, proposed.beta, proposed.gamma) - likelihood.value()) / all.dispersion();
        double surrogateChange = walk.statistics().logLikelihood(proposed.gamma) - surrogateBefore;
        boolean accepted = random.accepts(correction.logRatio(trueChange, surrogateChange));
        if (accepted) {
            point.set(proposed);
            likelihood.accept();
        }
        return accepted;
    }

    /** Under the surrogate, gamma's whitened noise is standard normal whatever beta and tau are. */
    private boolean drawNoise(IndexParameters point, double stepScale) {
        if (stepScale == 1) {
            random.fillNormal(noise);
            return true;
        }
        if (!conditional.set(walk.statistics(), point.tau1, point.tau2)) {
            return false;
        }
        conditional.whiten(point.gamma, noise);
        double kept = Math.sqrt(1 - stepScale * stepScale);
        for (int j = 0; j < noise.length; j++) {
            noise[j] = kept * noise[j] + stepScale * random.normal();
        }
        return true;
    }
}

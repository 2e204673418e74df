package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.state.Parameters;
import org.jspecify.annotations.Nullable;

/**
 * The joint update of beta, tau and gamma. A walk and a draw of gamma that are together reversible for the surrogate
 * posterior form the proposal. Accepting it on the change in (true / surrogate likelihood) makes the update exact,
 * for one pass with exp however long the walk.
 */
public final class CurveStep {
    /** Steps on beta between steps on tau. */
    static final int STRIDE = 2;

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

    CurveStep(ChainContext context, MarginalWalk walk, Correction correction) {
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
     * @param strides the length of the walk
     * @param boldness 1 draws gamma afresh; less keeps part of its noise and shortens every step, for a poor surrogate
     * @param record where warm-up gathers the walk, or null to leave the steps untuned
     */
    public boolean run(
            Parameters point, Surrogate surrogate, int strides, double boldness, @Nullable WalkRecord record) {
        walk.startAt(point, surrogate);
        double surrogateBefore = walk.products().logLikelihood(point.gamma);
        if (!drawNoise(point, boldness)) {
            return false;
        }
        boolean adapting = record != null;
        walk.moveScales(boldness, adapting);
        for (int stride = 0; stride < strides; stride++) {
            for (int step = 0; step < STRIDE && point.beta.length > 1; step++) {
                walk.moveDirection(surrogate, boldness, adapting);
            }
            walk.moveScales(boldness, adapting);
            if (record != null) {
                record.visit(walk.at);
            }
        }
        if (record != null) {
            record.walked(point, walk.at);
        }
        Parameters proposed = walk.at;
        if (!conditional.set(walk.products(), proposed.tau1, proposed.tau2)) {
            return false;
        }
        conditional.colour(noise, proposed.gamma);
        double trueChange = (likelihood.tryContrast(proposed.beta, proposed.gamma) - likelihood.value()) / point.phi;
        double surrogateChange = walk.products().logLikelihood(proposed.gamma) - surrogateBefore;
        boolean accepted = random.accepts(correction.logRatio(trueChange, surrogateChange));
        if (accepted) {
            point.set(proposed);
            likelihood.accept();
        }
        return accepted;
    }

    /** Under the surrogate, gamma's whitened noise is standard normal whatever beta and tau are. */
    private boolean drawNoise(Parameters point, double boldness) {
        if (boldness == 1) {
            random.fillNormal(noise);
            return true;
        }
        if (!conditional.set(walk.products(), point.tau1, point.tau2)) {
            return false;
        }
        conditional.whiten(point.gamma, noise);
        double kept = Math.sqrt(1 - boldness * boldness);
        for (int j = 0; j < noise.length; j++) {
            noise[j] = kept * noise[j] + boldness * random.normal();
        }
        return true;
    }
}

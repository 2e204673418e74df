package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.curve.CurveConditional;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.proposal.WalkRecord;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import org.jspecify.annotations.Nullable;

/**
 * The joint update of beta, tau and gamma, by a surrogate transition (Liu 2001), also called delayed acceptance. A walk
 * and a draw of gamma that are together reversible for the surrogate posterior form the proposal. Accepting it on the
 * change in (true / surrogate likelihood) makes the update exact, for one pass of the true likelihood however long the
 * walk.
 */
public final class CurveStep {
    /** A step of a walk is this many Metropolis moves of beta, or one gradient move, and then the moves of tau. */
    static final int DIRECTION_MOVES = 2;

    /** The correlation of gamma's noise before and after. A negative one (Adler 1981) offsets what the walk leaves behind. */
    private static final double OVERRELAXATION = -0.4;

    /** The share of steps that move the window instead, in a term that has one. */
    private static final double WINDOW_SHARE = 0.25;

    private final int term;
    private final Likelihood likelihood;
    private final Randomness random;
    private final MarginalWalk walk;
    private final CurveConditional conditional;
    private final @Nullable LinearPart linearPart;
    private final boolean windowed;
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
        IndexDesign index = context.design().indexTerms().get(term);
        CurvePrior prior = new CurvePrior(context.design().basis(), index.role());
        conditional = new CurveConditional(prior);
        linearPart = prior.missingAxes() == 0 ? null : new LinearPart(context, index, prior);
        windowed = index.windowed();
        noise = new double[prior.size()];
    }

    /** Brings the surrogate up to date, as it must be whenever another term has moved. */
    public void prepare(Parameters point, CurveSurrogate surrogate) {
        if (linearPart != null) {
            surrogate.statistics(point.indices[term], point.dispersion(), walk.statistics());
            linearPart.start(point.indices[term], walk.statistics());
        }
        surrogate.refresh(linearPart);
    }

    /**
     * Proposes and decides.
     *
     * @param steps the length of the walk
     * @param gradientShare the share of its steps that are gradient moves
     * @param stepScale 1 for a full move; less keeps part of gamma's noise and shortens every step, for a poor surrogate
     * @param record where warm-up gathers the walk, or null to leave the steps untuned
     */
    public boolean run(
            Parameters point,
            CurveSurrogate surrogate,
            int steps,
            double gradientShare,
            double stepScale,
            @Nullable WalkRecord record) {
        IndexParameters current = point.indices[term];
        walk.startAt(current, point.dispersion(), surrogate);
        if (linearPart != null) {
            linearPart.start(current, walk.statistics());
        }
        double surrogateBefore = surrogateLogLikelihood(current);
        if (!drawNoise(current, stepScale)) {
            return false;
        }
        walk.moveScales(stepScale, record != null);
        for (int step = 0; step < steps; step++) {
            step(surrogate, gradientShare, stepScale, record != null);
            if (record != null) {
                record.visit(walk.at);
            }
        }
        IndexParameters proposed = walk.at;
        if (record != null) {
            record.walked(current, proposed);
        }
        if (!conditional.set(walk.statistics(), proposed.tau1, proposed.tau2)) {
            return false;
        }
        conditional.colour(noise, proposed.gamma);

        likelihood.startCandidate();
        double priorChange = linearPart == null ? 0 : linearPart.compensate(point, proposed, walk.statistics());
        likelihood.move(term, proposed);
        double trueChange = (likelihood.evaluateCandidate() - likelihood.value()) / point.dispersion();
        boolean accepted = random.accepts(
                priorChange + correction.logRatio(trueChange, surrogateLogLikelihood(proposed) - surrogateBefore));
        if (accepted) {
            current.set(proposed);
            likelihood.accept();
            if (linearPart != null) {
                linearPart.accept(point);
            }
        }
        return accepted;
    }

    /** Each choice is made afresh, and the moves of tau lie between, so that the whole walk is reversible. */
    private void step(CurveSurrogate surrogate, double gradientShare, double stepScale, boolean adapting) {
        if (windowed && random.uniform() < WINDOW_SHARE) {
            for (int move = 0; move < DIRECTION_MOVES; move++) {
                walk.moveWindow(surrogate, stepScale);
            }
        } else if (gradientShare > 0 && random.uniform() < gradientShare) {
            walk.moveByGradient(surrogate, stepScale, adapting);
        } else {
            for (int move = 0; move < DIRECTION_MOVES && walk.at.beta.length > 1; move++) {
                walk.moveDirection(surrogate, stepScale, adapting);
            }
        }
        walk.moveScales(stepScale, adapting);
    }

    private double surrogateLogLikelihood(IndexParameters at) {
        return walk.statistics().logLikelihood(linearPart == null ? at.gamma : linearPart.residualCurve);
    }

    /** Under the surrogate, gamma's whitened noise is standard normal whatever beta and tau are. */
    private boolean drawNoise(IndexParameters from, double stepScale) {
        if (linearPart != null) {
            // The noise along the missing axes is not kept, so the rest cannot be recovered either.
            random.fillNormal(noise);
            return true;
        }
        if (!conditional.set(walk.statistics(), from.tau1, from.tau2)) {
            return false;
        }
        conditional.whiten(from.gamma, noise);
        double kept = stepScale == 1 ? OVERRELAXATION : Math.sqrt(1 - stepScale * stepScale);
        double fresh = Math.sqrt(1 - kept * kept);
        for (int j = 0; j < noise.length; j++) {
            noise[j] = kept * noise[j] + fresh * random.normal();
        }
        return true;
    }
}

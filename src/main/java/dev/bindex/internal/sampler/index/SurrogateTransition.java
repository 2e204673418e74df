package dev.bindex.internal.sampler.index;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.curve.CurveConditional;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.IndexProposal;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The joint update of an index term's direction, scales and curve, by a surrogate transition (Liu 2001), also called
 * delayed acceptance. The proposal is a walk and then a draw of gamma, which together are reversible for the surrogate
 * posterior. It is accepted on the change in the ratio of the true to the surrogate likelihood. That makes the move exact,
 * for one pass of the true likelihood however long the walk.
 */
public final class SurrogateTransition implements Move {
    /** The correlation of gamma's noise before and after. A negative one (Adler 1981) offsets what rejections repeat. */
    private static final double OVERRELAXATION = -0.4;

    /** The scale of a short transition. */
    private static final StepSize.Range SHORT_SCALE = new StepSize.Range(0.5, 0.5, 0.95);

    /** One kind of step of a walk: this many proposals in a row. It is chosen in proportion to its weight. */
    public record Stride(IndexProposal proposal, int repeats, double weight) {}

    private final ChainTerm term;
    private final Likelihood likelihood;
    private final Randomness random;
    private final MarginalWalk walk;
    private final Stride[] strides;
    private final double[] weights;
    private final int length;
    private final Acceptance correction;
    private final CurveConditional conditional;
    private final @Nullable LinearPart linearPart;
    private final double[] noise;
    private DoubleSupplier heat = () -> 1;
    private double surrogateBefore;

    /** Each walk takes {@code length} strides. Without any, it moves only the scales. */
    public SurrogateTransition(
            ChainContext context, ChainTerm term, MarginalWalk walk, List<Stride> strides, int length, Ledger ledger) {
        this.term = term;
        this.walk = walk;
        this.strides = strides.toArray(Stride[]::new);
        this.length = length;
        weights = strides.stream().mapToDouble(Stride::weight).toArray();
        correction = ledger.acceptance(term.nameOf("correction"));
        likelihood = context.likelihood();
        random = context.random();
        CurvePrior prior = term.curvePrior();
        conditional = new CurveConditional(prior);
        linearPart = prior.missingAxes() == 0 ? null : new LinearPart(context, term);
        noise = new double[prior.size()];
    }

    @Override
    public void run(Parameters point) {
        boolean started = start(point, OVERRELAXATION);
        walk.moveScales();
        for (int step = 0; step < length; step++) {
            // Strides are chosen afresh and lie between moves of the scales, so a walk is as likely as its reverse.
            if (strides.length > 0) {
                Stride stride = pickStride();
                for (int k = 0; k < stride.repeats; k++) {
                    walk.move(stride.proposal);
                }
            }
            walk.moveScales();
        }
        finish(point, started, correction);
    }

    /**
     * The same move with one shortened step for its walk, and with most of gamma's noise kept. Where the surrogate is poor,
     * every full transition may be rejected, but a short enough one passes.
     */
    public Move shortened(Ledger ledger) {
        Acceptance steps = ledger.acceptance(term.nameOf("short_step"));
        StepSize scale = ledger.stepSize(term.nameOf("short_correction"), SHORT_SCALE);
        return point -> {
            boolean started = start(point, Math.sqrt(1 - scale.value() * scale.value()));
            if (strides.length > 0) {
                walk.move(pickStride().proposal, scale.value(), steps);
            }
            finish(point, started, scale.acceptance());
        };
    }

    /** For warm-up alone: aims the move at the prior times the likelihood to the power of 1 over this. */
    public void temper(DoubleSupplier divisor) {
        heat = divisor;
    }

    private double dispersion(Parameters point) {
        return heat.getAsDouble() * point.dispersion();
    }

    private Stride pickStride() {
        return strides[random.pick(weights, SmallVectors.sum(weights))];
    }

    /** Gives the surrogate the other terms as they now are, starts the walk, and draws the noise. Says whether that worked. */
    private boolean start(Parameters point, double noiseCorrelation) {
        IndexParameters from = term.in(point);
        if (linearPart != null) {
            walk.surrogate().statistics(from, dispersion(point), walk.statistics());
            linearPart.start(from, walk.statistics());
        }
        walk.surrogate().refresh(linearPart);
        walk.startAt(from, dispersion(point));
        surrogateBefore = surrogateLogLikelihood(from);
        return drawNoise(from, noiseCorrelation);
    }

    /** Draws gamma where the walk has ended, and decides on the whole. */
    private void finish(Parameters point, boolean started, Acceptance decision) {
        IndexParameters proposed = walk.at;
        if (!started || !conditional.set(walk.statistics(), proposed.tau1, proposed.tau2)) {
            decision.fail();
            return;
        }
        conditional.colour(noise, proposed.gamma);

        likelihood.startCandidate();
        double priorChange = linearPart == null ? 0 : linearPart.compensate(point, proposed, walk.statistics());
        likelihood.move(term.position(), proposed);
        double trueChange = (likelihood.evaluateCandidate() - likelihood.value()) / dispersion(point);
        if (decision.accepts(priorChange + trueChange - (surrogateLogLikelihood(proposed) - surrogateBefore))) {
            term.in(point).set(proposed);
            likelihood.accept();
            if (linearPart != null) {
                linearPart.accept(point);
            }
        }
    }

    /** The walk and its strides, for benchmarks of single steps. */
    public MarginalWalk walk() {
        return walk;
    }

    public List<Stride> strides() {
        return List.of(strides);
    }

    private double surrogateLogLikelihood(IndexParameters at) {
        return walk.statistics().logLikelihood(linearPart == null ? at.gamma : linearPart.residualCurve);
    }

    /** Under the surrogate, gamma's whitened noise is standard normal whatever beta and tau are. Says whether it was found. */
    private boolean drawNoise(IndexParameters from, double correlation) {
        if (linearPart != null) {
            // A curve does not keep its noise along the axes that it lacks, so the rest cannot be recovered either.
            random.fillNormal(noise);
            return true;
        }
        boolean factored = conditional.set(walk.statistics(), from.tau1, from.tau2);
        conditional.whiten(from.gamma, noise);
        double fresh = Math.sqrt(1 - correlation * correlation);
        for (int j = 0; j < noise.length; j++) {
            noise[j] = correlation * noise[j] + fresh * random.normal();
        }
        return factored;
    }
}

package dev.bindex.benchmarks;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.sampler.additive.AdditiveTransition;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.exact.TermTuning;
import dev.bindex.internal.sampler.exact.Tuning;
import dev.bindex.internal.sampler.index.CurveSurrogate;
import dev.bindex.internal.sampler.index.JointTrajectory;
import dev.bindex.internal.sampler.index.MarginalWalk;
import dev.bindex.internal.sampler.index.SurrogateTransition;
import dev.bindex.internal.sampler.index.TermExchange;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.linear.LinearUpdate;
import dev.bindex.internal.sampler.linear.MainScaleUpdate;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.IndexProposal;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.paper.PaperCurveStep;
import dev.bindex.internal.sampler.paper.PaperMainStep;
import dev.bindex.internal.sampler.paper.PaperStart;
import dev.bindex.internal.sampler.paper.PaperSweep;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.study.Doses;
import dev.bindex.internal.study.FollowUpPlan;
import dev.bindex.internal.study.Scenario;
import dev.bindex.model.Additive;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.List;
import java.util.function.Consumer;

/** Each Metropolis and Gibbs step of the two methods, ready to repeat from a warmed-up state. */
public enum Step {
    /** One Metropolis step on beta: the proposal, the pass over the rows and the marginal. */
    EXACT_DIRECTION,
    /** Three Metropolis steps on tau. */
    EXACT_SCALES,
    /** The refresh of the surrogate, a walk of no length, the draw of gamma and the correction. */
    EXACT_CURVE,
    /** The update of m. */
    EXACT_MAIN,
    /** One scoring step on m, and its draw. */
    PAPER_MAIN,
    /** One scoring step on gamma. */
    PAPER_SCORE,
    PAPER_DIRECTION,
    PAPER_CURVE,
    /** The draw of a Gaussian outcome's variance. */
    VARIANCE,
    /** One Hamiltonian trajectory of beta under the surrogate. */
    EXACT_GRADIENT,
    /** A joint trajectory on the true likelihood, in a small, wide trial. */
    EXACT_JOINT,
    /** This and the next five are whole updates of the flexible model, for a Gaussian outcome. */
    FLEXIBLE_LEADING,
    FLEXIBLE_FURTHER,
    FLEXIBLE_PROGNOSTIC,
    FLEXIBLE_EXCHANGE,
    FLEXIBLE_MAIN_SCALE,
    FLEXIBLE_VARIANCES,
    /** This and the next three are the updates of a family's own parameters, each with the pass that follows it. */
    OWN_SURVIVAL,
    OWN_ORDINAL,
    OWN_NEGATIVE_BINOMIAL,
    OWN_STUDENT,
    /** Every term's update for patients with four visits each, whose intercepts absorb the index by its rows' weights. */
    GROUPED_VISITS,
    /** The same within sites, and with the visit in the index, so that they are integrated out at each direction. */
    GROUPED_CHANGING,
    /** A walk round the additive terms of both sides, and its correction, for a binary outcome. */
    ADDITIVE,
    /** Every term's update where 20 sites each have an effect of their own. */
    GROUPED_EFFECTS,

    /** The update of the baseline hazards of four strata, with late entry and competing events. */
    STRATIFIED_HAZARDS,

    /** A pass of the likelihood at other main effects, with its gradient: fused in single precision, on the vector kernels. */
    PASS_SINGLE,
    /** The same in double precision, as a trial with little noise or large counts has it. */
    PASS_DOUBLE,
    /** A whole sweep of a binary trial with three arms. */
    THREE_ARMS;

    /** Enough to leave the start, since a step's cost hardly depends on its tuning. */
    private static final int SHORT_WARMUP = 120;

    private static final double LEAST_GRADIENT_SHARE = 0.03;

    private static final String OWN = "OWN_";

    Runnable prepare(Kernels kernels) {
        if (this == EXACT_JOINT) {
            return joint(kernels);
        }
        if (this == THREE_ARMS) {
            Trial trial = Workload.SCENARIO
                    .simulate(Family.BINOMIAL, FollowUpPlan.USUAL, new Doses(3), 1, 1, 0)
                    .trial();
            Samplers samplers = briefly(trial, Family.BINOMIAL, Extensions.NONE, kernels);
            ExactSweep sweep = warmedUp(samplers, samplers.context(0));
            Move all = Move.inTurn(sweep.plan().moves());
            return () -> all.run(sweep.point());
        }
        if (name().startsWith("GROUPED")) {
            Samplers samplers = briefly(
                    this == GROUPED_EFFECTS ? Workload.sites() : Workload.visits(this == GROUPED_CHANGING),
                    Family.GAUSSIAN,
                    Extensions.NONE,
                    kernels);
            ExactSweep sweep = warmedUp(samplers, samplers.context(0));
            // The last move draws the variance.
            List<Move> moves = sweep.plan().moves();
            Move terms = Move.inTurn(moves.subList(0, moves.size() - 1));
            return () -> terms.run(sweep.point());
        }
        if (this == ADDITIVE) {
            Samplers samplers = briefly(
                    Workload.trial(Family.BINOMIAL),
                    Family.BINOMIAL,
                    Extensions.NONE.withAdditive(Additive.BOTH),
                    kernels);
            ExactSweep sweep = warmedUp(samplers, samplers.context(0));
            Move walk = moves(sweep, AdditiveTransition.class).get(0);
            return () -> walk.run(sweep.point());
        }
        if (name().startsWith("PASS")) {
            return pass(kernels);
        }
        if (name().startsWith("FLEXIBLE")) {
            return flexible(kernels);
        }
        if (this == STRATIFIED_HAZARDS) {
            return ownParameters(Workload.followUp(), Family.SURVIVAL, kernels);
        }
        if (name().startsWith(OWN)) {
            Family own = Family.valueOf(name().substring(OWN.length()));
            return ownParameters(Workload.trial(own), own, kernels);
        }
        Family family = this == VARIANCE ? Family.GAUSSIAN : Family.BINOMIAL;
        return prepare(Workload.design(family, method()), kernels);
    }

    Runnable prepare(Design design, Kernels kernels) {
        if (this == VARIANCE) {
            return variance(design, kernels);
        }
        return method() == Method.PAPER ? paper(design, kernels) : exact(design, kernels);
    }

    Method method() {
        return name().startsWith("PAPER") ? Method.PAPER : Method.EXACT;
    }

    /** Without an umbrella, which would repeat a step at random, and with gradient moves wherever they can run. */
    private static ExactSweep warmedUp(Samplers samplers, ChainContext context) {
        Consumer<Tuning> regime = tuning -> {
            TermTuning first = tuning.terms().get(0);
            first.umbrellaKnee = Double.POSITIVE_INFINITY;
            first.joint = false;
            first.gradientShare = first.suitsGradients ? Math.max(LEAST_GRADIENT_SHARE, first.gradientShare) : 0;
            tuning.terms().forEach(term -> term.shortTransitions = 0);
        };
        ExactSweep sweep = new ExactSweep(context, samplers.exactStart(), regime, new Ledger(context.random()));
        for (int done = 0; done < context.design().settings().warmup(); done++) {
            sweep.run(done);
        }
        return sweep;
    }

    private static <T extends Move> List<T> moves(ExactSweep sweep, Class<T> kind) {
        return sweep.plan().moves().stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }

    private static Samplers briefly(Trial trial, Family family, Extensions extensions, Kernels kernels) {
        ModelSettings settings = new ModelSettings(
                        family,
                        Method.EXACT,
                        ModelSettings.defaultBasis(Method.EXACT),
                        SHORT_WARMUP,
                        1,
                        0,
                        Prior.defaults(),
                        true)
                .withExtensions(extensions);
        return Samplers.of(Design.of(trial, settings), kernels);
    }

    private static Runnable joint(Kernels kernels) {
        Samplers samplers = briefly(
                new Scenario(80, 30, true, false).simulate(Family.BINOMIAL, 1).trial(),
                Family.BINOMIAL,
                Extensions.NONE,
                kernels);
        ChainContext context = samplers.context(0);
        Parameters point = warmedUp(samplers, context).point();
        context.likelihood().keepRows(true);
        Surrogate surrogate = new Surrogate(context, List.of(point.copy()));
        // A new ledger has the first step size, so the number of leapfrog steps does not depend on warm-up.
        Move trajectory = new JointTrajectory(
                context,
                new ChainTerm(context, 0),
                surrogate,
                new CurveSurrogate(context, 0, surrogate, true),
                new Ledger(context.random()));
        return () -> trajectory.run(point);
    }

    /** Only an accepted exchange takes a pass over the rows, so all are accepted. */
    private static Move exchange(ChainContext context) {
        Ledger lenient = new Ledger(name -> new Acceptance(context.random()) {
            @Override
            public boolean accepts(double logRatio) {
                return count(true);
            }
        });
        return new TermExchange(context, new ChainTerm(context, 0), List.of(new ChainTerm(context, 1)), lenient);
    }

    /** A likelihood is in double precision until warm-up has found single to be enough. */
    private Runnable pass(Kernels kernels) {
        Samplers samplers = briefly(Workload.trial(Family.BINOMIAL), Family.BINOMIAL, Extensions.NONE, kernels);
        ChainContext context = samplers.context(0);
        Parameters point = warmedUp(samplers, context).point();
        Likelihood likelihood = (this == PASS_SINGLE ? context : samplers.context(1)).likelihood();
        likelihood.keepRows(false);
        likelihood.moveTo(point);
        return () -> likelihood.tryMain(point.m);
    }

    private static Runnable ownParameters(Trial trial, Family family, Kernels kernels) {
        Samplers samplers = briefly(trial, family, Extensions.NONE, kernels);
        ChainContext context = samplers.context(0);
        ExactSweep sweep = warmedUp(samplers, context);
        return () -> context.likelihood().family().draw(sweep.point().family, context.likelihood(), false);
    }

    private Runnable flexible(Kernels kernels) {
        Samplers samplers = briefly(
                Workload.trial(Family.GAUSSIAN), Family.GAUSSIAN, new Extensions(2, 1, true, true, List.of()), kernels);
        ChainContext context = samplers.context(0);
        ExactSweep sweep = warmedUp(samplers, context);
        if (this == FLEXIBLE_VARIANCES) {
            return () -> context.likelihood().family().draw(sweep.point().family, context.likelihood(), false);
        }
        Move move =
                switch (this) {
                    case FLEXIBLE_EXCHANGE -> exchange(context);
                    case FLEXIBLE_MAIN_SCALE ->
                        moves(sweep, MainScaleUpdate.class).get(0);
                    default ->
                        moves(sweep, SurrogateTransition.class)
                                .get(List.of(FLEXIBLE_LEADING, FLEXIBLE_FURTHER, FLEXIBLE_PROGNOSTIC)
                                        .indexOf(this));
                };
        return () -> move.run(sweep.point());
    }

    private Runnable exact(Design design, Kernels kernels) {
        Samplers samplers = Samplers.of(design, kernels);
        ChainContext context = samplers.context(0);
        ExactSweep sweep = warmedUp(samplers, context);
        Parameters point = sweep.point();
        SurrogateTransition transition = moves(sweep, SurrogateTransition.class).get(0);
        LinearUpdate linear = moves(sweep, LinearUpdate.class).get(0);
        MarginalWalk walk = transition.walk();
        walk.surrogate().refresh();
        walk.startAt(point.leading(), point.dispersion());
        return switch (this) {
            case EXACT_DIRECTION, EXACT_GRADIENT -> {
                IndexProposal proposal = transition
                        .strides()
                        .get(this == EXACT_DIRECTION ? 0 : 1)
                        .proposal();
                yield () -> walk.move(proposal);
            }
            case EXACT_SCALES -> walk::moveScales;
            case EXACT_CURVE -> {
                Move still =
                        new SurrogateTransition(context, new ChainTerm(context, 0), walk, List.of(), 0, sweep.ledger());
                yield () -> still.run(point);
            }
            default -> () -> linear.run(point);
        };
    }

    private Runnable paper(Design design, Kernels kernels) {
        ChainContext context = Samplers.of(design, kernels).context(0);
        PaperStart start = PaperStart.find(context);
        Parameters point = start.point().copy();
        context.likelihood().moveTo(point);
        PaperMainStep main = new PaperMainStep(context, point);
        PaperCurveStep curve = new PaperCurveStep(context, start);
        IndexProposal proposal = PaperSweep.proposal(context, new Ledger(context.random()));
        curve.score(point);
        return switch (this) {
            case PAPER_MAIN -> () -> main.run(point);
            case PAPER_SCORE -> () -> curve.score(point);
            case PAPER_DIRECTION -> () -> curve.moveDirection(point, proposal);
            default -> () -> curve.drawCurve(point);
        };
    }

    private static Runnable variance(Design design, Kernels kernels) {
        Likelihood likelihood = Samplers.of(design, kernels).context(0).likelihood();
        Parameters point = new Parameters(design);
        likelihood.moveTo(point);
        return () -> likelihood.family().draw(point.family, likelihood, false);
    }
}

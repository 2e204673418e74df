package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.design.IndexGuard;
import dev.bindex.internal.sampler.group.GroupMoves;
import dev.bindex.internal.sampler.index.CurveSurrogate;
import dev.bindex.internal.sampler.index.JointTrajectory;
import dev.bindex.internal.sampler.index.MarginalTrajectory;
import dev.bindex.internal.sampler.index.MarginalWalk;
import dev.bindex.internal.sampler.index.ScaleInterweaving;
import dev.bindex.internal.sampler.index.SurrogateTransition;
import dev.bindex.internal.sampler.index.TermExchange;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.linear.MainScaleUpdate;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.IndexProposal;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.mcmc.Umbrella;
import dev.bindex.internal.sampler.mcmc.VonMisesFisher;
import dev.bindex.internal.sampler.proposal.CoordinateProposal;
import dev.bindex.internal.sampler.proposal.MixtureProposal;
import dev.bindex.internal.sampler.proposal.WindowProposal;
import dev.bindex.internal.sampler.state.ContrastTerms;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.IndexRole;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the moves that a {@link Tuning} describes. It draws no random numbers, so a restored chain makes the same. */
final class Planner {
    /** A stride is one gradient move, or this many of the cheaper kinds. */
    private static final int METROPOLIS_REPEATS = 2;

    /** Against 1 for all the direction's strides together. */
    private static final double WINDOW_WEIGHT = 1.0 / 3;

    private final ChainContext context;
    private final Tuning tuning;
    private final Ledger ledger;
    private final @Nullable Warmup warmup;

    /** With a warm-up, the plan lets that watch its walks. */
    Planner(ChainContext context, Tuning tuning, Ledger ledger, @Nullable Warmup warmup) {
        this.context = context;
        this.tuning = tuning;
        this.ledger = ledger;
        this.warmup = warmup;
    }

    /** Freezes a surrogate at the anchors, and makes the moves for it. It moves the likelihood. */
    Plan plan() {
        Likelihood likelihood = context.likelihood();
        List<Parameters> anchors = List.copyOf(tuning.anchors);
        likelihood.keepRows(true);
        Surrogate surrogate = new Surrogate(context, anchors);
        likelihood.family().tune(anchors.get(anchors.size() - 1).family, likelihood);
        List<Move> moves = scan(new GroupMoves(context, surrogate, ledger));
        likelihood.keepRows(false);
        return new Plan(moves, tuning.scans);
    }

    private List<Move> scan(GroupMoves groups) {
        List<ChainTerm> terms = IntStream.range(0, tuning.terms().size())
                .mapToObj(position -> new ChainTerm(context, position))
                .toList();
        // A sole term's umbrella covers the whole scan, so that the rest follow it. With several, that would cost too
        // much.
        boolean sole = terms.size() == 1;
        List<Move> moves = new ArrayList<>();
        groups.ofAdditiveTerms(warmup != null).forEach(move -> moves.add(afterModes(move)));
        for (ChainTerm term : terms) {
            Move move = groups.ofIndex(
                    term, settings(term).needsGradient(), (surrogate, curve) -> ofIndex(term, surrogate, curve));
            moves.addAll(sole ? List.of(move) : underUmbrella(term, List.of(move)));
        }
        List<ChainTerm> leading = new ArrayList<>();
        for (ContrastTerms contrast : ContrastTerms.of(context.design())) {
            leading.add(terms.get(contrast.leading()));
            List<ChainTerm> further =
                    contrast.further().stream().map(terms::get).toList();
            if (!further.isEmpty()) {
                moves.add(new TermExchange(context, terms.get(contrast.leading()), further, ledger));
            }
        }
        moves.addAll(groups.ofMainEffects());
        if (isSparse()) {
            moves.add(new MainScaleUpdate(context, ledger));
        }
        moves.addAll(groups.ofIntercepts(leading));
        if (!context.design().family().parameters().isEmpty()) {
            Likelihood likelihood = context.likelihood();
            likelihood.family().decideWith(() -> ledger.acceptance("family"));
            boolean adapting = warmup != null;
            moves.add(point -> likelihood.family().draw(point.family, likelihood, adapting));
        }
        return sole ? underUmbrella(terms.get(0), moves) : moves;
    }

    /** Additive terms that went first would take a dense index's part, and be slow to give it back. */
    private Move afterModes(Move move) {
        Warmup running = warmup;
        return running == null
                ? move
                : point -> {
                    if (!running.awaitsModes()) {
                        move.run(point);
                    }
                };
    }

    private List<Move> underUmbrella(ChainTerm term, List<Move> moves) {
        return settings(term).hasUmbrella()
                ? List.of(new Umbrella(term, settings(term).umbrellaKnee, Move.inTurn(moves), ledger))
                : moves;
    }

    private Move ofIndex(ChainTerm term, Surrogate surrogate, CurveSurrogate curve) {
        MarginalWalk walk = new MarginalWalk(context, term, curve, ledger);
        SurrogateTransition transition =
                new SurrogateTransition(context, term, walk, strides(term, walk), settings(term).walkLength, ledger);
        IndexGuard guard = term.design().guard();
        // Heat would melt a start along a steep trend.
        if (warmup != null
                && guard != null
                && guard.trends().isEmpty()
                && term.design().role() != IndexRole.PROGNOSTIC) {
            transition.temper(warmup::heat);
        }
        List<Move> moves = new ArrayList<>();
        moves.add(warmup == null ? transition : warmup.watching(term, transition));
        for (int k = 0; k < settings(term).shortTransitions; k++) {
            moves.add(transition.shortened(ledger));
        }
        if (settings(term).joint) {
            moves.add(new JointTrajectory(context, term, surrogate, curve, ledger));
        }
        // Neither of those moves the scales, which otherwise change only when a full transition passes.
        if (moves.size() > 1 && term.design().role() != IndexRole.PROGNOSTIC) {
            moves.add(new ScaleInterweaving(context, term, ledger));
        }
        return Move.inTurn(moves);
    }

    private List<SurrogateTransition.Stride> strides(ChainTerm term, MarginalWalk walk) {
        double gradientShare = settings(term).gradientShare;
        List<SurrogateTransition.Stride> strides = new ArrayList<>();
        if (term.design().dimension() > 1) {
            strides.add(new SurrogateTransition.Stride(proposal(term), METROPOLIS_REPEATS, 1 - gradientShare));
        }
        if (gradientShare > 0) {
            strides.add(new SurrogateTransition.Stride(
                    new MarginalTrajectory(context, term, walk, ledger), 1, gradientShare));
        }
        if (term.design().windowed()) {
            strides.add(new SurrogateTransition.Stride(
                    new WindowProposal(context.random(), term, ledger), METROPOLIS_REPEATS, WINDOW_WEIGHT));
        }
        return strides;
    }

    private IndexProposal proposal(ChainTerm term) {
        double concentration = context.design().settings().proposalConcentration();
        if (concentration > 0) {
            return new VonMisesFisher(
                    context.random(), term.design().dimension(), concentration, ledger, term.nameOf("local"));
        }
        TermTuning settings = settings(term);
        return settings.mixture.isEmpty()
                ? new CoordinateProposal(context.random(), term, isSparse(), settings.appeal.clone(), ledger)
                : new MixtureProposal(context, term, settings.mixture, ledger);
    }

    private TermTuning settings(ChainTerm term) {
        return tuning.terms().get(term.position());
    }

    private boolean isSparse() {
        return context.design().settings().extensions().sparse();
    }
}

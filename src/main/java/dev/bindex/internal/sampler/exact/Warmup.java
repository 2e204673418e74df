package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.DualAveraging;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Learns a chain's {@link Tuning} and step sizes, from what the chain does and never from a clock. It runs in windows.
 * After the first it takes up the modes of the direction, after each later one it revises the moves, and after every one it
 * gives the surrogate new anchors.
 */
final class Warmup {
    /**
     * Where a measured outcome has additive terms, the contrast's index terms start hot, and cool over this share of the warm-up. So
     * they meet only what the main effect and the single covariates cannot fit.
     */
    private static final double TEMPERED_SHARE = 0.28;

    private static final double FIRST_HEAT = 30;

    private final ChainContext context;
    private final ExactStart start;
    private final Tuning tuning;
    private final WarmupSchedule schedule;
    private final List<TermWarmup> terms;
    private final ScanBudget budget;
    private final boolean tempered;
    private double heat = 1;
    private List<DualAveraging> stepSizes = List.of();

    Warmup(ChainContext context, ExactStart start, Tuning tuning) {
        this.context = context;
        this.start = start;
        this.tuning = tuning;
        schedule = new WarmupSchedule(context.design());
        terms = IntStream.range(0, tuning.terms().size())
                .mapToObj(k -> new TermWarmup(
                        context, new ChainTerm(context, k), tuning.terms().get(k)))
                .toList();
        budget = new ScanBudget(context, tuning, terms);
        tempered = context.design().family().kind() == OutcomeKind.MEASUREMENT;
    }

    /** A term's surrogate transition, with a record kept of where it goes. */
    Move watching(ChainTerm term, Move transition) {
        return terms.get(term.position()).watching(transition);
    }

    /** Whether the chain has yet to be offered the modes of the direction, which were found without additive terms. */
    boolean awaitsModes() {
        return schedule.isFirst() && !context.design().settings().extensions().sparse();
    }

    /** Sets the heat of the sweep that follows this many. */
    void cool(long sweeps) {
        double left = 1 - sweeps / (TEMPERED_SHARE * context.design().settings().warmup());
        heat = tempered && left > 0 ? StrictMath.pow(FIRST_HEAT, left) : 1;
    }

    /** What the index terms' moves divide the log likelihood by. */
    double heat() {
        return heat;
    }

    /** Starts on the step sizes of a new plan. */
    void tuneStepSizes(Ledger ledger) {
        stepSizes = ledger.startTuning();
    }

    /** Takes the point after this many sweeps, and says whether a new plan is due. It may move the point and the likelihood. */
    boolean learn(Parameters point, long sweeps, Ledger ledger) {
        stepSizes.forEach(DualAveraging::update);
        if (schedule.isSettled()) {
            budget.observe(point);
        }
        boolean endsWindow = schedule.add(point, sweeps);
        if (endsWindow) {
            closeWindow(point, ledger);
        }
        if (!endsWindow && sweeps < context.design().settings().warmup()) {
            return false;
        }
        stepSizes.forEach(DualAveraging::finish);
        return true;
    }

    private void closeWindow(Parameters point, Ledger ledger) {
        terms.forEach(term -> term.closeWindow(ledger, schedule));
        budget.closeWindow();
        boolean first = schedule.isFirst();
        boolean takesModes = awaitsModes();
        List<Parameters> anchors = schedule.advance();
        if (takesModes) {
            // The search knows nothing of guards.
            if (context.design().indexTerms().stream().allMatch(term -> term.guard() == null)) {
                start.rescue(context, point);
            }
            terms.get(ExactStart.SEARCHED_TERM).useModes(start.modes());
        }
        tuning.anchors.clear();
        tuning.anchors.addAll(first ? List.of(point.copy()) : anchors);
    }

    void sync(StateCodec codec) {
        schedule.sync(codec);
        terms.forEach(term -> term.sync(codec));
        budget.sync(codec);
        stepSizes.forEach(step -> step.sync(codec));
    }
}

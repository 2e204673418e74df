package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.exact.TermTuning;
import dev.bindex.internal.sampler.exact.Tuning;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.state.MoveCounts;
import dev.bindex.model.Family;
import java.util.List;
import java.util.Objects;

/**
 * Each way in which the exact sampler can run: small trials that suit it, the settings that force it, and the moves that
 * it must then make. A fault is planted in the first of those moves, by skipping its Metropolis decision.
 */
enum Regime {
    MIXTURE(Family.BINOMIAL, "term1.jump", "term1.local", "main"),
    /** Without warm-up the surrogate stays frozen at the chain's random start, and so is a poor one. */
    STALE_SURROGATE(Family.BINOMIAL, "term1.correction", "term1.short_correction"),
    FEW_EVENTS(Family.POISSON, "main", "term1.correction"),
    GRADIENT(Family.BINOMIAL, "term1.gradient", "term1.jump"),
    UMBRELLA(Family.GAUSSIAN, "term1.umbrella", "term1.gradient"),
    JOINT(Family.BINOMIAL, "term1.joint", "term1.centred_tau"),
    SPARSE(Family.POISSON, "term1.coordinate", "main.centred_sd"),
    /** Two dense terms in the contrast, and a prognostic one. */
    SEVERAL_TERMS(Family.GAUSSIAN, "term1.exchange", "term1.window", "term2.gradient", "term3.gradient"),
    /** The flexible model, with an umbrella over its first term and another over its second. */
    UMBRELLAS_OF_SEVERAL_TERMS(Family.BINOMIAL, "term1.umbrella", "term2.umbrella", "term1.exchange", "term5.tau2"),
    /** Three patients in eight lack a covariate of the index, and their effects are updated with the main ones. */
    GAPS(Family.POISSON, "main", "term1.jump"),
    /** This and the rest have groups. */
    VISITS(Family.POISSON, "group1.intercept", "group1.term1.absorbed"),
    CHANGING_VISITS(Family.GAUSSIAN, "group1.noncentred_sd", "group1.term1.absorbed"),
    CLUSTERS(Family.POISSON, "group1.main", "group1.term1.level"),
    NESTED_AND_CROSSED(Family.GAUSSIAN, "group2.nested_sd", "group3.intercept"),
    JOINT_VISITS(Family.BINOMIAL, "term1.joint", "group1.term1.absorbed"),
    FLEXIBLE_VISITS(Family.GAUSSIAN, "term1.window", "group1.term2.absorbed");

    /** The family of its calibration, unless another is asked for. */
    final Family family;

    @SuppressWarnings("ImmutableEnumChecker") // From List.of.
    final List<String> moves;

    Regime(Family family, String... moves) {
        this.family = family;
        this.moves = List.of(moves);
    }

    Extensions extensions(Family outcome) {
        return switch (this) {
            case SPARSE -> new Extensions(1, 0, true, false, List.of());
            case SEVERAL_TERMS -> new Extensions(2, 1, false, false, List.of());
            case UMBRELLAS_OF_SEVERAL_TERMS, FLEXIBLE_VISITS ->
                new Extensions(3, 2, true, outcome == Family.GAUSSIAN || outcome == Family.STUDENT, List.of());
            default -> Extensions.NONE;
        };
    }

    KnownTruth simulate(Family outcome, int seed) {
        Extensions model = extensions(outcome);
        return switch (this) {
            case MIXTURE, STALE_SURROGATE, FEW_EVENTS -> new PriorTrial(outcome, this == FEW_EVENTS, seed);
            case GAPS -> new PriorTrial(outcome, false, true, seed);
            case GRADIENT -> new ExtendedPriorTrial(outcome, model, 100, 8, seed);
            case UMBRELLA, JOINT, SEVERAL_TERMS -> new ExtendedPriorTrial(outcome, model, 30, 8, seed);
            case SPARSE, UMBRELLAS_OF_SEVERAL_TERMS -> new ExtendedPriorTrial(outcome, model, 60, 5, seed);
            case VISITS, CHANGING_VISITS, CLUSTERS, NESTED_AND_CROSSED ->
                new ExtendedPriorTrial(outcome, model, 60, 3, KnownGroups.valueOf(name()), seed);
            case JOINT_VISITS -> new ExtendedPriorTrial(outcome, model, 60, 8, KnownGroups.VISITS, seed);
            case FLEXIBLE_VISITS ->
                new ExtendedPriorTrial(
                        outcome, model, 60, 3, seed % 4 < 2 ? KnownGroups.VISITS : KnownGroups.CHANGING_VISITS, seed);
        };
    }

    List<String> quantities() {
        if (this == GAPS) {
            return PriorTrial.GAP_QUANTITIES;
        }
        return simulate(family, 0) instanceof PriorTrial ? PriorTrial.QUANTITIES : ExtendedPriorTrial.QUANTITIES;
    }

    /** Overrides what warm-up would choose. It also holds the scans to two, which bounds the cost. */
    void force(Tuning tuning) {
        tuning.scans = Math.min(2, tuning.scans);
        TermTuning first = tuning.terms().get(0);
        first.joint = this == JOINT || this == JOINT_VISITS;
        first.umbrellaKnee = this == UMBRELLA || this == UMBRELLAS_OF_SEVERAL_TERMS ? 1.5 : Double.POSITIVE_INFINITY;
        if (this == UMBRELLAS_OF_SEVERAL_TERMS) {
            tuning.terms().get(1).umbrellaKnee = 0.3;
        }
        if (this == GRADIENT) {
            first.gradientShare = 0.9;
        }
    }

    /** A chain in this regime. */
    Sampler chain(Samplers samplers, boolean faulty) {
        ChainContext context = samplers.context(0);
        Ledger ledger = faulty ? faultyLedger(context.random()) : new Ledger(context.random());
        return new MarkovChain(context, new ExactSweep(context, samplers.exactStart(), this::force, ledger));
    }

    Ledger faultyLedger(Randomness random) {
        return new Ledger(move -> move.equals(moves.get(0)) ? new Undecided(random) : new Acceptance(random));
    }

    /** Whether a chain has accepted each of the regime's moves since its warm-up, and any umbrella has repeated its move. */
    boolean isReachedBy(Sampler chain) {
        return Objects.requireNonNull(chain.report()).moves().stream()
                .filter(move -> move.accepted() > 0)
                .filter(move -> !move.name().endsWith("umbrella") || move.accepted() < move.proposed())
                .map(MoveCounts::name)
                .toList()
                .containsAll(moves);
    }

    /** Accepts every proposal that can be computed. */
    private static final class Undecided extends Acceptance {
        Undecided(Randomness random) {
            super(random);
        }

        @Override
        public boolean accepts(double logRatio) {
            return super.accepts(Double.isFinite(logRatio) ? 0 : logRatio);
        }
    }
}

package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.exact.TermTuning;
import dev.bindex.internal.sampler.exact.Tuning;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.state.MoveCounts;
import dev.bindex.model.Additive;
import dev.bindex.model.Family;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;

/**
 * Each way in which the exact sampler can run: small trials that suit it, the settings that force it, and the moves that
 * it must then make. A {@link Fault} can be planted in the first of those moves.
 */
enum Regime {
    MIXTURE(Family.POISSON, "term1.jump", "term1.local", "main"),
    /** Without warm-up the surrogate stays frozen at the chain's random start, and so is a poor one. */
    STALE_SURROGATE(Family.BINOMIAL, "term1.correction"),
    /** Heavy tails and a strong signal defeat the first surrogates, so short transitions must find the way. */
    SHORT_TRANSITIONS(Family.STUDENT, "term1.short_step", "term1.short_correction"),
    FEW_EVENTS(Family.POISSON, "term1.jump", "main"),
    GRADIENT(Family.BINOMIAL, "term1.gradient"),
    UMBRELLA(Family.BINOMIAL, "term1.umbrella", "term1.gradient"),
    JOINT(Family.BINOMIAL, "term1.joint", "term1.centred_tau"),
    SPARSE(Family.POISSON, "term1.coordinate", "main.centred_sd"),
    /** Two dense terms in the contrast, and a prognostic one. */
    SEVERAL_TERMS(Family.POISSON, "term1.window", "term1.exchange", "term2.gradient", "term3.gradient"),
    /** The same with the first two terms swapped in the design, so that no move can assume that term 0 leads. */
    LEADING_TERM_SECOND(Family.POISSON, "term1.window", "term2.exchange", "term1.correction"),
    /** Two sparse terms, each under an umbrella of its own. */
    UMBRELLAS_OF_SEVERAL_TERMS(Family.BINOMIAL, "term1.umbrella", "term2.umbrella", "term1.exchange"),
    /** Three patients in eight lack a covariate of the index, and their effects are updated with the main ones. */
    GAPS(Family.POISSON, "term1.jump", "main"),
    /** Additive terms on both sides.  */
    ADDITIVE(Family.POISSON, "additive.shape", "additive.correction", "additive.short_correction"),
    /** The flexible model in small: guarded sparse terms beside additive ones. */
    FLEXIBLE(Family.POISSON, "term1.window", "term3.window", "term1.exchange", "additive.shape"),
    LATE_ENTRY(Family.SURVIVAL, "term1.jump", "family"),

    /** Everyone is followed to the end, so Fine and Gray's weights are known. */
    COMPETING_EVENTS(Family.SURVIVAL, "term1.jump", "family"),

    /** The weights are estimated, and the posterior takes them as known. So it is only nearly calibrated. */
    COMPETING_AND_CENSORED(Family.SURVIVAL, "term1.jump", "family"),

    /** Two strata, with their own shares treated and their own baseline hazards. */
    STRATA(Family.SURVIVAL, "term1.jump", "family"),

    /** This and the rest have groups. In two, each group has an effect of its own. */
    GROUP_EFFECTS(Family.POISSON, "group2.noncentred_sd", "group2.intercept", "group2.term1.absorbed"),
    GROUP_EFFECTS_OF_ARMS(Family.POISSON, "group2.noncentred_sd", "group3.intercept"),
    VISITS(Family.POISSON, "group1.noncentred_sd", "group1.intercept", "group1.term1.absorbed"),
    CHANGING_VISITS(Family.GAUSSIAN, "group1.noncentred_sd", "group1.term1.absorbed"),
    CLUSTERS(Family.POISSON, "group1.noncentred_sd", "group1.term1.level", "group1.main"),
    NESTED_AND_CROSSED(Family.GAUSSIAN, "group2.nested_sd", "group3.intercept"),
    JOINT_VISITS(Family.BINOMIAL, "term1.joint", "group1.term1.absorbed"),
    FLEXIBLE_VISITS(Family.GAUSSIAN, "term1.window", "group1.term2.absorbed"),
    /** Additive terms, which the intercepts follow. */
    ADDITIVE_VISITS(Family.POISSON, "group1.additive.shape", "group1.additive.correction");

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
            case SEVERAL_TERMS, LEADING_TERM_SECOND -> new Extensions(2, 1, false, false, List.of());
            case UMBRELLAS_OF_SEVERAL_TERMS -> new Extensions(2, 0, true, false, List.of());
            case FLEXIBLE_VISITS ->
                new Extensions(2, 1, true, outcome == Family.GAUSSIAN || outcome == Family.STUDENT, List.of());
            case FLEXIBLE -> new Extensions(2, 1, true, outcome == Family.GAUSSIAN, List.of(), Additive.BOTH);
            case ADDITIVE, ADDITIVE_VISITS -> new Extensions(1, 0, false, false, List.of(), Additive.BOTH);
            default -> Extensions.NONE;
        };
    }

    KnownTruth simulate(Family outcome, int arms, int seed) {
        Extensions model = extensions(outcome);
        return switch (this) {
            case MIXTURE, STALE_SURROGATE, SHORT_TRANSITIONS, FEW_EVENTS ->
                arms == 2
                        ? new PriorTrial(outcome, this == FEW_EVENTS, seed)
                        : new ExtendedPriorTrial(outcome, model, arms, 100, 3, seed);
            case GAPS -> new PriorTrial(outcome, false, true, seed);
            case LATE_ENTRY, COMPETING_EVENTS, COMPETING_AND_CENSORED, STRATA, GROUP_EFFECTS, GROUP_EFFECTS_OF_ARMS ->
                new LaidOutPriorTrial(this, outcome, seed);
            case GRADIENT -> new ExtendedPriorTrial(outcome, model, arms, 100, 8, seed);
            case UMBRELLA, JOINT, SEVERAL_TERMS, LEADING_TERM_SECOND ->
                new ExtendedPriorTrial(outcome, model, arms, 30, 8, seed);
            case SPARSE, UMBRELLAS_OF_SEVERAL_TERMS -> new ExtendedPriorTrial(outcome, model, arms, 60, 5, seed);
            case VISITS, CHANGING_VISITS, CLUSTERS, NESTED_AND_CROSSED ->
                new ExtendedPriorTrial(outcome, model, arms, 60, 3, KnownGroups.valueOf(name()), seed);
            case FLEXIBLE -> new ExtendedPriorTrial(outcome, model, arms, 150, 3, seed);
            case ADDITIVE -> new ExtendedPriorTrial(outcome, model, arms, 120, 3, seed);
            case ADDITIVE_VISITS ->
                new ExtendedPriorTrial(outcome, model, arms, 150, 2, KnownGroups.CHANGING_VISITS, seed);
            case JOINT_VISITS -> new ExtendedPriorTrial(outcome, model, arms, 60, 8, KnownGroups.VISITS, seed);
            case FLEXIBLE_VISITS ->
                new ExtendedPriorTrial(
                        outcome,
                        model,
                        arms,
                        60,
                        3,
                        seed % 4 < 2 ? KnownGroups.VISITS : KnownGroups.CHANGING_VISITS,
                        seed);
        };
    }

    List<String> quantities(int arms) {
        if (simulate(family, arms, 0) instanceof LaidOutPriorTrial) {
            return LaidOutPriorTrial.QUANTITIES;
        }
        if (this == GAPS) {
            return PriorTrial.GAP_QUANTITIES;
        }
        if (extensions(family).additive() != Additive.NONE) {
            return ExtendedPriorTrial.ADDITIVE_QUANTITIES;
        }
        return simulate(family, arms, 0) instanceof PriorTrial ? PriorTrial.QUANTITIES : ExtendedPriorTrial.QUANTITIES;
    }

    /** No setting orders the terms in any other way, so this reaches into the design. */
    Design arrange(Design design) {
        if (this == LEADING_TERM_SECOND) {
            List<IndexDesign> terms = design.indexTerms();
            try {
                Field field = Design.class.getDeclaredField("indexTerms");
                field.setAccessible(true);
                field.set(design, List.of(terms.get(1), terms.get(0), terms.get(2)));
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        }
        return design;
    }

    /** The hazards' proposals are nearly exact, so for these regimes the fault to catch is in the likelihood. */
    Fault subtleFault() {
        return moves.contains("family") ? Fault.MISREAD : Fault.SKIPPED;
    }

    /** Whether a scan costs several times the usual. */
    private boolean isDear() {
        return extensions(family).indices() > 1 || this == JOINT || this == JOINT_VISITS;
    }

    /** Overrides what warm-up would choose. It also holds down the scans, which bounds the cost. */
    void force(Tuning tuning) {
        boolean umbrella = this == UMBRELLA || this == UMBRELLAS_OF_SEVERAL_TERMS;
        tuning.scans = Math.min(umbrella || isDear() ? 1 : 2, tuning.scans);
        TermTuning first = tuning.terms().get(0);
        first.joint = this == JOINT || this == JOINT_VISITS;
        first.umbrellaKnee = umbrella ? 1 : Double.POSITIVE_INFINITY;
        if (this == UMBRELLAS_OF_SEVERAL_TERMS) {
            tuning.terms().get(1).umbrellaKnee = 0.3;
        }
        if (this == SHORT_TRANSITIONS) {
            first.shortTransitions = Math.max(2, first.shortTransitions);
        }
        if (this == GRADIENT) {
            first.gradientShare = 0.9;
        }
    }

    /** A chain in this regime. */
    Sampler chain(Samplers samplers, Fault fault) {
        ChainContext context = samplers.context(0);
        Ledger ledger = fault.plantedIn(moves.get(0), context.random());
        return new MarkovChain(context, new ExactSweep(context, samplers.exactStart(), this::force, ledger));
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
}

package dev.bindex.internal.design;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.OutcomeShape;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/**
 * All that a chain's path depends on, besides the trial and the chain's number.
 *
 * @param basis the number of B-splines
 * @param warmup the number of adapting sweeps
 * @param proposalConcentration the fixed concentration of a von Mises-Fisher proposal, or 0 to adapt
 * @param standardiseOutcome whether a measurement is standardised; off only for calibration studies
 * @param extensions what the model has beyond the paper's
 * @param outcomeShape what the family took from the trial
 * @param arms what parameters call the trial's arms, the control first
 */
public record ModelSettings(
        Family family,
        Method method,
        int basis,
        int warmup,
        long seed,
        double proposalConcentration,
        Prior prior,
        boolean standardiseOutcome,
        Extensions extensions,
        OutcomeShape outcomeShape,
        List<String> arms)
        implements Serializable {
    public static final int MIN_BASIS = 4;
    public static final int MAX_BASIS = 40;
    public static final int DEFAULT_WARMUP = 1000;
    public static final int DEFAULT_DRAWS = 2000;

    public ModelSettings {
        // An object that an earlier release serialised has none.
        arms = List.copyOf(Objects.requireNonNullElse(arms, OutcomeFamily.TWO_ARMS));
    }

    /** The paper's model, before the trial is known. */
    public ModelSettings(
            Family family,
            Method method,
            int basis,
            int warmup,
            long seed,
            double proposalConcentration,
            Prior prior,
            boolean standardiseOutcome) {
        this(
                family,
                method,
                basis,
                warmup,
                seed,
                proposalConcentration,
                prior,
                standardiseOutcome,
                Extensions.NONE,
                OutcomeShape.NONE,
                OutcomeFamily.TWO_ARMS);
    }

    public static int defaultBasis(Method method) {
        return method == Method.PAPER ? 7 : 11;
    }

    public static ModelSettings defaults(Family family, Method method, long seed) {
        return new ModelSettings(family, method, defaultBasis(method), DEFAULT_WARMUP, seed, 0, Prior.defaults(), true);
    }

    public ModelSettings withExtensions(Extensions added) {
        return new ModelSettings(
                family,
                method,
                basis,
                warmup,
                seed,
                proposalConcentration,
                prior,
                standardiseOutcome,
                added,
                outcomeShape,
                arms);
    }

    public ModelSettings withShape(OutcomeShape shape) {
        return new ModelSettings(
                family,
                method,
                basis,
                warmup,
                seed,
                proposalConcentration,
                prior,
                standardiseOutcome,
                extensions,
                shape,
                arms);
    }

    /** For a trial with these arms. Two are always called control and treated. */
    public ModelSettings withArms(List<String> names) {
        return new ModelSettings(
                family,
                method,
                basis,
                warmup,
                seed,
                proposalConcentration,
                prior,
                standardiseOutcome,
                extensions,
                outcomeShape,
                names.size() == 2 ? OutcomeFamily.TWO_ARMS : names);
    }

    /**
     * With this trial's arms, and the outcome's shape in it unless it has one already.
     *
     * @param horizon as the user gave it, or 0
     */
    public ModelSettings forTrial(Trial trial, double horizon) {
        TrialChecks.checkOutcomeColumns(trial, Families.of(family), horizon);
        return (outcomeShape.any() ? this : withShape(Families.of(family).shapeOf(trial, horizon)))
                .withArms(trial.arms());
    }

    /** Whether release 0.1.0 and the paper's method know this model. */
    public boolean isInPaper() {
        return !extensions.any() && arms.size() == 2 && Families.of(family).isInPaper();
    }

    public OutcomeFamily outcomeFamily() {
        OutcomeFamily plain = Families.of(family).withShape(outcomeShape);
        return extensions.varianceByArm() ? plain.withVarianceByArm(arms).orElse(plain) : plain;
    }
}

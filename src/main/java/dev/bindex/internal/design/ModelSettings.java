package dev.bindex.internal.design;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import java.io.Serializable;

/**
 * All that a chain's path depends on, besides the trial and the chain's number.
 *
 * @param basis the number of B-splines
 * @param warmup the number of adapting sweeps
 * @param proposalConcentration the fixed concentration of a von Mises-Fisher proposal, or 0 to adapt
 * @param standardiseOutcome whether a measurement is standardised; off only for calibration studies
 * @param extensions what the model has beyond the paper's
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
        Extensions extensions)
        implements Serializable {
    public static final int MIN_BASIS = 4;
    public static final int MAX_BASIS = 40;
    public static final int DEFAULT_WARMUP = 1000;
    public static final int DEFAULT_DRAWS = 2000;

    /** The paper's model. */
    public ModelSettings(
            Family family,
            Method method,
            int basis,
            int warmup,
            long seed,
            double proposalConcentration,
            Prior prior,
            boolean standardiseOutcome) {
        this(family, method, basis, warmup, seed, proposalConcentration, prior, standardiseOutcome, Extensions.NONE);
    }

    public static int defaultBasis(Method method) {
        return method == Method.PAPER ? 7 : 11;
    }

    public static ModelSettings defaults(Family family, Method method, long seed) {
        return new ModelSettings(family, method, defaultBasis(method), DEFAULT_WARMUP, seed, 0, Prior.defaults(), true);
    }

    public ModelSettings withExtensions(Extensions added) {
        return new ModelSettings(
                family, method, basis, warmup, seed, proposalConcentration, prior, standardiseOutcome, added);
    }

    public OutcomeFamily outcomeFamily() {
        OutcomeFamily plain = Families.of(family);
        return extensions.varianceByArm() ? plain.withVarianceByArm().orElse(plain) : plain;
    }
}

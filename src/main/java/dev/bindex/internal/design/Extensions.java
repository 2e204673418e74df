package dev.bindex.internal.design;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.term.IndexRole;
import dev.bindex.internal.term.TermPrior;
import dev.bindex.model.Additive;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/**
 * What a model has beyond the paper's.
 *
 * @param indices the index terms of the contrast
 * @param prognosticIndices the index terms of the main effect
 * @param sparse whether each direction uses only some covariates, and the linear main effects share a learned scale
 * @param varianceByArm whether each arm has a residual variance of its own
 * @param normalScores the covariates that are replaced by the normal scores of their ranks
 * @param additive where each covariate has a term of its own
 */
public record Extensions(
        int indices,
        int prognosticIndices,
        boolean sparse,
        boolean varianceByArm,
        List<String> normalScores,
        Additive additive)
        implements Serializable {
    public static final int MOST_INDICES = 4;
    public static final Extensions NONE = new Extensions(1, 0, false, false, List.of());

    public Extensions {
        normalScores = List.copyOf(normalScores);
        // An object that an earlier release serialised has none.
        additive = Objects.requireNonNullElse(additive, Additive.NONE);
    }

    /** Without additive terms. */
    public Extensions(
            int indices, int prognosticIndices, boolean sparse, boolean varianceByArm, List<String> normalScores) {
        this(indices, prognosticIndices, sparse, varianceByArm, normalScores, Additive.NONE);
    }

    public Extensions withAdditive(Additive sides) {
        return new Extensions(indices, prognosticIndices, sparse, varianceByArm, normalScores, sides);
    }

    /** Whether the contrast is a function of one index, but for any gaps. */
    public boolean hasOneIndex() {
        return indices == 1 && !additive.inEffect();
    }

    /** Whether the main effect has more than its linear part. */
    public boolean curvesMainEffect() {
        return prognosticIndices > 0 || additive.inMain();
    }

    /** Whether such an index term has an {@link IndexGuard}. The paper's one dense index has none. */
    public boolean guards(IndexRole role) {
        return additive != Additive.NONE && (sparse || indices > 1 || role != IndexRole.LEADING);
    }

    public TermPrior priorOf(IndexRole role, OutcomeFamily family) {
        boolean covered = role == IndexRole.PROGNOSTIC ? additive.inMain() : additive.inEffect();
        return guards(role)
                ? TermPrior.besideAdditive(role, family.kind() == OutcomeKind.MEASUREMENT, covered)
                : TermPrior.of(role);
    }

    public boolean any() {
        return !equals(NONE);
    }
}

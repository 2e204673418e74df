package dev.bindex.internal.design;

import java.io.Serializable;
import java.util.List;

/**
 * What a model has beyond the paper's.
 *
 * @param indices the index terms of the contrast
 * @param prognosticIndices the index terms of the main effect
 * @param sparse whether each direction uses only some covariates, and the linear main effects share a learned scale
 * @param varianceByArm whether each arm has a residual variance of its own
 * @param normalScores the covariates that are replaced by the normal scores of their ranks
 */
public record Extensions(
        int indices, int prognosticIndices, boolean sparse, boolean varianceByArm, List<String> normalScores)
        implements Serializable {
    public static final int MOST_INDICES = 4;
    public static final Extensions NONE = new Extensions(1, 0, false, false, List.of());

    public Extensions {
        normalScores = List.copyOf(normalScores);
    }

    public boolean any() {
        return !equals(NONE);
    }
}

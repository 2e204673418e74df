package dev.bindex.internal.family;

import java.io.Serializable;
import java.util.List;

/**
 * Where one stratum's baseline hazard may change.
 *
 * @param origin the stratum's earliest entry, before which its hazard is 0
 * @param ends those of the intervals on which the hazard is constant
 * @param weights as {@link OutcomeShape#weights}
 * @param followedToHorizon whether any of its patients was
 */
public record HazardShape(double origin, List<Double> ends, List<Double> weights, boolean followedToHorizon)
        implements Serializable {
    public HazardShape {
        ends = List.copyOf(ends);
        weights = List.copyOf(weights);
    }
}

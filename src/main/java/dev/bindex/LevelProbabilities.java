package dev.bindex;

import java.io.Serializable;
import java.util.List;

/**
 * The probability of each level of an ordinal outcome in each arm, as posterior means.
 *
 * @param levels the labels, lowest first
 * @param control one probability for each level
 * @param treated one probability for each level
 */
public record LevelProbabilities(List<String> levels, List<Double> control, List<Double> treated)
        implements Serializable {
    /** Copies the lists. */
    public LevelProbabilities {
        levels = List.copyOf(levels);
        control = List.copyOf(control);
        treated = List.copyOf(treated);
    }
}

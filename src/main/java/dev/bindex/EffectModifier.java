package dev.bindex;

import java.util.List;

/**
 * What a fit says of one column of the index, with all its levels, or of one interaction.
 *
 * @param name the column's name; an interaction's columns are joined by colons
 * @param probability that it matters: that its influence passes {@link Summary#leastInfluence}
 * @param influence the sd of the contrast as this column alone varies over the trial's patients
 * @param subgroups the trial's patients by its levels, or by about fifths of it; none has fewer than five patients
 */
public record EffectModifier(String name, double probability, Estimate influence, List<Subgroup> subgroups) {
    /** Copies the list. */
    public EffectModifier {
        subgroups = List.copyOf(subgroups);
    }

    /**
     * Some of the trial's patients, or of a random 20,000 of a larger trial.
     *
     * @param label their level, or their range in words
     * @param patients their number
     * @param effect their average contrast
     */
    public record Subgroup(String label, int patients, Estimate effect) {}
}

package dev.bindex;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a fit found of one arm against the control. Each part is as the method of {@link Summary} that has its name gives it for two arms.
 *
 * @param arm the arm's label
 * @param averageEffect the contrast averaged over the trial's patients
 * @param effectSpread the standard deviation of the contrast across them
 * @param difference the model's average difference on the outcome's own scale
 * @param designBased the same by randomisation alone
 * @param armOutcomes the outcome in this arm and in the control, for a survival or ordinal fit with its trial
 * @param effectModifiers the columns that may change this arm's effect, for a sparse or flexible fit with its trial
 * @param leastInfluence the influence past which one of those matters
 */
public record ArmEffect(
        String arm,
        Estimate averageEffect,
        Estimate effectSpread,
        Optional<Estimate> difference,
        Optional<Estimate> designBased,
        Optional<ArmOutcomes> armOutcomes,
        List<EffectModifier> effectModifiers,
        OptionalDouble leastInfluence) {
    /** Copies the list. */
    public ArmEffect {
        effectModifiers = List.copyOf(effectModifiers);
    }
}

package dev.bindex;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * What a fit found of one arm.
 *
 * @param name its label
 * @param patients its rows that were fitted; empty only for a fit of two arms without its trial
 * @param dropped its rows that were left out for a missing value; empty if an earlier release dropped them
 * @param shareRecommended the share of the trial's patients who are recommended it; empty without the trial
 * @param probabilityBest the posterior probability that no other arm has a better average effect
 * @param effect against the control; empty for the control
 */
public record ArmSummary(
        String name,
        OptionalInt patients,
        OptionalInt dropped,
        OptionalDouble shareRecommended,
        double probabilityBest,
        Optional<ArmEffect> effect) {}

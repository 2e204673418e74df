package dev.bindex;

import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.prediction.ArmAverages;
import java.util.List;
import java.util.Optional;

/**
 * The outcome had all the trial's patients been in one arm or the other: the risk by the horizon, or the expected rank.
 *
 * @param control under control
 * @param treated under treatment
 * @param difference treated minus control
 * @param rmstDifference for a time to an event, the time free of it that treatment adds up to the horizon
 * @param levelProbabilities for an ordinal outcome
 */
public record ArmOutcomes(
        Estimate control,
        Estimate treated,
        Estimate difference,
        Optional<Estimate> rmstDifference,
        Optional<LevelProbabilities> levelProbabilities) {
    static ArmOutcomes of(ArmAverages averages, List<String> levels) {
        return new ArmOutcomes(
                estimate(averages.control()),
                estimate(averages.treated()),
                estimate(averages.difference()),
                Optional.ofNullable(averages.rmstDifference()).map(ArmOutcomes::estimate),
                levels.isEmpty()
                        ? Optional.empty()
                        : Optional.of(
                                new LevelProbabilities(levels, averages.levelsControl(), averages.levelsTreated())));
    }

    static Estimate estimate(DrawSpread of) {
        return new Estimate(of.mean(), of.sd(), of.lower(), of.upper());
    }
}

package dev.bindex.internal.design;

import dev.bindex.model.Stratification;
import dev.bindex.model.Trial;
import java.util.Optional;

/** The chance that each of a trial's rows had of each arm. All that needs one asks here. */
@FunctionalInterface
public interface ArmChances {
    double of(int row, int arm);

    /** As they were stated, or else the arms' shares of the row's stratum or of the trial. */
    static ArmChances of(Trial trial, Scaling scaling) {
        Stratification strata = trial.strata().orElse(null);
        return stated(trial)
                .orElse((row, arm) ->
                        scaling.sharesIn(strata == null ? 0 : strata.of(row)).get(arm));
    }

    /** From a trial's propensities, if it has any. */
    static Optional<ArmChances> stated(Trial trial) {
        return trial.propensity().map(treated -> (row, arm) -> arm == 1 ? treated.get(row) : 1 - treated.get(row));
    }
}

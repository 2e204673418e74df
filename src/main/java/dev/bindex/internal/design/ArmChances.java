package dev.bindex.internal.design;

import dev.bindex.model.Stratification;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The chance that each of a trial's rows had of each arm. All that needs one asks here. */
@FunctionalInterface
public interface ArmChances {
    double of(int row, int arm);

    /** Those of some rows, arm by arm from {@code firstArm} up to, and without, {@code endArm}. */
    default double[][] ofRows(int[] rows, int firstArm, int endArm) {
        return IntStream.range(firstArm, endArm)
                .mapToObj(arm ->
                        Arrays.stream(rows).mapToDouble(row -> of(row, arm)).toArray())
                .toArray(double[][]::new);
    }

    /** As they were stated, or else the arms' shares of the row's stratum or of the trial. */
    static ArmChances of(Trial trial) {
        Stratification strata = trial.strata().orElse(null);
        List<List<Double>> shares = strata == null
                ? List.of(Standardiser.shares(trial))
                : StrataFacts.of(strata, trial).shares();
        return stated(trial)
                .orElse((row, arm) ->
                        shares.get(strata == null ? 0 : strata.of(row)).get(arm));
    }

    /** From a trial's propensities, if it has any. */
    static Optional<ArmChances> stated(Trial trial) {
        return trial.propensity().map(treated -> (row, arm) -> arm == 1 ? treated.get(row) : 1 - treated.get(row));
    }
}

package dev.bindex.internal.design;

import dev.bindex.model.Stratification;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a fit keeps of its strata. A patient's stratum is read from their main effects.
 *
 * @param names each stratum's. All but the first are main effects.
 * @param shares each stratum's mean probability of each arm, the control first
 */
public record StrataFacts(String name, List<String> names, List<List<Double>> shares) implements Serializable {
    public StrataFacts {
        names = List.copyOf(names);
        shares = shares.stream().map(List::copyOf).toList();
    }

    static StrataFacts of(Stratification strata, Trial trial) {
        DoubleBuffer arm = trial.arm();
        ArmChances ofRows = ArmChances.stated(trial).orElse((row, each) -> arm.get(row) == each ? 1 : 0);
        List<double[]> byArm = IntStream.range(0, trial.arms().size())
                .mapToObj(each -> strata.means(row -> ofRows.of(row, each)))
                .toList();
        return new StrataFacts(
                strata.name(),
                strata.names(),
                IntStream.range(0, strata.count())
                        .mapToObj(stratum ->
                                byArm.stream().map(means -> means[stratum]).toList())
                        .toList());
    }

    /** Where each stratum's indicator stands among the main effects; -1 for the first. */
    public int[] positionsIn(List<ColumnScale> main) {
        List<String> effects = main.stream().map(ColumnScale::name).toList();
        return IntStream.range(0, names.size())
                .map(k -> k == 0 ? -1 : effects.indexOf(names.get(k)))
                .toArray();
    }
}

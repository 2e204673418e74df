package dev.bindex.internal.design;

import dev.bindex.model.Stratification;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a fit keeps of its strata. A patient's stratum is read from their main effects.
 *
 * @param names each stratum's. All but the first are main effects.
 * @param propensities each stratum's mean probability of treatment
 */
public record StrataFacts(String name, List<String> names, List<Double> propensities) implements Serializable {
    public StrataFacts {
        names = List.copyOf(names);
        propensities = List.copyOf(propensities);
    }

    static StrataFacts of(Stratification strata, Trial trial) {
        double[] propensities = strata.means(trial.propensity().orElseThrow()::get);
        return new StrataFacts(
                strata.name(),
                strata.names(),
                Arrays.stream(propensities).boxed().toList());
    }

    /** Where each stratum's indicator stands among the main effects; -1 for the first. */
    public int[] positionsIn(List<ColumnScale> main) {
        List<String> effects = main.stream().map(ColumnScale::name).toList();
        return IntStream.range(0, names.size())
                .map(k -> k == 0 ? -1 : effects.indexOf(names.get(k)))
                .toArray();
    }
}

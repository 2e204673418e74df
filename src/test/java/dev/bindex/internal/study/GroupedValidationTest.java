package dev.bindex.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Fits;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GroupedValidationTest {
    private static long foldsOfFirstGroup(Trial trial) {
        Folds folds = new Folds(trial, new TrialUnits(trial), 5, 1);
        return IntStream.range(0, 5)
                .filter(fold -> Arrays.stream(folds.heldOut(fold))
                        .anyMatch(row -> trial.groups().get(0).of(row) == 0))
                .count();
    }

    @Test
    void onlyAGroupThatWasRandomisedWholeIsKeptTogether() {
        assertThat(foldsOfFirstGroup(GroupedTrial.VISITS_WITHIN_SITES.simulate(1)))
                .isEqualTo(1);
        assertThat(foldsOfFirstGroup(GroupedTrial.MANY_SMALL_SITES.simulate(1))).isGreaterThan(1);
        assertThatThrownBy(() -> foldsOfFirstGroup(GroupedTrial.FEW_LARGE_CLUSTERS.simulate(1)))
                .hasMessageContaining("has 3 groups, too few for 5 folds");
    }

    @Test
    void theStandardErrorOfEqualClustersIsThatOfTheirMeans() {
        Trial trial = GroupedTrial.REPEATED_VISITS.simulate(1);
        double[] y = IntStream.range(0, 600).mapToDouble(trial.outcome()::get).toArray();
        double[] means = IntStream.range(0, 100)
                .mapToDouble(group -> Moments.mean(Arrays.copyOfRange(y, 6 * group, 6 * group + 6)))
                .toArray();
        assertThat(new TrialUnits(trial).standardError(y))
                .isCloseTo(Moments.standardError(means), within(1e-12))
                .isGreaterThan(1.8 * Moments.standardError(y));
    }

    @Test
    void validationUsesIt() {
        Trial trial = GroupedTrial.REPEATED_VISITS.simulate(Family.GAUSSIAN, 40, 1);
        Validation result = Validation.run(Fits.model(Family.GAUSSIAN).chains(1), trial, 2, each -> each, done -> {});
        // 20 patients an arm, with an sd of about 1. Their 120 rows would give 0.12.
        assertThat(result.arms().get(1).value().se()).isBetween(0.17, 0.45);
    }
}

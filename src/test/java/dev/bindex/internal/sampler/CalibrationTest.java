package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.model.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Few replicates see only gross faults. {@link CalibrationExperiment} is the long form. */
class CalibrationTest {
    private static final double LEVEL = 0.001;

    @ParameterizedTest
    @EnumSource
    void ranksAreUniformInEachFamily(Family family) {
        assertThat(new Calibration(Regime.MIXTURE, family, 250, 3)
                        .run(30, false)
                        .pValue())
                .isGreaterThan(LEVEL);
    }

    @ParameterizedTest
    @EnumSource
    void eachRegimeIsReachedAndHasUniformRanks(Regime regime) {
        Calibration.Result result = new Calibration(regime, regime.family, 100, 2).run(20, false);

        assertThat(result.reached()).isGreaterThan(4);
        assertThat(result.pValue()).isGreaterThan(LEVEL);
    }

    @Test
    void aPlantedFaultIsCaught() {
        assertThat(new Calibration(Regime.NESTED_AND_CROSSED, Family.GAUSSIAN, 100, 2)
                        .run(20, true)
                        .pValue())
                .isLessThan(LEVEL);
    }
}

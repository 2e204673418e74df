package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.model.Family;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Few replicates see only gross faults. {@link CalibrationExperiment} is the long form. */
class CalibrationTest {
    private static final double LEVEL = 0.001;

    @ParameterizedTest
    @EnumSource
    void ranksAreUniformInEachFamily(Family family) {
        assertThat(new Calibration(Regime.MIXTURE, family, 250, 3)
                        .run(30, Fault.NONE)
                        .pValue())
                .isGreaterThan(LEVEL);
    }

    @ParameterizedTest
    @CsvSource({"MIXTURE,POISSON,3", "GRADIENT,POISSON,4", "ADDITIVE,POISSON,3", "FLEXIBLE_VISITS,GAUSSIAN,3"})
    void severalArmsHaveUniformRanksButNotWithAFault(Regime regime, Family family, int arms) {
        Calibration calibration = new Calibration(regime, family, 100, 1, arms);
        assertThat(calibration.run(24, Fault.NONE).pValue()).isGreaterThan(LEVEL);
        assertThat(calibration.run(24, Fault.REVERSED).pValue()).isLessThan(LEVEL);
    }

    @ParameterizedTest
    @EnumSource
    void eachRegimeIsReachedAndHasUniformRanksButNotWithAFault(Regime regime) {
        // A weak signal hides a fault in a move of the direction, and counts give a stronger one.
        Calibration calibration =
                new Calibration(regime, regime == Regime.GRADIENT ? Family.POISSON : regime.family, 100, 1);
        int replicates =
                switch (regime) {
                    case STALE_SURROGATE -> 150;
                    case JOINT, UMBRELLAS_OF_SEVERAL_TERMS, ADDITIVE_VISITS -> 60;
                    default -> 24;
                };

        Calibration.Result right = calibration.run(replicates, Fault.NONE);

        // Whether groups confound a term depends on the trial.
        assertThat(right.reached()).isGreaterThan(replicates / 3);
        assertThat(right.pValue()).isGreaterThan(LEVEL);
        assertThat(calibration
                        .run(replicates, regime.subtleFault() == Fault.MISREAD ? Fault.MISREAD : Fault.REVERSED)
                        .pValue())
                .isLessThan(LEVEL);
    }
}

package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.sampler.exact.CurveStep.Correction;
import dev.bindex.model.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CalibrationTest {
    private static final int REPLICATES = 120;
    private static final double LEVEL = 0.001;

    @ParameterizedTest
    @EnumSource
    void ranksAreUniform(Family family) {
        assertThat(Calibration.overall(Calibration.pValues(family, REPLICATES, Correction.EXACT)))
                .isGreaterThan(LEVEL);
    }

    @Test
    void ranksAreNotUniformWithoutTheCorrection() {
        assertThat(Calibration.overall(Calibration.pValues(Family.POISSON, REPLICATES, Calibration.NO_CORRECTION)))
                .isLessThan(LEVEL);
    }
}

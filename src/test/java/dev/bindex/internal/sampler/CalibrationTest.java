package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.sampler.Calibration.Kind;
import dev.bindex.internal.sampler.Calibration.Setting;
import dev.bindex.internal.sampler.index.CurveStep.Correction;
import dev.bindex.model.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CalibrationTest {
    private static final double LEVEL = 0.001;

    @ParameterizedTest
    @EnumSource
    void ranksAreUniform(Family family) {
        // The added families cost more, and have sharper tests of their own updates in FamilyLikelihoodTest.
        int replicates = Families.of(family).isInPaper() ? 60 : 30;
        assertThat(pValue(new Setting(family, Kind.ORDINARY, true), replicates, Correction.EXACT))
                .isGreaterThan(LEVEL);
    }

    @Test
    void onAPoorSurrogateRanksAreUniformOnlyWithTheCorrection() {
        Setting unadapted = new Setting(Family.BINOMIAL, Kind.ORDINARY, false);
        assertThat(pValue(unadapted, 400, Correction.EXACT)).isGreaterThan(LEVEL);
        assertThat(pValue(unadapted, 400, Calibration.NO_CORRECTION)).isLessThan(LEVEL);
    }

    private static double pValue(Setting setting, int replicates, Correction correction) {
        return Calibration.overall(Calibration.pValues(Calibration.allRanks(setting, replicates, correction)));
    }

    /** Few replicates see only gross faults. The long form is in docs/validation.md. */
    @ParameterizedTest
    @CsvSource({"BINOMIAL, WIDE_AND_SMALL, 40", "POISSON, SPARSE, 60", "BINOMIAL, FLEXIBLE, 20"})
    void ranksAreUniformInWideAndExtendedModels(Family family, Kind kind, int replicates) {
        assertThat(pValue(new Setting(family, kind, true), replicates, Correction.EXACT))
                .isGreaterThan(LEVEL);
    }
}

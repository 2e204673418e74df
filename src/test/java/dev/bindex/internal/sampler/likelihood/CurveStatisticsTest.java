package dev.bindex.internal.sampler.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.term.StraightEnds;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CurveStatisticsTest {
    @ParameterizedTest
    @CsvSource({"11, 1, false", "11, 3, false", "11, 2, true", "7, 1, true", "20, 2, false"})
    void foldedStatisticsGiveTheLikelihoodOfTheStraightenedCurves(int splines, int curves, boolean absorbed) {
        SplittableRandom random = new SplittableRandom(splines);
        CurveStatistics statistics = new CurveStatistics(splines, curves);
        Arrays.setAll(statistics.gram, at -> random.nextGaussian());
        Arrays.setAll(statistics.b, at -> random.nextGaussian());
        if (absorbed) {
            Arrays.setAll(statistics.startAbsorbed(), at -> random.nextGaussian());
        }
        StraightEnds ends = StraightEnds.of(new SplineBasis(splines));
        double[] gamma = random.doubles((long) splines * curves).toArray();
        double[] straightened = gamma.clone();
        ends.tie(straightened, curves);
        double expected = statistics.logLikelihood(straightened);

        statistics.fold(ends);

        assertThat(straightened).isNotEqualTo(gamma);
        assertThat(statistics.logLikelihood(gamma)).isCloseTo(expected, within(1e-9));
    }
}

package dev.bindex.internal.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.numeric.Moments;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NormalScoresTest {
    @Test
    void theScoresOfALognormalAreItsLogarithm() {
        NormalScores scores = scores(lognormal(20_000));

        for (double z = -3; z <= 3; z += 0.1) {
            assertThat(scores.standardise(Math.exp(z))).isCloseTo(z, within(0.07));
        }
        assertThat(scores.quantiles().length).isLessThan(50);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 11, 23, 100, 3000})
    void theTableHoldsNoPatientsValueAndKeepsTheirOrder(int patients) {
        double[] values = lognormal(patients);
        NormalScores scores = scores(values);
        double[] z = Arrays.stream(values).sorted().map(scores::standardise).toArray();

        assertThat(scores.quantiles()).doesNotContain(values).hasSizeLessThanOrEqualTo(patients / 5);
        assertThat(z).isSorted().doesNotHaveDuplicates();
        assertThat(Moments.mean(z)).isCloseTo(0, within(1e-12));
        assertThat(Arrays.stream(z).map(each -> each * each).average()).hasValueCloseTo(1.0, within(1e-12));
    }

    @Test
    void equalValuesShareTheScoreOfTheirMiddleRank() {
        double[] values = lognormal(1000);
        Arrays.fill(values, 0, 300, 0.0);
        Arrays.fill(values, 300, 600, -0.0);
        NormalScores scores = scores(values);

        // The normal quantile of (300.5 - 0.375) / 1000.25.
        assertThat(scores.standardise(0) * scores.scale() + scores.centre()).isCloseTo(-0.52426, within(1e-4));
        assertThat(scores.standardise(-0.0)).isEqualTo(scores.standardise(0));
    }

    @Test
    void aWildValueMovesNoOneElseAndIsNotExtreme() {
        double[] values = DoubleStream.of(lognormal(500)).sorted().toArray();
        NormalScores clean = scores(values);
        values[499] = 1e9;
        NormalScores wild = scores(values);

        assertThat(wild.quantiles()).isEqualTo(clean.quantiles());
        assertThat(wild.standardise(Double.POSITIVE_INFINITY)).isBetween(wild.standardise(1e9), 4.0);
        assertThat(wild.standardise(-1e300)).isBetween(-4.0, wild.standardise(0));
        assertThat(wild.standardise(Double.NaN)).isNaN();
    }

    @Test
    void tooFewValuesAreLeftAsTheyAre() {
        double[] twoValues =
                new SplittableRandom(1).ints(100, 3, 5).asDoubleStream().toArray();

        assertThat(QuantileTable.of(DoubleBuffer.wrap(twoValues))).isEmpty();
        assertThat(QuantileTable.of(DoubleBuffer.wrap(new double[] {0, 0, 0, 0, 0, 0, 0, 1, 2, 3})))
                .isEmpty();
    }

    @Test
    void onlyContinuousCovariatesCountAsSkewed() {
        double[] values = lognormal(2000);

        assertThat(isSkewed(Arrays.stream(values))).isTrue();
        assertThat(isSkewed(Arrays.stream(values).map(x -> -x))).isTrue();
        // A lognormal's skewness is (exp(v) + 2) sqrt(exp(v) - 1): 0.95 at an sd of 0.3, and 2.26 at 0.6.
        assertThat(isSkewed(Arrays.stream(values).map(x -> Math.pow(x, 0.3)))).isFalse();
        assertThat(isSkewed(Arrays.stream(values).map(x -> Math.pow(x, 0.6)))).isTrue();
        assertThat(isSkewed(Arrays.stream(values).map(x -> Math.min(5, Math.floor(x / 4)))))
                .isFalse();
        assertThat(isSkewed(Arrays.stream(values).map(x -> 1))).isFalse();
    }

    private static boolean isSkewed(DoubleStream values) {
        return QuantileTable.isSkewed(DoubleBuffer.wrap(values.toArray()));
    }

    private static NormalScores scores(double[] values) {
        return QuantileTable.of(DoubleBuffer.wrap(values)).orElseThrow();
    }

    private static double[] lognormal(int size) {
        SplittableRandom random = new SplittableRandom(size);
        return DoubleStream.generate(() -> Math.exp(random.nextGaussian()))
                .limit(size)
                .toArray();
    }
}

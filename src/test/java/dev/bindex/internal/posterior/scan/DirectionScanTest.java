package dev.bindex.internal.posterior.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DirectionScanTest {
    private static final int PATIENTS = 500;

    private final Random random = new Random(1);

    private static double[] column(IntToDoubleFunction value) {
        return IntStream.range(0, PATIENTS).mapToDouble(value).toArray();
    }

    private double[][] covariates(int count) {
        double[][] x = new double[count][];
        Arrays.setAll(x, j -> column(i -> random.nextGaussian()));
        return x;
    }

    /** Two equal groups leave one component, whose z is their difference over its standard error. */
    @Test
    void twoGroupsGiveTheBayesFactorOfOneNormalMean() {
        double[] group = column(i -> i % 2 == 0 ? -1 : 1);
        double[] score = column(i -> (i < 40 ? group[i] : 0) + (i < 40 ? 0 : i % 4 < 2 ? 1 : -1));
        double z = 40 / Math.sqrt(PATIENTS);
        double expected = 0;
        for (double priorVariance : new double[] {12, 8}) {
            double wider = 1 + priorVariance;
            expected += Math.exp(-z * z / 2 / wider) / Math.sqrt(wider) / Math.exp(-z * z / 2) / 2;
        }

        Evidence evidence = DirectionScan.forVariation(
                        new double[][] {group}, score, column(i -> 7), RowDependence.NONE)
                .run();

        assertThat(evidence.logBayesFactor()).isCloseTo(Math.log(expected), within(1e-9));
    }

    /** Over the sphere in p dimensions, a coordinate's fourth power averages 3 / (p (p + 2)). */
    @Test
    void theWeightedSampleAveragesOverTheSphere() {
        SphereSample sphere = new SphereSample(4, random);
        sphere.addAround(new double[] {3, 0, 0, 0}, 30_000);
        sphere.addAround(new double[] {1, 1, 0, 0}, 10_000);

        double average = sphere.directions().stream()
                .mapToDouble(b -> sphere.weight(b) * Math.pow(b[0], 4))
                .sum();

        assertThat(average).isCloseTo(3 / 24.0, within(0.004));
    }

    @Test
    void aWrongVarianceRaisesFewAlarms() {
        double[][] x = covariates(5);
        long alarms = IntStream.range(0, 200)
                .mapToObj(trial -> column(i -> (1 + x[0][i] * x[0][i]) * 3 * (random.nextExponential() - 1)))
                .filter(score -> DirectionScan.forVariation(x, score, column(i -> 1), RowDependence.NONE)
                        .run()
                        .exceeds(2.5))
                .count();

        assertThat(alarms).isLessThanOrEqualTo(10);
    }

    @Test
    void aCurveIsFoundInOneCovariateInAPairOrSpreadOverAll() {
        double[][] x = covariates(12);
        double[] spread =
                column(i -> Arrays.stream(x).mapToDouble(each -> each[i]).sum() / Math.sqrt(12));

        assertThat(curvature(x, i -> Math.abs(x[7][i]) - 0.8).columns()).contains(7);
        assertThat(curvature(x, i -> x[2][i] * x[9][i]).columns()).containsExactly(2, 9);
        assertThat(curvature(x, i -> spread[i] * spread[i] - 1).columns()).isEmpty();
    }

    @Test
    void aLineIsVariationButNotCurvature() {
        double[][] x = covariates(1);
        double[] score = column(i -> 0.3 * x[0][i] + random.nextGaussian());

        assertThat(DirectionScan.forVariation(x, score, column(i -> 1), RowDependence.NONE)
                        .run()
                        .exceeds(100))
                .isTrue();
        assertThat(DirectionScan.forCurvature(x, score, column(i -> 1), RowDependence.NONE)
                        .run()
                        .exceeds(1))
                .isFalse();
    }

    private Evidence curvature(double[][] x, IntToDoubleFunction curve) {
        double[] score = column(i -> curve.applyAsDouble(i) + random.nextGaussian());
        Evidence evidence = DirectionScan.forCurvature(x, score, column(i -> 1), RowDependence.NONE)
                .run();
        assertThat(evidence.exceeds(100)).isTrue();
        return evidence;
    }
}

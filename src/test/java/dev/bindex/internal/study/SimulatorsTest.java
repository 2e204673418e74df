package dev.bindex.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.numeric.Moments;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulatorsTest {
    @Test
    void followsTheAuthorsFormulas() {
        SimulatedTrial curved = new Scenario(10, 5, true, true).simulate(Family.BINOMIAL, 1);
        SimulatedTrial straight = new Scenario(10, 5, false, false).simulate(Family.BINOMIAL, 1);
        double[][] x = curved.covariates();
        double u = (8 * x[0][3] + 4 * x[1][3] + 2 * x[2][3] + x[3][3]) / Math.sqrt(85);
        double v = (x[1][3] + 2 * x[2][3] + 3 * x[3][3] + 4 * x[4][3]) / Math.sqrt(30);

        assertThat(curved.contrast()[3]).isCloseTo(2 * (Math.exp(-Math.pow(u - 0.5, 2)) - 0.6), within(1e-12));
        assertThat(curved.baseline()[3]).isCloseTo(0.5 * Math.sin(Math.PI * v / 2), within(1e-12));
        assertThat(straight.contrast()[3]).isCloseTo(0.6 * u, within(1e-12));
        assertThat(straight.baseline()[3]).isCloseTo(Math.PI / 8 * v, within(1e-12));
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void drawsHaveTheDesignsMoments(Family family) {
        int size = 40_000;
        SimulatedTrial trial = new Scenario(size, 5, true, false).simulate(family, 2);
        double[][] x = trial.covariates();
        double[] score = new double[size];
        Arrays.setAll(score, i -> {
            double effect = (trial.treated()[i] - 0.5) * trial.contrast()[i];
            double eta = trial.baseline()[i] + effect;
            double mean = family == Family.GAUSSIAN
                    ? eta
                    : Math.exp(eta) / (family == Family.POISSON ? 1 : 1 + Math.exp(eta));
            return (trial.outcome()[i] - mean) * (1 + 5 * effect);
        });

        assertThat(Moments.mean(score)).isCloseTo(0, within(4 * Moments.standardError(score)));
        assertThat(Moments.mean(trial.treated())).isCloseTo(0.5, within(0.01));
        assertThat(Moments.variance(x[4])).isCloseTo(1, within(0.03));
        assertThat(IntStream.range(0, size).mapToDouble(i -> x[0][i] * x[3][i]).sum() / size)
                .isCloseTo(0.2, within(0.02));
    }

    @Test
    void theDemoHasTheShapeOfThePapersApplication() {
        Trial trial = DemoTrial.columns().encode(DemoTrial.table(1)).trial();

        assertThat(trial.size()).isEqualTo(2287);
        assertThat(trial.indexNames()).hasSize(7).allSatisfy(name -> {
            double[] values = new double[trial.size()];
            trial.covariate(name).get(values);
            assertThat(values).containsOnly(0, 1);
        });
        assertThat(trial.mainNames())
                .filteredOn(name -> name.startsWith("site="))
                .hasSize(7);
    }
}

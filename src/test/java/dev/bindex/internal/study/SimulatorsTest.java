package dev.bindex.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.numeric.Incidence;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
            if (family == Family.SURVIVAL) {
                return (trial.status()[i] - Math.pow(trial.outcome()[i], 1.5) * Math.exp(eta)) * (1 + 5 * effect);
            }
            double mean =
                    switch (family) {
                        case BINOMIAL -> 1 / (1 + Math.exp(-eta));
                        case POISSON, NEGATIVE_BINOMIAL -> Math.exp(eta);
                        case ORDINAL ->
                            1
                                    + DoubleStream.of(-1.5, -0.5, 0.5, 1.5)
                                            .map(cut -> 1 / (1 + Math.exp(cut - eta)))
                                            .sum();
                        default -> eta;
                    };
            return (trial.outcome()[i] - mean) * (1 + 5 * effect);
        });

        assertThat(Moments.mean(score)).isCloseTo(0, within(4 * Moments.standardError(score)));
        assertThat(Moments.mean(trial.treated())).isCloseTo(0.5, within(0.01));
        assertThat(Moments.variance(x[4])).isCloseTo(1, within(0.03));
        assertThat(IntStream.range(0, size).mapToDouble(i -> x[0][i] * x[3][i]).sum() / size)
                .isCloseTo(0.2, within(0.02));
    }

    @ParameterizedTest
    @CsvSource({"CONSTANT, 0, 0.25, 1.5", "WEIBULL, 0.3, 0.125, 1.837", "BATHTUB, 0.45, 0.258, 2.3"})
    void timesFollowTheirBaselineAndAreCensoredAsOftenAsAsked(
            BaselineShape shape, double censoring, double early, double late) {
        double[] times = new Random(1).doubles(10_000).map(u -> -Math.log(u)).toArray();
        double[] status =
                new FollowUpPlan(shape, censoring).observe(Families.of(Family.SURVIVAL), times, Streams.random(1));
        Incidence curve = new Incidence(
                IntStream.range(0, times.length).toArray(),
                row -> 0,
                row -> times[row],
                row -> List.of(Incidence.Ending.values()).get((int) status[row]),
                row -> 1);

        assertThat(1 - Moments.mean(status)).isCloseTo(censoring, within(0.015));
        assertThat(curve.risk(0.25)).isCloseTo(-Math.expm1(-early), within(0.015));
        assertThat(curve.risk(1.5)).isCloseTo(-Math.expm1(-late), within(0.03));
    }

    /** At x = (0.6, -0.3, 1.5, 1, 2, -1), worked out apart from this code. */
    @ParameterizedTest
    @CsvSource({
        "one-index, 0.48, 0.8003003",
        "constant, 0.48, -0.25",
        "nie-wager, 4.5, 0.3543552",
        "wager-athey, 0, -0.8047985",
        "product, -5, -0.1",
        "two-curves, 0.48, -0.5169793",
        "sharp-subgroup, 0.48, -1.25",
        "many-covariates, 0.48, 0.88",
        "skewed-marker, 0.1467523, -0.32",
        "curved-prognosis, -0.2099311, 0.49"
    })
    void aNamedDesignFollowsItsFormulas(String name, double main, double contrast) {
        double[] x = {0.6, -0.3, 1.5, 1, 2, -1};

        assertThat(NamedDesign.named(name).mainEffect(x)).isCloseTo(main, within(1e-6));
        assertThat(NamedDesign.named(name).contrast(x)).isCloseTo(contrast, within(1e-6));
    }

    @Test
    void namedDesignsHaveTheirCovariatesAndNoise() {
        SimulatedTrial product = DesignScenario.of(NamedDesign.PRODUCT).simulate(Family.GAUSSIAN, 1);
        double[] noise = new double[1000];
        Arrays.setAll(
                noise,
                i -> product.outcome()[i]
                        - product.baseline()[i]
                        - (product.treated()[i] - 0.5) * product.contrast()[i]);
        double[] uniform = DesignScenario.of(NamedDesign.WAGER_ATHEY)
                .simulate(Family.GAUSSIAN, 1)
                .covariates()[5];
        double[] marker = DesignScenario.of(NamedDesign.SKEWED_MARKER)
                .simulate(Family.GAUSSIAN, 1)
                .covariates()[0];

        assertThat(product.covariates()[3]).containsOnly(0, 1);
        assertThat(product.covariates()[4]).containsOnly(0, 1, 2);
        assertThat(Moments.variance(noise)).isCloseTo(1, within(0.15));
        assertThat(Moments.variance(uniform)).isCloseTo(1.0 / 12, within(0.01));
        assertThat(Moments.variance(Arrays.stream(marker).map(Math::log).toArray()))
                .isCloseTo(1, within(0.15));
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

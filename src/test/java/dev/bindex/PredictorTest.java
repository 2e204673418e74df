package dev.bindex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.family.OutcomeShape;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.draws.MadeUpFit;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import dev.bindex.table.Table;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PredictorTest {
    private static final Map<String, Object> PATIENT = Map.of("age", 70, "weight", 71.5, "smoker", 1, "dose", 2.5);
    private static final double NA = Double.NaN;

    private final MadeUpFit binomial = fit(Family.BINOMIAL, MadeUpFit.patients());

    @ParameterizedTest
    @EnumSource(Family.class)
    void matchesTheDenseFormulas(Family family) {
        assertMatchesTheDenseFormulas(fit(family, MadeUpFit.patients(family)), family);
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void sumsSeveralTermsOnNormalScores(Family family) {
        Extensions extensions = new Extensions(3, 2, true, false, List.of("age", "dose"));
        assertMatchesTheDenseFormulas(
                new MadeUpFit(MadeUpFit.patients(family).build(), family, extensions, 2, 200), family);
    }

    private void assertMatchesTheDenseFormulas(MadeUpFit fit, Family family) {
        ToDoubleBiFunction<double[], Double> mean = (draw, eta) -> switch (family) {
            case BINOMIAL -> Math.exp(eta) / (1 + Math.exp(eta));
            case POISSON, NEGATIVE_BINOMIAL -> Math.exp(eta);
            case GAUSSIAN, STUDENT -> eta;
            case SURVIVAL -> 1 - surviving(fit, draw, eta, shape(fit).horizon());
            case ORDINAL ->
                IntStream.rangeClosed(1, 5)
                        .mapToDouble(rank -> atLeast(fit, draw, eta, rank))
                        .sum();
        };
        ToDoubleFunction<double[]> delta = draw -> fit.contrast(draw, 70, 71.5, 1);
        ToDoubleFunction<double[]> control = draw -> mean.applyAsDouble(draw, eta(fit, draw, 0, 2.5));
        ToDoubleFunction<double[]> treated = draw -> mean.applyAsDouble(draw, eta(fit, draw, 1, 2.5));

        Benefit benefit = predictor(fit).benefit(PATIENT);

        assertSummarises(benefit.contrast(), over(fit, delta));
        assertSummarises(
                benefit.difference().orElseThrow(),
                over(fit, draw -> treated.applyAsDouble(draw) - control.applyAsDouble(draw)));
        assertThat(benefit.meanControl()).hasValueCloseTo(mean(over(fit, control)), within(1e-10));
        assertThat(benefit.meanTreated()).hasValueCloseTo(mean(over(fit, treated)), within(1e-10));
        assertThat(benefit.index())
                .isCloseTo(mean(over(fit, draw -> Math.signum(draw[0]) * fit.index(draw, 70, 71.5, 1))), within(1e-10));
        assertThat(benefit.ratio().orElse(-1))
                .isCloseTo(
                        family == Family.GAUSSIAN || family == Family.STUDENT ? -1 : Math.exp(mean(over(fit, delta))),
                        within(1e-10));
        assertThat(benefit.note()).isEmpty();
        assertThat(benefit.rmstDifference().isPresent()).isEqualTo(family == Family.SURVIVAL);
        assertThat(benefit.levelProbabilities().isPresent()).isEqualTo(family == Family.ORDINAL);
    }

    /** The linear predictor of the usual patient, at some dose. */
    private static double eta(MadeUpFit fit, double[] draw, int arm, double dose) {
        return fit.baseline(draw, 70, dose)
                + (arm - fit.model().scaling().propensity()) * fit.contrast(draw, 70, 71.5, 1);
    }

    private static OutcomeShape shape(MadeUpFit fit) {
        return fit.model().settings().outcomeShape();
    }

    private static double surviving(MadeUpFit fit, double[] draw, double eta, double time) {
        double cumulative = 0;
        double start = 0;
        int at = fit.layout().familyBlocks().get(0).start();
        for (double end : shape(fit).points()) {
            cumulative += draw[at++] * Math.max(0, Math.min(time, end) - start);
            start = end;
        }
        return Math.exp(-cumulative * Math.exp(eta));
    }

    /** Nobody reached the third level, so one cut lies below both it and the fourth. */
    private static double atLeast(MadeUpFit fit, double[] draw, double eta, int rank) {
        if (rank == 1 || rank == 6) {
            return rank == 1 ? 1 : 0;
        }
        int cut = fit.layout().names().indexOf("cut[" + (rank == 4 ? 2 : rank - 1) + "]");
        return 1 / (1 + Math.exp(draw[cut] - eta));
    }

    /** The far doses put the risks at 0 and 1, off both ends of the predictor's table. */
    @ParameterizedTest
    @ValueSource(doubles = {2.5, 12, -30, 150})
    void theRestrictedMeanIsTheAreaBetweenTheSurvivalCurves(double dose) {
        MadeUpFit fit = new MadeUpFit(MadeUpFit.patients(Family.SURVIVAL).build(), Family.SURVIVAL, 1, 40);
        double horizon = shape(fit).horizon();
        double[] areas = over(fit, draw -> {
            double control = eta(fit, draw, 0, dose);
            double treated = eta(fit, draw, 1, dose);
            // The midpoint rule in the cube root of time, for the sake of curves that fall at once.
            return IntStream.range(0, 2000)
                    .mapToDouble(step -> (step + 0.5) / 2000)
                    .map(u -> 3
                            * u
                            * u
                            * horizon
                            / 2000
                            * (surviving(fit, draw, treated, horizon * u * u * u)
                                    - surviving(fit, draw, control, horizon * u * u * u)))
                    .sum();
        });

        Estimate gain = predictor(fit)
                .benefit(Map.of("age", 70, "weight", 71.5, "smoker", 1, "dose", dose))
                .rmstDifference()
                .orElseThrow();

        assertThat(new double[] {gain.mean(), gain.lower(), gain.upper()})
                .containsExactly(
                        new double[] {mean(areas), MadeUpFit.quantile(areas, 0.025), MadeUpFit.quantile(areas, 0.975)},
                        within(2e-5 * horizon));
        assertThat(gain.sd()).isGreaterThan(1e-3 * horizon);
    }

    @Test
    void eachLevelHasItsProbabilityAndItsColumns() {
        MadeUpFit fit = fit(Family.ORDINAL, MadeUpFit.patients(Family.ORDINAL));
        Table table = predictor(fit)
                .predict(table(
                        new double[] {70, 70}, new double[] {71.5, 71.5}, new double[] {1, 1}, new double[] {2.5, NA}))
                .toTable();

        assertThat(table.names())
                .containsSequence("difference_upper", "note", "p_control[a]")
                .endsWith("p_treated[e]");
        for (int column = 0; column < 10; column++) {
            int arm = column / 5;
            int rank = column % 5 + 1;
            double expected = mean(over(
                    fit,
                    draw -> atLeast(fit, draw, eta(fit, draw, arm, 2.5), rank)
                            - atLeast(fit, draw, eta(fit, draw, arm, 2.5), rank + 1)));
            double[] actual = table.numbers((arm == 0 ? "p_control[" : "p_treated[") + "abcde".charAt(rank - 1) + "]");
            assertThat(actual[0]).isCloseTo(expected, within(1e-10));
            assertThat(actual[1]).isNaN();
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 0", "false, 0.1", "true, 0", "true, 0.25"})
    void tbiFollowsTheDirectionAndThresholdOfBenefit(boolean higherIsBetter, double threshold) {
        FittedModel model =
                new FittedModel(binomial.model().scaling(), binomial.model().settings(), higherIsBetter, threshold);
        double sign = higherIsBetter ? 1 : -1;
        double expected = mean(over(binomial, draw -> sign * binomial.contrast(draw, 70, 71.5, 1) > threshold ? 1 : 0));

        Benefit benefit = Predictor.of(binomial.sample(), model, Encoding.identity(binomial.trial()))
                .benefit(PATIENT);

        assertThat(benefit.tbi()).isCloseTo(expected, within(1e-12)).isStrictlyBetween(0.0, 1.0);
        assertThat(benefit.recommended()).isEqualTo(expected > 0.5 ? "1" : "0");
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void aRowScoresTheSameAloneInABatchAndOnAnyThreads(Family family) throws Exception {
        Predictor predictor = predictor(fit(family, MadeUpFit.patients(family)));
        Random random = new Random(3);
        double[][] columns = new double[4][];
        Arrays.setAll(columns, j -> random.doubles(1111, 0, j < 2 ? 120 : 2).toArray());
        Table table = table(columns[0], columns[1], columns[2], columns[3]);
        double[][] rows = new double[table.size()][];
        Arrays.setAll(rows, i -> new double[] {columns[0][i], columns[1][i], columns[2][i]});
        double[][] scored = new double[3][rows.length];

        Predictions serial = predictor.threads(1).predict(table);
        Predictions parallel =
                copy(predictor.executor(Runnable::run)).threads(5).predict(table);
        predictor.score(rows, scored[0], scored[1], scored[2]);

        Table expected = serial.toTable();
        Table actual = parallel.toTable();
        expected.names().forEach(name -> assertThat(actual.text(name)).isEqualTo(expected.text(name)));
        assertThat(scored).isDeepEqualTo(new double[][] {
            expected.numbers("index"), expected.numbers("delta_mean"), expected.numbers("tbi")
        });
        for (int i : new int[] {0, 63, 700, 1110}) {
            Map<String, Double> alone =
                    Map.of("age", rows[i][0], "weight", rows[i][1], "smoker", rows[i][2], "dose", columns[3][i]);
            assertThat(predictor.benefit(alone)).isEqualTo(serial.get(i).orElseThrow());
        }
    }

    @Test
    void unusableRowsKeepTheirPlaceAndSayWhy() {
        Table table = table(
                new double[] {NA, 70, 1e300, 1000},
                new double[] {70, 70, 70, 70},
                new double[] {1, 1, 1, 1},
                new double[] {1, NA, 1, 1});

        Predictions predictions = predictor(binomial).predict(table);

        assertThat(predictions.get(0)).isEmpty();
        assertThat(predictions.note(0)).isEqualTo("age is missing");
        Table output = predictions.toTable();
        output.names().stream()
                .filter(name -> !name.equals("note"))
                .forEach(name -> assertThat(output.text(name)[0]).as(name).isNull());
        Benefit withoutDose = predictions.get(1).orElseThrow();
        assertThat(withoutDose.contrast())
                .isEqualTo(predictor(binomial).benefit(70, 70, 1).contrast());
        assertThat(withoutDose.meanControl()).isEmpty();
        assertThat(withoutDose.difference()).isEmpty();
        assertThat(withoutDose.note()).isEqualTo("dose is missing");
        assertThat(predictions.note(2)).startsWith("age is outside the trial's range (30.");
        assertThat(output.numbers("delta_mean")[2]).isCloseTo(output.numbers("delta_mean")[3], within(1e-8));
    }

    @Test
    void expectedCountsScaleWithExposure() {
        double[] exposure = new Random(1).doubles(200, 1, 2).toArray();
        Predictor predictor = predictor(fit(Family.POISSON, MadeUpFit.patients().exposure(exposure)));

        Benefit perUnit = predictor.benefit(PATIENT);
        Benefit tripled = predictor.benefit(Map.of("age", 70, "weight", 71.5, "smoker", 1, "dose", 2.5, "exposure", 3));

        assertThat(perUnit.note()).contains("exposure of 1");
        assertThat(tripled.note()).isEmpty();
        assertThat(tripled.contrast()).isEqualTo(perUnit.contrast());
        assertThat(tripled.meanTreated())
                .hasValueCloseTo(3 * perUnit.meanTreated().orElseThrow(), within(1e-10));
        assertThat(tripled.difference().orElseThrow().upper())
                .isCloseTo(3 * perUnit.difference().orElseThrow().upper(), within(1e-10));
    }

    @Test
    void expectedOutcomesUseEachPatientsPropensity() {
        double[] propensity = new Random(1).doubles(200, 0.2, 0.6).toArray();
        MadeUpFit fit = fit(Family.POISSON, MadeUpFit.patients().propensity(propensity));
        double expected =
                mean(over(fit, draw -> Math.exp(fit.baseline(draw, 70, 2.5) - 0.9 * fit.contrast(draw, 70, 71.5, 1))));

        Benefit own =
                predictor(fit).benefit(Map.of("age", 70, "weight", 71.5, "smoker", 1, "dose", 2.5, "propensity", 0.9));

        assertThat(own.meanControl()).hasValueCloseTo(expected, within(1e-10));
        assertThat(predictor(fit).benefit(PATIENT).note()).contains("mean propensity 0.");
    }

    @Test
    void anEmptyTableHasNoPredictions() {
        double[] none = {};
        assertThat(predictor(binomial)
                        .predict(table(none, none, none, none))
                        .toTable()
                        .size())
                .isZero();
    }

    @Test
    void badArgumentsAreNamed() {
        Predictor predictor = predictor(binomial);
        double[] one = new double[1];

        assertThatThrownBy(() -> predictor.benefit(70, 71)).hasMessageContaining("2 values, but the index has 3");
        assertThatThrownBy(() -> predictor.benefit(70, NA, 1)).hasMessageContaining("'weight' is NaN");
        assertThatThrownBy(() -> predictor.benefit(Map.of("age", 70))).hasMessageContaining("weight");
        assertThatThrownBy(() -> predictor.benefit(Map.of("age", "old", "weight", 70, "smoker", 0)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("'old'");
        assertThatThrownBy(() -> predictor.score(new double[2][3], one, one, one))
                .hasMessageContaining("room for 2");
        assertThatThrownBy(() -> predictor.threads(0)).hasMessageContaining("threads");
    }

    @Test
    void stopsWhenInterrupted() {
        Predictor predictor = predictor(binomial);
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> predictor.benefit(PATIENT)).isInstanceOf(CancellationException.class);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    private static MadeUpFit fit(Family family, Trial.Builder patients) {
        return new MadeUpFit(patients.build(), family, 2, 250);
    }

    private static Predictor predictor(MadeUpFit fit) {
        return Predictor.of(fit.sample(), fit.model(), Encoding.identity(fit.trial()));
    }

    private static Table table(double[] age, double[] weight, double[] smoker, double[] dose) {
        return Table.builder()
                .numbers("dose", dose)
                .numbers("smoker", smoker)
                .numbers("age", age)
                .numbers("weight", weight)
                .build();
    }

    private static double[] over(MadeUpFit fit, ToDoubleFunction<double[]> quantity) {
        return fit.all().stream().mapToDouble(quantity).toArray();
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    static void assertSummarises(Estimate actual, double[] draws) {
        double mean = mean(draws);
        double squares = Arrays.stream(draws).map(x -> (x - mean) * (x - mean)).sum();
        double[] expected = {
            mean,
            Math.sqrt(squares / (draws.length - 1)),
            MadeUpFit.quantile(draws, 0.025),
            MadeUpFit.quantile(draws, 0.975)
        };
        assertThat(new double[] {actual.mean(), actual.sd(), actual.lower(), actual.upper()})
                .containsExactly(expected, within(1e-10));
    }

    private static Predictor copy(Predictor predictor) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(predictor);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            return (Predictor) in.readObject();
        }
    }
}

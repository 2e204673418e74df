package dev.bindex.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.internal.numeric.Incidence;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EndpointTest {
    private static final int SIZE = 6000;

    /** Treatment halves a hazard of 1 where x is positive and doubles it elsewhere. The treated leave four times as fast. */
    private static Trial censoredByArm() {
        Random random = new Random(1);
        double[] x = random.doubles(SIZE).map(u -> u < 0.5 ? -1 : 1).toArray();
        double[] arm = IntStream.range(0, SIZE).mapToDouble(i -> i % 2).toArray();
        double[] time = new double[SIZE];
        double[] status = new double[SIZE];
        for (int i = 0; i < SIZE; i++) {
            double event = -Math.log(random.nextDouble()) * Math.pow(2, arm[i] * x[i]);
            time[i] = Math.min(event, -Math.log(random.nextDouble()) / (arm[i] == 1 ? 1.2 : 0.3));
            status[i] = time[i] == event ? 1 : 0;
        }
        return Trial.builder()
                .outcome(time)
                .status(status)
                .treated(arm)
                .index("x", x)
                .build();
    }

    @Test
    void aRuleIsValuedByTheTrueRiskDespiteCensoring() {
        Model model = Bindex.model(Family.SURVIVAL)
                .horizon(1)
                .chains(1)
                .warmup(60)
                .draws(60)
                .threads(1);
        Validation result = Validation.run(model, censoredByArm(), 2, predictor -> predictor, done -> {});

        assertThat(result.arms().get(0).value().mean()).isCloseTo(1 - Math.exp(-1), within(0.03));
        assertThat(result.arms().get(1).value().mean())
                .isCloseTo(1 - (Math.exp(-0.5) + Math.exp(-2)) / 2, within(0.03));
        assertThat(result.rule().mean()).isCloseTo(1 - (Math.exp(-0.5) + Math.exp(-1)) / 2, within(0.03));
        assertThat(result.gainShown()).isTrue();
    }

    /** With no model at all, the weights alone must do. */
    @Test
    void theWeightedEventsAreKaplanMeiersRisk() {
        Trial trial = censoredByArm();
        Endpoint endpoint = new Endpoint(
                trial, Validation.shaped(Bindex.model(Family.SURVIVAL).horizon(1), trial));
        int[] treated = IntStream.range(0, SIZE).filter(i -> i % 2 == 1).toArray();
        double risk = Incidence.of(trial, treated).risk(1);

        for (double guess : new double[] {0, 0.9}) {
            assertThat(guess
                            + Arrays.stream(treated)
                                    .mapToDouble(row -> endpoint.residual(row, guess))
                                    .average()
                                    .orElseThrow())
                    .isCloseTo(risk, within(1e-9));
        }
    }

    @Test
    void anArmThatWasNotFollowedToTheHorizonIsRefused() {
        Trial trial = Trial.builder()
                .outcome(new double[] {1, 2, 3, 9})
                .status(new double[] {1, 0, 1, 1})
                .treated(new double[] {1, 1, 0, 0})
                .index("x", new double[] {1, 2, 3, 4})
                .build();

        assertThatThrownBy(() -> new Endpoint(
                        trial, Validation.shaped(Bindex.model(Family.SURVIVAL).horizon(5), trial)))
                .hasMessageContainingAll("treated arm", "`Model.horizon` to 2 or less");
    }

    /** One patient has the lowest value, so one fold's training set lacks it. */
    @Test
    void everyFoldRanksByTheWholeTrialsLevels() {
        Random random = new Random(2);
        double[] y = random.ints(120, 1, 4).mapToDouble(level -> 10.0 * level).toArray();
        y[0] = -7;
        Trial trial = Trial.builder()
                .outcome(y)
                .treated(IntStream.range(0, 120).mapToDouble(i -> i % 2).toArray())
                .index("x", random.doubles(120).toArray())
                .build();
        Model model =
                Bindex.model(Family.ORDINAL).chains(1).warmup(60).draws(60).threads(1);
        Endpoint endpoint = new Endpoint(trial, Validation.shaped(model, trial));
        Folds folds = new Folds(trial, new TrialUnits(trial), 2, 1);

        assertThat(List.of(folds.training(0, endpoint), folds.training(1, endpoint)))
                .allMatch(part -> part.levels().equals(List.of("-7", "10", "20", "30")));
        assertThat(Validation.run(model, trial, 2, predictor -> predictor, done -> {})
                        .arms()
                        .get(1)
                        .value()
                        .mean())
                .isCloseTo(
                        IntStream.range(0, 60)
                                .mapToDouble(i -> 1 + y[2 * i + 1] / 10)
                                .average()
                                .orElseThrow(),
                        within(0.1));
    }
}

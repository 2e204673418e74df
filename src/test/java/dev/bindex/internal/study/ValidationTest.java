package dev.bindex.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.numeric.Moments;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ValidationTest {
    @Test
    void matchesACaseWorkedByHand() {
        double[] control = {1, 2, 3, 4};
        double[] treated = {0, 4, 0, 5};

        Validation result =
                Validation.of(new double[][] {control, treated}, new int[] {1, 0, 1, 0}, false, Moments::standardError);

        // The gains are (0, 2, 0, 1) over treating all and (1, 0, 3, 0) over none, with variances 11/12 and 2.
        assertThat(result.rule().mean()).isEqualTo(1.5);
        assertThat(result.arms().get(1).gain().mean()).isEqualTo(0.75);
        assertThat(result.arms().get(0).gain().mean()).isEqualTo(1);
        assertThat(result.arms().get(0).gain().se()).isCloseTo(Math.sqrt((2 + 11.0 / 12) / 4), within(1e-12));
        assertThat(result.arms().get(1).share()).isEqualTo(0.5);
        assertThat(Validation.of(
                                new double[][] {control, treated}, new int[] {1, 0, 1, 0}, true, Moments::standardError)
                        .arms()
                        .get(1)
                        .gain()
                        .mean())
                .isEqualTo(-0.75);
    }

    /** Pure noise, and a rule that treats each of four groups if the other folds favour it. */
    @Test
    void errorsAllowForTheFoldsTrainingEachOther() {
        Measured[] meanSquares = Replicates.average(3000, seed -> {
            double[] treated = new double[200];
            double[] control = new double[200];
            SplittableRandom random = new SplittableRandom(Streams.seed(seed));
            double[][] advantage = new double[4][5];
            for (int i = 0; i < 200; i++) {
                treated[i] = random.nextGaussian();
                control[i] = -treated[i];
                advantage[i % 4][i % 5] += treated[i];
            }
            int[] treats = new int[200];
            double[] terms = new double[200];
            for (int i = 0; i < 200; i++) {
                treats[i] = Arrays.stream(advantage[i % 4]).sum() > advantage[i % 4][i % 5] ? 1 : 0;
                terms[i] = treats[i] == 1 ? treated[i] : control[i];
            }
            Validation result = Validation.of(new double[][] {control, treated}, treats, true, Moments::standardError);
            Measured plain = Measured.of(terms);
            return new double[] {
                Math.pow(result.rule().mean() / result.rule().se(), 2),
                Math.pow(plain.mean() / plain.se(), 2),
                Replicates.indicator(result.gainShown())
            };
        });

        assertThat(meanSquares[0].mean()).as("squared z").isBetween(0.5, 1.0);
        assertThat(meanSquares[1].mean()).as("squared z with the plain error").isGreaterThan(1.4);
        assertThat(meanSquares[2].mean()).isLessThan(Validation.ERROR_RATE);
    }

    @Test
    void recoversEachArmsMeanWhenSitesRandomisedUnequally() {
        SplittableRandom random = new SplittableRandom(1);
        double[] propensity = IntStream.range(0, 3000)
                .mapToDouble(i -> i % 2 == 0 ? 0.2 : 0.8)
                .toArray();
        double[] arm = Arrays.stream(propensity)
                .map(p -> random.nextDouble() < p ? 1 : 0)
                .toArray();
        double[] outcome = new double[3000];
        Arrays.setAll(outcome, i -> 3 * (i % 2) - arm[i] + random.nextGaussian());
        // The site is not in the model, so only the weights can remove its confounding.
        Trial trial = Trial.builder()
                .outcome(outcome)
                .treated(arm)
                .index("x", random.doubles(3000).toArray())
                .propensity(propensity)
                .build();

        Validation result = validate(trial, 3);

        assertThat(result.arms().get(1).value().mean())
                .isCloseTo(0.5, within(3 * result.arms().get(1).value().se()));
        assertThat(result.arms().get(0).value().mean())
                .isCloseTo(1.5, within(3 * result.arms().get(0).value().se()));
        assertThat(result.arms().get(1).value().se()).isLessThan(0.1);
        assertThat(result.gainShown()).isFalse();
    }

    @Test
    void copesWithALevelThatOnlyOneFoldHas() {
        SimulatedTrial simulated = new Scenario(100, 1, false, false).simulate(Family.GAUSSIAN, 1);
        double[] rare = new double[100];
        rare[17] = 1;
        Trial trial = Trial.builder()
                .outcome(simulated.outcome())
                .treated(simulated.treated())
                .index("x", simulated.covariates()[0])
                .index("rare", rare)
                .build();

        assertThat(validate(trial, 4).rule().se()).isBetween(0.05, 0.5);
        assertThatThrownBy(() -> validate(trial, 1)).hasMessageContaining("from 2 to 100");
        assertThatThrownBy(() -> validate(trial, 70)).hasMessageContaining("too few for 70 folds");
    }

    private static Validation validate(Trial trial, int folds) {
        return Validation.run(
                Replicates.model(Family.GAUSSIAN, Method.EXACT, 1).chains(1), trial, folds, same -> same, done -> {});
    }
}

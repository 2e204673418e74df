package dev.bindex.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OutcomeShapeTest {
    private static final double[] TIMES = {0, 2, 2, 2, 2, 3, 6, 6, 8, 9};
    private static final double[] STATUS = {1, 1, 1, 1, 1, 0, 1, 1, 0, 0};

    private static Trial.Builder trial(double... outcome) {
        return Trial.builder()
                .outcome(outcome)
                .treated(IntStream.range(0, outcome.length)
                        .mapToDouble(i -> i % 2)
                        .toArray())
                .index("x", IntStream.range(0, outcome.length).asDoubleStream().toArray());
    }

    private static OutcomeFamily shaped(Family family, Trial.Builder trial, double horizon) {
        return ModelSettings.defaults(family, Method.EXACT, 1)
                .forTrial(trial.build(), horizon)
                .outcomeFamily();
    }

    @Test
    void knotsAreEventTimesAndTheHorizonIsTheMedian() {
        OutcomeShape shape = FollowUp.of(trial(TIMES).status(STATUS).build()).shape(0);

        assertThat(shape.points()).containsExactly(2.0, 6.0);
        assertThat(shape.weights()).containsExactly(5.0 / 7, 2.0 / 7);
        assertThat(shape.horizon()).isEqualTo(2);
    }

    @Test
    void tiedEventsCameSinceTheEventBeforeAndTimeZeroHasExposure() {
        FollowUp followUp = FollowUp.of(trial(TIMES).status(STATUS).build());
        FollowUp.Spans spans = followUp.spans(new BaselineHazard(followUp.shape(0)));

        assertThat(spans.start()).containsExactly(1, 1, 1, 1, 1, 2, 2, 2, 8, 9);
        assertThat(spans.end()).containsExactly(1, 2, 2, 2, 2, 2, 6, 6, 8, 9);
    }

    @Test
    void aShapeThatRelease020SavedKeepsItsExactTimes() {
        OutcomeShape saved = new OutcomeShape(List.of(), List.of(2.0, 6.0), List.of(5.0 / 7, 2.0 / 7), 2);
        FollowUp.Spans spans = FollowUp.of(trial(TIMES).status(STATUS).build()).spans(new BaselineHazard(saved));

        assertThat(spans.start())
                .containsExactly(1, 1.625, 1.625, 1.625, 1.625, 3, 5, 5, 8, 9)
                .isEqualTo(spans.end());
    }

    @Test
    void aPatientCensoredAtZeroWasNeverAtRisk() {
        FollowUp followUp =
                FollowUp.of(trial(0, 1, 2).status(new double[] {0, 1, 1}).build());

        assertThat(followUp.spans(new BaselineHazard(followUp.shape(0))).end()).containsExactly(0, 1, 2);
    }

    @Test
    void risksAreThoseOfTheSurvivalCurve() {
        OutcomeFamily family = shaped(Family.SURVIVAL, trial(TIMES).status(STATUS), 8.5);
        double[] hazards = {0.3, 0.1};
        DoubleUnaryOperator surviving =
                t -> Math.exp(-2 * (0.3 * Math.min(t, 2) + 0.1 * Math.max(0, Math.min(t, 6) - 2)));

        double[] risks = {Math.log(2)};
        family.toMeans(Kernels.best(), hazards, risks, 1);

        assertThat(risks[0])
                .isCloseTo(1 - surviving.applyAsDouble(8.5), within(1e-12))
                .isCloseTo(family.mean(hazards, Math.log(2)), within(1e-12));
    }

    @Test
    void aLevelThatNobodyReachedKeepsItsRank() {
        OutcomeFamily family = shaped(Family.ORDINAL, trial(2, 2, 3, 5, 5, 3).levels("a", "b", "c", "d", "e"), 0);
        double[] cuts = {-Math.log(3), Math.log(4)};
        double[] probabilities = new double[5];
        family.cutPoints().orElseThrow().probabilities(cuts, 0, probabilities);
        double[] ranks = {0};
        family.toMeans(Kernels.best(), cuts, ranks, 1);

        assertThat(family.parameters()).extracting(FamilyParameter::name).containsExactly("cut[2]", "cut[3]");
        assertThat(probabilities).containsExactly(new double[] {0, 0.25, 0.55, 0, 0.2}, within(1e-12));
        assertThat(ranks[0]).isCloseTo(3.15, within(1e-12)).isCloseTo(family.mean(cuts, 0), within(1e-12));
    }

    @Test
    void withoutLabelsTheLevelsAreTheValuesInOrder() {
        Trial trial = trial(10, -0.0, 2.5, 0, 10).build();

        assertThat(CutPoints.shapeOf(trial).levels()).containsExactly("0", "2.5", "10");
        assertThat(CutPoints.ranks(trial)).containsExactly(3, 1, 2, 1, 3);
    }

    @Test
    void aTrialThatDoesNotSuitItsFamilyIsRefused() {
        assertThatThrownBy(() -> shaped(Family.SURVIVAL, trial(TIMES), 0))
                .hasMessageContaining("needs each patient's status");
        assertThatThrownBy(() -> shaped(Family.SURVIVAL, trial(TIMES).status(new double[10]), 0))
                .hasMessageContaining("Every time is censored");
        assertThatThrownBy(() -> shaped(Family.SURVIVAL, trial(TIMES).status(STATUS), 9.5))
                .hasMessageContaining("past the longest follow-up, 9.");
        assertThatThrownBy(() -> shaped(Family.SURVIVAL, trial(1, -2).status(new double[] {1, 1}), 0))
                .hasMessageContaining("row 2; a time cannot be negative");
        assertThatThrownBy(() -> shaped(Family.GAUSSIAN, trial(TIMES).status(STATUS), 0))
                .hasMessageContaining("A status belongs only to a survival");
        assertThatThrownBy(() -> shaped(Family.POISSON, trial(TIMES), 3))
                .hasMessageContaining("A horizon belongs only");
        assertThatThrownBy(() -> shaped(
                        Family.ORDINAL,
                        trial(IntStream.range(0, 51).asDoubleStream().toArray()),
                        0))
                .hasMessageContaining("51 levels");
        assertThatThrownBy(() -> trial(1, 3).levels("a", "b").build()).hasMessageContaining("from 1 to 2");
    }
}

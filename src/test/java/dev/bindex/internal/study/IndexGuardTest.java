package dev.bindex.internal.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.model.Additive;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each case is also fitted without additive terms, where there is no guard, to show that it needs one. */
class IndexGuardTest {
    @ParameterizedTest
    @EnumSource(names = {"SKEWED_EDGE", "RARE_LEVEL", "RARE_PAIR"})
    void aHandfulOfOutliersIsReportedAndNotFitted(Planted planted) {
        assertThat(IntStream.rangeClosed(1, 4))
                .anyMatch(seed -> GuardExperiment.outcome(planted, Additive.NONE, seed)[1] > 5);

        double[] guarded = GuardExperiment.outcome(planted, Additive.BOTH, 2);

        assertThat(guarded[0]).isOne();
        assertThat(guarded[1]).isLessThan(2);
    }

    @Test
    void onlyASurfaceThatCurvesHasATrend() {
        assertThat(trends(Surface.EXPONENTIAL.simulate(103).train())).isPositive();
        assertThat(trends(Surface.PARALLEL.simulate(1).train())).isZero();
        assertThat(Planted.values()).allMatch(planted -> trends(planted.simulate(1)) == 0);
    }

    @Test
    void anExponentialSurfaceIsFollowedToItsEnd() {
        assertThat(GuardExperiment.accuracy(Surface.EXPONENTIAL, Additive.BOTH, 103)
                        .rmse())
                .isLessThan(GuardExperiment.accuracy(Surface.EXPONENTIAL, Additive.NONE, 103)
                        .rmse());
    }

    private static int trends(SimulatedTrial trial) {
        ModelSettings settings = ModelSettings.defaults(Family.GAUSSIAN, Method.EXACT, 1)
                .withExtensions(new Extensions(3, 2, true, true, List.of(), Additive.BOTH));
        return Design.of(trial.trial(), settings).indexTerms().stream()
                .mapToInt(term -> Objects.requireNonNull(term.guard()).trends().size())
                .sum();
    }
}

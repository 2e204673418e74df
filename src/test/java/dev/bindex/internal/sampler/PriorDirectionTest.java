package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PriorDirectionTest {
    private static Run run(Method method, Prior prior, double proposalConcentration) {
        return new Run(
                Design.of(
                        new MadeTrial(Family.GAUSSIAN, 1500, 3).build(1),
                        new ModelSettings(Family.GAUSSIAN, method, 8, 200, 1, proposalConcentration, prior, true)),
                4,
                200);
    }

    /** The true first coefficient is 0.87, up to its sign. */
    @ParameterizedTest
    @EnumSource
    void noChainStaysInTheMirrorMode(Method method) {
        assertThat(Arrays.stream(run(method, Prior.defaults().withDirection(Map.of("x0", -1.0), 30), 0)
                        .column(0)))
                .allMatch(beta -> beta < -0.7);
        assertThat(Arrays.stream(run(method, Prior.defaults().withDirection(Map.of("x0", 1.0), 30), 300)
                        .column(0)))
                .allMatch(beta -> beta > 0.7);
    }

    @ParameterizedTest
    @EnumSource
    void aStrongPriorOnTheEstimateNarrowsTheDirection(Method method) {
        double[] flat = Arrays.stream(run(method, Prior.defaults(), 0).column(2))
                .map(Math::abs)
                .sorted()
                .toArray();
        double[] strong = Arrays.stream(run(method, Prior.defaults().withEstimatedDirection(1e5), 0)
                        .column(2))
                .map(Math::abs)
                .sorted()
                .toArray();
        assertThat(strong[760] - strong[40]).isLessThan((flat[760] - flat[40]) / 4);
        assertThat(strong[400]).isBetween(flat[40], flat[760]);
    }
}

package dev.bindex.internal.random;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.state.MoveCounts;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class AcceptanceTest {
    @Test
    void aRatioThatIsNotFiniteIsACountedFailure() {
        Acceptance acceptance = new Acceptance(new Randomness(1, 0));
        double[] logRatios = {Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, -1000, 0};

        assertThat(Arrays.stream(logRatios).mapToObj(acceptance::accepts))
                .containsExactly(false, false, false, false, true);
        assertThat(acceptance.counts("move")).isEqualTo(new MoveCounts("move", 5, 1, 3));
    }
}

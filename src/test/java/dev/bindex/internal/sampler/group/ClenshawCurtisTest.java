package dev.bindex.internal.sampler.group;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClenshawCurtisTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 6, 24})
    void itIsSymmetricAndExactForPolynomials(int intervals) {
        ClenshawCurtis rule = new ClenshawCurtis(intervals);
        for (int power = 0; power <= intervals; power++) {
            double sum = 0;
            for (int j = 0; j <= intervals; j++) {
                sum += rule.weights[j] * Math.pow(rule.nodes[j], power);
            }
            assertThat(sum).isCloseTo(1.0 / (power + 1), within(1e-14));
            assertThat(rule.weights[power]).isCloseTo(rule.weights[intervals - power], within(1e-14));
        }
    }
}

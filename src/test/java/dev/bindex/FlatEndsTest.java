package dev.bindex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FlatEndsTest {
    /** The leading term follows x1, a second follows x2, and x3 does nothing. */
    @Test
    void aPatientPastTheEndOfAFurtherCurveIsNoted() {
        Random random = new Random(1);
        double[][] x = new double[3][600];
        double[] arm = new double[600];
        double[] y = new double[600];
        for (int i = 0; i < y.length; i++) {
            for (double[] column : x) {
                column[i] = random.nextGaussian();
            }
            arm[i] = i % 2;
            y[i] = (arm[i] - 0.5) * (2 * (x[0][i] * x[0][i] - 1) + 2 * Math.sin(1.5 * x[1][i]))
                    + 0.5 * random.nextGaussian();
        }
        Trial trial = Trial.builder()
                .outcome(y)
                .treated(arm)
                .index("x1", x[0])
                .index("x2", x[1])
                .index("x3", x[2])
                .build();
        Predictor predictor = Bindex.model(Family.GAUSSIAN)
                .indices(2)
                .sparse(true)
                .chains(1)
                .warmup(400)
                .draws(200)
                .fit(trial)
                .predictor();

        assertThat(predictor.benefit(6, 0, 0).note()).contains("the index is past 3 sds");
        assertThat(predictor.benefit(0, 6, 0).index()).isCloseTo(0, within(1.0));
        assertThat(predictor.benefit(0, 6, 0).note()).contains("a further index is past 3 sds");
        assertThat(predictor.benefit(0, 0, 6).note()).doesNotContain("held flat");
        assertThat(predictor.benefit(2, -2, 0).note()).isEmpty();
    }
}

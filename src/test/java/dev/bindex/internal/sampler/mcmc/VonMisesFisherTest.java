package dev.bindex.internal.sampler.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VonMisesFisherTest {
    private static final int DRAWS = 40_000;

    /** The mean cosine I(p/2) / I(p/2 - 1), from the continued fraction of the Bessel ratio. */
    private static double meanCosine(int p, double concentration) {
        double ratio = 0;
        for (int k = 200_000; k >= 0; k--) {
            ratio = 1 / ((p + 2.0 * k) / concentration + ratio);
        }
        return ratio;
    }

    /** The largest error, in standard errors, of the mean cosine and of the first two moments across the centre. */
    private static double worstError(int p, double drawnWith, double judgedBy) {
        Randomness random = new Randomness(p, 0);
        double[] centre = new double[p];
        double[] across = new double[p];
        random.fillDirection(centre);
        random.fillNormal(across);
        SmallVectors.removeComponent(centre, across);
        SmallVectors.normalise(across);
        VonMisesFisher distribution = new VonMisesFisher(random, p, 0, new Ledger(random), "walk");
        double expected = meanCosine(p, judgedBy);
        double[] sums = new double[3];
        double[] squares = new double[3];
        double[] draw = new double[p];
        for (int i = 0; i < DRAWS; i++) {
            distribution.draw(centre, drawnWith, draw);
            double side = SmallVectors.dot(across, draw);
            double[] errors = {SmallVectors.dot(centre, draw) - expected, side, side * side - expected / judgedBy};
            for (int k = 0; k < 3; k++) {
                sums[k] += errors[k];
                squares[k] += errors[k] * errors[k];
            }
        }
        assertThat(SmallVectors.dot(draw, draw)).isCloseTo(1, within(1e-14));
        double worst = 0;
        for (int k = 0; k < 3; k++) {
            worst = Math.max(worst, Math.abs(sums[k]) / Math.sqrt(squares[k]));
        }
        return worst;
    }

    @ParameterizedTest
    @CsvSource({"2,2", "2,300", "3,5", "10,300", "50,20", "7,1e7"})
    void drawsHaveTheRightMoments(int p, double concentration) {
        assertThat(worstError(p, concentration, concentration)).isLessThan(3.5);
        assertThat(worstError(p, 1.1 * concentration, concentration)).isGreaterThan(3.5);
    }
}

package dev.bindex.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.family.Families;
import dev.bindex.model.Family;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KernelAccuracyTest {
    private static final int ROWS = RowMatrix.CHUNK;
    private final Kernels kernels = Kernels.best();
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void expIsWithinThreeUlpsOverItsWholeRange() {
        double[] out = new double[ROWS];
        for (double reach : new double[] {1e-9, 0.4, 1, 30, 700}) {
            double[] values = random.doubles(ROWS, -reach, reach).toArray();
            kernels.exp(values, ROWS, out);
            for (int i = 0; i < ROWS; i++) {
                double expected = StrictMath.exp(values[i]);
                assertThat(Math.abs(out[i] - expected)).isLessThanOrEqualTo(3 * Math.ulp(expected));
            }
        }
    }

    @Test
    void expSaturatesInsteadOfWrapping() {
        double[] values = new double[17];
        Arrays.setAll(values, i -> (i % 2 == 0 ? 1 : -1) * Math.pow(10, 3 + 15 * i));
        kernels.exp(values, values.length, values);
        for (int i = 0; i < values.length; i++) {
            assertThat(Math.log(values[i])).isCloseTo(i % 2 == 0 ? 700 : -700, within(1e-9));
        }
    }

    @Test
    void aFullChunkOfEvenOddsDoesNotOverflow() {
        double value = Families.of(Family.BINOMIAL)
                .kernel(kernels)
                .logLikelihood(
                        new double[ROWS],
                        new double[ROWS],
                        ROWS,
                        new double[ROWS],
                        new double[ROWS],
                        new double[Kernels.LANE_SCRATCH]);
        assertThat(value).isCloseTo(-ROWS * Math.log(2), within(1e-10));
    }

    @Test
    void aRowGivesTheSameBitsInALaneAndInTheTail() {
        SplineBasis basis = new SplineBasis(11);
        double[] pieces = basis.newPieces();
        basis.toPieces(random.doubles(11).toArray(), 0, pieces);
        double[] values = random.doubles(64, -2, 10).toArray();
        double[] curve = new double[64];
        double[] logistic = new double[64];
        kernels.spline(values, 64, pieces, 8, curve);
        kernels.logistic(values, 64, logistic);
        double[] alone = new double[1];
        for (int i = 0; i < 64; i++) {
            kernels.spline(new double[] {values[i]}, 1, pieces, 8, alone);
            assertThat(alone[0]).isEqualTo(curve[i]);
            kernels.logistic(new double[] {values[i]}, 1, alone);
            assertThat(alone[0]).isEqualTo(logistic[i]);
        }
    }

    @Test
    void theSplinesCentresGiveTheClampedIndex() {
        SplineBasis basis = new SplineBasis(9);
        double[] gamma = new double[9];
        Arrays.setAll(gamma, basis::centre);
        double[] index = random.doubles(100, -5, 5).toArray();
        ContrastEvaluator evaluator = new ContrastEvaluator(kernels, 1, 9);
        evaluator.set(new double[] {1}, gamma, 1);
        double[] out = new double[128];
        evaluator.evaluate(RowMatrix.of(100, 1, (i, j) -> index[i]), 0, out);
        assertThat(Arrays.copyOf(out, 100))
                .containsExactly(
                        Arrays.stream(index)
                                .map(u -> Math.max(-3, Math.min(3, u)))
                                .toArray(),
                        within(1e-12));
    }

    /** The kernel takes the columns in groups, as many as its scratch space holds. */
    @Test
    void aProductWithManyColumnsHasThemAll() {
        int columns = 300;
        RowMatrix x = RowMatrix.of(70, columns, (i, j) -> i + j);
        double[] ones = RowMatrix.of(70, 1, (i, j) -> 1).chunk(0);
        double[] sums = new double[columns];
        kernels.transposeTimes(x.chunk(0), columns, ones, 70, sums, new double[Kernels.LANE_SCRATCH]);
        assertThat(sums)
                .containsExactly(IntStream.range(0, columns)
                        .mapToDouble(j -> 35 * 69 + 70 * j)
                        .toArray());
    }
}

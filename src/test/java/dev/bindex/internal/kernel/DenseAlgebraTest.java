package dev.bindex.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DenseAlgebraTest {
    private final SplittableRandom random = new SplittableRandom(1);

    private static double[] denseGram(RowMatrix x, double[] weight) {
        int q = x.columns();
        double[] gram = new double[q * q];
        for (int i = 0; i < x.rows(); i++) {
            for (int j = 0; j < q; j++) {
                for (int k = 0; k <= j; k++) {
                    gram[j * q + k] += weight[i] * x.get(i, j) * x.get(i, k);
                }
            }
        }
        return gram;
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void blasGramMatchesTheFormula(boolean best) {
        RowMatrix x = RowMatrix.of(333, 19, (i, j) -> random.nextDouble(-1, 1));
        double[] weight = Arrays.copyOf(random.doubles(333).toArray(), RowMatrix.padded(333));
        double[] gram = new double[19 * 19];
        (best ? Blas.best() : Blas.java())
                .addWeightedGram(x.chunk(0), 19, weight, 333, gram, 19, new double[Blas.panelSize(19)]);
        assertThat(gram).containsExactly(denseGram(x, weight), within(1e-11));
    }

    @ParameterizedTest
    @CsvSource({"1,false", "11,false", "70,false", "70,true"})
    void choleskySolvesAndRefuses(int order, boolean lapack) {
        RowMatrix x = RowMatrix.of(200, order, (i, j) -> random.nextDouble(-1, 1));
        double[] matrix = denseGram(x, random.doubles(200).toArray());
        SmallVectors.symmetrise(matrix, order);
        double[] truth = random.doubles(order).toArray();
        double[] product = new double[order];
        SmallVectors.multiply(matrix, truth, product);
        Cholesky cholesky = new Cholesky(order, lapack);
        assertThat(cholesky.factor(matrix)).isTrue();
        double[] rebuilt = truth.clone();
        cholesky.multiplyUpper(rebuilt);
        cholesky.multiplyLower(rebuilt);
        assertThat(rebuilt).containsExactly(product, within(1e-10));
        cholesky.solve(product);
        assertThat(product).containsExactly(truth, within(1e-10));
        for (double bad : new double[] {-1, Double.NaN}) {
            matrix[matrix.length - 1] = bad;
            assertThat(cholesky.factor(matrix)).isFalse();
        }
    }
}

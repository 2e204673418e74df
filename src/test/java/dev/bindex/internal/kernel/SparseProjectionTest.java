package dev.bindex.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparseProjectionTest {
    @Test
    void anyNumberOfZerosGivesThePlainSums() {
        Random random = new Random(1);
        int columns = 23;
        RowMatrix x = RowMatrix.of(RowMatrix.CHUNK + 70, columns, (row, column) -> random.nextGaussian());
        SparseProjection projection = new SparseProjection(Kernels.best(), columns);
        double[] coefficients = new double[columns];
        double[] out = new double[RowMatrix.CHUNK];
        for (int count = 0; count < 8; count++) {
            coefficients[count * 7 % columns] = random.nextGaussian();
            for (int chunk = 1; chunk >= 0; chunk--) {
                projection.project(x, chunk, coefficients, 0.5, out);
                for (int i = 0; i < x.rowsIn(chunk); i += 23) {
                    int row = chunk * RowMatrix.CHUNK + i;
                    assertThat(out[i])
                            .isCloseTo(
                                    0.5
                                            + IntStream.range(0, columns)
                                                    .mapToDouble(j -> coefficients[j] * x.get(row, j))
                                                    .sum(),
                                    within(1e-12));
                }
            }
        }
    }
}

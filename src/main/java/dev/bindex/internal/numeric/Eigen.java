package dev.bindex.internal.numeric;

import java.util.stream.IntStream;

/** The eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's rotations, which round alike on every machine. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Eigen(double[] values, double[][] vectors) {
    private static final int MOST_SWEEPS = 40;
    private static final double NEGLIGIBLE = 1e-15;

    /** Each row of {@link #vectors} goes with one value. The matrix is overwritten. */
    public static Eigen of(double[][] matrix) {
        int size = matrix.length;
        double[][] vectors = new double[size][size];
        double scale = 0;
        for (int i = 0; i < size; i++) {
            vectors[i][i] = 1;
            scale += Math.abs(matrix[i][i]);
        }
        boolean rotated = true;
        for (int sweep = 0; rotated && sweep < MOST_SWEEPS; sweep++) {
            rotated = false;
            for (int p = 0; p < size; p++) {
                for (int q = p + 1; q < size; q++) {
                    if (Math.abs(matrix[p][q]) > NEGLIGIBLE * scale) {
                        annul(matrix, vectors, p, q);
                        rotated = true;
                    }
                }
            }
        }
        return new Eigen(IntStream.range(0, size).mapToDouble(i -> matrix[i][i]).toArray(), vectors);
    }

    private static void annul(double[][] matrix, double[][] vectors, int p, int q) {
        double ratio = (matrix[q][q] - matrix[p][p]) / (2 * matrix[p][q]);
        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(ratio * ratio + 1));
        double cosine = 1 / Math.sqrt(tangent * tangent + 1);
        double sine = tangent * cosine;
        rotate(matrix[p], matrix[q], cosine, sine);
        rotate(vectors[p], vectors[q], cosine, sine);
        for (double[] row : matrix) {
            double first = row[p];
            row[p] = cosine * first - sine * row[q];
            row[q] = sine * first + cosine * row[q];
        }
        matrix[p][q] = matrix[q][p] = 0;
    }

    private static void rotate(double[] first, double[] second, double cosine, double sine) {
        for (int k = 0; k < first.length; k++) {
            double old = first[k];
            first[k] = cosine * old - sine * second[k];
            second[k] = sine * old + cosine * second[k];
        }
    }
}

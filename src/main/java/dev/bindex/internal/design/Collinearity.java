package dev.bindex.internal.design;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds each column that a constant and the columns before it determine. It runs on scalar code, so that every machine
 * finds the same ones.
 */
public final class Collinearity {
    /** A column is redundant when those before it leave less than this share of its variance. */
    private static final double LEFT_OVER = 1e-9;
    /** A smaller standardised slope is rounding error. */
    private static final double LEAST_SLOPE = 1e-4;
    /** Most relations have round slopes, such as -1, which this recovers exactly. */
    private static final MathContext DIGITS = new MathContext(11);

    private Collinearity() {}

    /** Gives a few rows at a time, so that a large trial is not held twice. */
    public interface Rows {
        /** One array for each column. */
        double[][] at(int[] rows);
    }

    /** Whether an index could be fitted to so many rows. Any other is refused for its size, and not searched. */
    public static boolean isWorthSearching(int columns, int rows) {
        return columns > 1
                && rows >= Math.max(TrialChecks.MIN_ROWS, columns + 3)
                && columns <= TrialChecks.MAX_INDEX_COLUMNS;
    }

    /** The redundant ones among some columns in raw units. A constant column is one, with no slopes. */
    public static List<Redundancy> among(List<String> names, int rows, Rows source) {
        int p = names.size();
        double[] first = Arrays.stream(source.at(new int[] {0}))
                .mapToDouble(column -> column[0])
                .toArray();
        double[] shift = new double[p];
        for (int from = 0; from < rows; from += RowMatrix.CHUNK) {
            double[][] columns = source.at(chunk(from, rows));
            for (int j = 0; j < p; j++) {
                // Summing differences keeps the mean of a constant column exact.
                for (double value : columns[j]) {
                    shift[j] += (value - first[j]) / rows;
                }
            }
        }
        double[] mean = new double[p];
        Arrays.setAll(mean, j -> first[j] + shift[j]);
        double[] covariance = new double[p * p];
        double[] scratch = new double[Kernels.LANE_SCRATCH];
        double[] weight = new double[RowMatrix.CHUNK];
        Arrays.fill(weight, 1.0 / rows);
        for (int from = 0; from < rows; from += RowMatrix.CHUNK) {
            double[][] columns = source.at(chunk(from, rows));
            RowMatrix centred = RowMatrix.of(columns[0].length, p, (row, j) -> columns[j][row] - mean[j]);
            Kernels.scalar().addWeightedGram(centred.chunk(0), p, weight, centred.rows(), covariance, p, scratch);
        }
        return of(names, mean, covariance);
    }

    private static int[] chunk(int from, int rows) {
        return IntStream.range(from, Math.min(rows, from + RowMatrix.CHUNK)).toArray();
    }

    /** The same from the columns' means and the lower triangle of their covariance, by a Cholesky factorisation. */
    static List<Redundancy> of(List<String> names, double[] mean, double[] covariance) {
        int p = names.size();
        List<Redundancy> found = new ArrayList<>();
        // A redundant column keeps zeros in the factor, and so takes no part in what follows.
        double[][] factor = new double[p][p];
        for (int j = 0; j < p; j++) {
            double[] row = new double[p];
            for (int k = 0; k < j; k++) {
                if (factor[k][k] > 0) {
                    row[k] = (covariance[j * p + k] - SmallVectors.dot(row, factor[k])) / factor[k][k];
                }
            }
            double variance = covariance[j * p + j];
            double left = variance - SmallVectors.dot(row, row);
            if (left <= LEFT_OVER * variance && Double.isFinite(variance)) {
                found.add(relation(j, backSolve(factor, row), names, mean, covariance));
            } else if (Double.isFinite(left)) {
                row[j] = Math.sqrt(left);
                factor[j] = row;
            }
        }
        return found;
    }

    private static double[] backSolve(double[][] factor, double[] row) {
        for (int k = row.length - 1; k >= 0; k--) {
            if (factor[k][k] > 0) {
                row[k] /= factor[k][k];
                for (int i = 0; i < k; i++) {
                    row[i] -= row[k] * factor[k][i];
                }
            }
        }
        return row;
    }

    private static Redundancy relation(
            int column, double[] slopes, List<String> names, double[] mean, double[] covariance) {
        int p = names.size();
        double sd = Math.sqrt(covariance[column * p + column]);
        Map<String, Double> clear = new LinkedHashMap<>();
        double intercept = mean[column];
        for (int k = 0; k < column; k++) {
            if (Math.abs(slopes[k]) * Math.sqrt(covariance[k * p + k]) > LEAST_SLOPE * sd) {
                double slope = new BigDecimal(slopes[k], DIGITS).doubleValue();
                clear.put(names.get(k), slope);
                intercept -= slope * mean[k];
            }
        }
        return new Redundancy(names.get(column), intercept, clear, sd);
    }
}

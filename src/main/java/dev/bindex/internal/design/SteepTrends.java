package dev.bindex.internal.design;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.numeric.RowSample;
import dev.bindex.internal.numeric.SymmetricMatrices;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds, in each arm, a sum of the covariates along which the outcome curves as an exponential does. The few largest outcomes
 * of such a trial follow from the bulk of its patients, so an index near that sum may follow them. No handful of patients can
 * make a trend: the sum is fitted to the outcome's ranks, and its curve without the patients at its ends.
 */
final class SteepTrends {
    private static final int MOST_PATIENTS = 4000;
    private static final int LEAST_PATIENTS = 50;

    /** The share of the patients left out at each end of the sum. */
    private static final double TRIMMED = 0.02;
    /** In robust sds of the residuals. */
    private static final double LARGEST_RESIDUAL = 4;

    /** The share of a normal's values that lie within one sd. */
    private static final double WITHIN_ONE_SD = 0.68;

    private static final double LEAST_Z = 5;
    /** The least b in exp(b u), where u has an sd of 1. */
    private static final double LEAST_RATE = 0.25;
    /** Arms curve differently if by this share or more. */
    private static final double LEAST_DIFFERENCE = 0.33;
    /** A covariate is in a trend if its coefficient is this many standard errors from 0. */
    private static final double LEAST_COEFFICIENT_Z = 2;

    private SteepTrends() {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Arm(double[][] rows, double[] outcome) {}

    /** A parabola's first and second derivatives in the middle of the patients, and the second's standard error. */
    private record Bend(double slope, double curvature, double error) {
        boolean differsFrom(Bend other) {
            double difference = Math.abs(curvature - other.curvature);
            return difference > LEAST_Z * Math.hypot(error, other.error)
                    && difference > LEAST_DIFFERENCE * Math.abs(curvature);
        }
    }

    /**
     * Each trend's coefficients on these standardised columns, with length 1.
     *
     * @param ofEffect whether to keep only those along which another arm curves differently
     */
    static List<double[]> of(RowMatrix x, DoubleBuffer outcome, DoubleBuffer arm, boolean ofEffect) {
        List<Arm> arms = Arrays.stream(RowSample.oneFromEachStretch(x.rows(), MOST_PATIENTS))
                .boxed()
                .collect(Collectors.groupingBy(arm::get, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(rows -> rows.size() >= LEAST_PATIENTS)
                .map(rows -> new Arm(
                        rows.stream().map(row -> withIntercept(x, row)).toArray(double[][]::new),
                        rows.stream().mapToDouble(outcome::get).toArray()))
                .toList();
        return arms.stream()
                .filter(each -> each.rows.length >= 2 * x.columns())
                .flatMap(each -> inArm(each, ofEffect ? arms : List.of()).stream())
                .toList();
    }

    private static double[] withIntercept(RowMatrix x, int row) {
        return IntStream.rangeClosed(0, x.columns())
                .mapToDouble(j -> j == x.columns() ? 1 : x.get(row, j))
                .toArray();
    }

    private static Optional<double[]> inArm(Arm arm, List<Arm> toCompare) {
        double[][] rows = arm.rows;
        double[] outcome = arm.outcome;
        Ranking ranking = Ranking.of(outcome);
        double[] sortedScores = QuantileTable.rankScores(ranking.sorted);
        double[] scores = new double[outcome.length];
        for (int rank = 0; rank < scores.length; rank++) {
            scores[ranking.order[rank]] = sortedScores[rank];
        }
        Regression sum = new Regression(rows, scores);
        double[] index = new double[rows.length];
        Arrays.setAll(index, i -> sum.leavingOut(rows[i], scores[i]));
        double[] direction = new double[rows[0].length - 1];
        Arrays.setAll(
                direction,
                j -> Math.abs(sum.coefficients[j]) > LEAST_COEFFICIENT_Z * sum.error(j) ? sum.coefficients[j] : 0);
        double sd = Math.sqrt(Moments.variance(index));
        if (!(SmallVectors.dot(direction, direction) > 0 && sd > 0)) {
            return Optional.empty();
        }
        Bend bend = bend(index, sd, outcome);
        boolean steep = Math.abs(bend.curvature) > Math.max(LEAST_Z * bend.error, LEAST_RATE * Math.abs(bend.slope));
        boolean differs = toCompare.stream()
                .filter(other -> !other.equals(arm))
                .map(other -> bend(Stream.of(other.rows).mapToDouble(sum::at).toArray(), sd, other.outcome))
                .anyMatch(bend::differsFrom);
        return steep && (differs || toCompare.isEmpty())
                ? Optional.of(SymmetricMatrices.unit(direction))
                : Optional.empty();
    }

    private static Bend bend(double[] index, double sd, double[] outcome) {
        int trimmed = (int) Math.ceil(TRIMMED * index.length);
        int[] bulk = Arrays.copyOfRange(Ranking.of(index).order, trimmed, index.length - trimmed);
        double mean = Moments.mean(index);
        double[][] powers = Arrays.stream(bulk)
                .mapToDouble(i -> (index[i] - mean) / sd)
                .mapToObj(u -> new double[] {1, u, u * u / 2})
                .toArray(double[][]::new);
        double[] values = Arrays.stream(bulk).mapToDouble(i -> outcome[i]).toArray();
        Regression first = new Regression(powers, values);
        double[] sizes = new double[values.length];
        Arrays.setAll(sizes, i -> Math.abs(values[i] - first.at(powers[i])));
        double limit = LARGEST_RESIDUAL * Ranking.of(sizes).quantile(WITHIN_ONE_SD);
        Arrays.setAll(
                values, i -> Math.max(first.at(powers[i]) - limit, Math.min(first.at(powers[i]) + limit, values[i])));
        Regression curve = new Regression(powers, values);
        return new Bend(curve.coefficients[1], curve.coefficients[2], curve.error(2));
    }

    /** Least squares, with a ridge for columns that are constant in an arm. */
    private static final class Regression {
        private static final double RIDGE = 0.01;

        final double[] coefficients;
        private final Cholesky information;
        private final double variance;

        Regression(double[][] rows, double[] values) {
            int size = rows[0].length;
            coefficients = new double[size];
            information = new Cholesky(size, false);
            double[] matrix = information.matrix();
            for (int i = 0; i < rows.length; i++) {
                SmallVectors.addScaled(values[i], rows[i], coefficients);
                for (int j = 0; j < size; j++) {
                    for (int k = 0; k <= j; k++) {
                        matrix[j * size + k] += rows[i][j] * rows[i][k];
                    }
                }
            }
            for (int j = 0; j < size; j++) {
                matrix[j * size + j] += RIDGE;
            }
            information.factor();
            information.solve(coefficients);
            double squares = 0;
            for (int i = 0; i < rows.length; i++) {
                squares += Math.pow(values[i] - at(rows[i]), 2);
            }
            variance = squares / (rows.length - size);
        }

        double at(double[] row) {
            return SmallVectors.dot(coefficients, row);
        }

        /** A row's value by the fit to the other rows. */
        double leavingOut(double[] row, double value) {
            return value - (value - at(row)) / (1 - leverage(row));
        }

        double error(int column) {
            double[] unit = new double[coefficients.length];
            unit[column] = 1;
            return Math.sqrt(variance * leverage(unit));
        }

        private double leverage(double[] row) {
            double[] solved = row.clone();
            information.solveLower(solved);
            return SmallVectors.dot(solved, solved);
        }
    }
}

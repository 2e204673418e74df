package dev.bindex.internal.posterior.randomisation;

import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.numeric.SymmetricMatrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Weighted least squares of an outcome on the arm, some covariates and an intercept for each stratum. The arm's
 * coefficient has a sandwich variance by randomised unit. Each unit's part in it is corrected for its leverage, which for
 * single rows is the HC2 estimator of MacKinnon and White.
 */
final class Ancova {
    /** A unit that the regression fits this closely has no residual to tell of its variance. */
    private static final double LEAST_FREEDOM = 1e-8;

    /** Each outcome's weight in the estimate. */
    final double[] contrast;

    /** Each row's part in the estimate's error: its weight in it, times its residual. */
    final double[] influence;

    double estimate;
    double variance;

    /** Satterthwaite's degrees of freedom for the variance, roughly. */
    double degrees;

    /** The covariates, then the arm, then the outcome. */
    private final List<IntToDoubleFunction> columns;

    private final int arm;
    private final double[] weight;
    private final Partition strata;
    private final double[] strataWeights;
    private final double[][] strataMeans;
    private final double[][] inverse;

    /** @param columns the covariates, then the arm, then the outcome; any that depends on earlier ones is left out */
    Ancova(List<IntToDoubleFunction> columns, double[] weight, Partition strata, @Nullable Partition units) {
        this.columns = columns;
        this.weight = weight;
        this.strata = strata;
        arm = columns.size() - 2;
        strataWeights = strata.sums(weight);
        strataMeans = columns.stream().map(this::strataMeans).toArray(double[][]::new);

        double[] row = new double[columns.size()];
        double[][] products = new double[row.length][row.length];
        for (int i = 0; i < weight.length; i++) {
            SymmetricMatrices.addOuter(products, centred(i, row), weight[i]);
        }
        SymmetricMatrices.mirror(products);
        double[][] gram = new double[arm + 1][];
        Arrays.setAll(gram, j -> Arrays.copyOf(products[j], arm + 1));
        inverse = SymmetricMatrices.inverse(gram);
        double[] slopes = SymmetricMatrices.times(inverse, Arrays.copyOf(products[arm + 1], arm + 1));
        estimate = slopes[arm];

        contrast = new double[weight.length];
        influence = new double[weight.length];
        for (int i = 0; i < weight.length; i++) {
            centred(i, row);
            contrast[i] = weight[i] * dot(inverse[arm], row);
            influence[i] = contrast[i] * (row[arm + 1] - dot(slopes, row));
        }
        sandwich(units);
    }

    /** False if the covariates and strata fix the arm, or leave no residual. */
    boolean isDetermined() {
        return inverse[arm][arm] > 0 && degrees > 0;
    }

    /** About each stratum's first value, so that a column which is constant in a stratum leaves exactly nothing. */
    private double[] strataMeans(IntToDoubleFunction column) {
        double[] first = new double[strata.count()];
        Arrays.setAll(first, stratum -> column.applyAsDouble(strata.firstRow(stratum)));
        double[] means = first.clone();
        for (int i = 0; i < weight.length; i++) {
            int stratum = strata.partOf(i);
            means[stratum] += (column.applyAsDouble(i) - first[stratum]) * weight[i] / strataWeights[stratum];
        }
        return means;
    }

    private double[] centred(int i, double[] row) {
        for (int j = 0; j < row.length; j++) {
            row[j] = columns.get(j).applyAsDouble(i) - strataMeans[j][strata.partOf(i)];
        }
        return row;
    }

    private void sandwich(@Nullable Partition units) {
        int[] order = units == null ? IntStream.range(0, weight.length).toArray() : units.rowsInOrder();
        double[] byStratum = new double[strata.count()];
        double total = 0;
        double squares = 0;
        double free = 0;
        for (int unit = 0, from = 0; from < order.length; unit++) {
            int[] rows = Arrays.copyOfRange(order, from, from + (units == null ? 1 : units.size(unit)));
            from += rows.length;
            double part = 0;
            double size = 0;
            for (int i : rows) {
                part += influence[i];
                size += contrast[i] * contrast[i] / weight[i];
            }
            double freedom = 1 - fitted(rows, byStratum) / size;
            if (freedom > LEAST_FREEDOM) {
                variance += part * part / freedom;
                total += size;
                squares += size * size;
                free += size * freedom;
            }
        }
        degrees = free * total / squares;
    }

    /** The squared length of the fit to one unit's weights in the estimate. The scratch array is left as zeros. */
    private double fitted(int[] rows, double[] byStratum) {
        double[] row = new double[columns.size()];
        double[] sum = new double[arm + 1];
        for (int i : rows) {
            centred(i, row);
            for (int j = 0; j < sum.length; j++) {
                sum[j] += contrast[i] * row[j];
            }
            byStratum[strata.partOf(i)] += contrast[i];
        }
        double fitted = 0;
        for (int j = 0; j < sum.length; j++) {
            fitted += sum[j] * dot(inverse[j], sum);
        }
        for (int i : rows) {
            int stratum = strata.partOf(i);
            fitted += byStratum[stratum] * byStratum[stratum] / strataWeights[stratum];
            byStratum[stratum] = 0;
        }
        return fitted;
    }

    /** Over the length of the first, which may be the shorter. */
    private static double dot(double[] first, double[] second) {
        double sum = 0;
        for (int j = 0; j < first.length; j++) {
            sum += first[j] * second[j];
        }
        return sum;
    }
}

package dev.bindex.internal.study;

import dev.bindex.model.Trial;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A simulated trial, with the truth behind it. The arrays are not to be modified.
 *
 * @param covariates one array for each of x1, x2, ...
 * @param treated each patient's arm, from 0
 * @param status 1 where a time ended in the event and 0 where it was censored; empty for other outcomes
 * @param baseline each patient's linear predictor midway between the arms
 * @param contrast each patient's true contrast, of the last arm
 * @param direction the true index direction, of length 1; empty for a named design
 */
@SuppressWarnings("ArrayRecordComponent") // Large, and never compared.
public record SimulatedTrial(
        double[][] covariates,
        Doses doses,
        double[] treated,
        double[] outcome,
        double[] status,
        double[] baseline,
        double[] contrast,
        double[] direction) {

    private static final String TRUTH = "true_delta";

    /** Every covariate is in the index and among the main effects. */
    public Trial trial() {
        Trial.Builder trial = Trial.builder()
                .outcome(outcome)
                .arms(
                        Arrays.stream(treated).mapToInt(arm -> (int) arm).toArray(),
                        IntStream.range(0, doses.arms())
                                .mapToObj(String::valueOf)
                                .toArray(String[]::new));
        for (int j = 0; j < covariates.length; j++) {
            trial.index(name(j), covariates[j]);
        }
        return (status.length == 0 ? trial : trial.status(status)).build();
    }

    /** The columns y, a, x1, x2 and so on, and any status. */
    public Table table() {
        return table(columns());
    }

    /** The same, then true_delta; with several arms, true_delta[1] and so on. */
    public Table tableWithTruth() {
        Map<String, double[]> columns = columns();
        columns.putAll(truth());
        return table(columns);
    }

    Map<String, double[]> truth() {
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (int arm = 1; arm < doses.arms(); arm++) {
            double dose = doses.of(arm);
            columns.put(
                    doses.arms() == 2 ? TRUTH : TRUTH + "[" + arm + "]",
                    Arrays.stream(contrast).map(each -> dose * each).toArray());
        }
        return columns;
    }

    /** The covariates, one array for each patient. */
    public double[][] rows() {
        double[][] rows = new double[outcome.length][covariates.length];
        for (int j = 0; j < covariates.length; j++) {
            for (int i = 0; i < rows.length; i++) {
                rows[i][j] = covariates[j][i];
            }
        }
        return rows;
    }

    Map<String, double[]> columns() {
        Map<String, double[]> columns = new LinkedHashMap<>();
        columns.put("y", outcome);
        columns.put("a", treated);
        for (int j = 0; j < covariates.length; j++) {
            columns.put(name(j), covariates[j]);
        }
        columns.put("status", status);
        return columns;
    }

    /** Those that are empty are left out. */
    static Table table(Map<String, double[]> columns) {
        Table.Builder table = Table.builder();
        columns.entrySet().stream()
                .filter(column -> column.getValue().length > 0)
                .forEach(column -> table.numbers(column.getKey(), column.getValue()));
        return table.build();
    }

    private static String name(int covariate) {
        return "x" + (covariate + 1);
    }
}

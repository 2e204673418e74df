package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.Levels;
import dev.bindex.table.Encoding.Covariate;
import dev.bindex.table.Encoding.Factor;
import dev.bindex.table.Encoding.Source;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column read as its source says. Fitting and prediction both make their covariates here. */
final class SourceValues {
    final Source source;
    final Column column;
    private final int @Nullable [] positions;

    /** As {@link IncompleteRows#standIns}; empty where a missing value stays missing. */
    private final List<Double> standIns;
    /** A cell that spells out this level takes the stand-ins too; -1 if there is none. */
    private final int missingLevel;

    SourceValues(Source source, Column column, List<Double> standIns) {
        this.source = source;
        this.column = column;
        this.standIns = standIns;
        this.positions = source.categorical() ? Levels.positions(column, source.levels()) : null;
        missingLevel = IntStream.range(0, source.levels().size())
                .filter(k -> !standIns.isEmpty()
                        && GapFilling.isMissingLevel(source.levels().get(k)))
                .findFirst()
                .orElse(-1);
    }

    boolean isUsable(int row) {
        return positions == null ? Double.isFinite(column.number(row)) : positions[row] >= 0;
    }

    boolean isFilled(int row) {
        return !standIns.isEmpty() && column.isMissing(row);
    }

    /** What a filled row took, to follow "took". */
    String standIn() {
        if (positions == null) {
            return "the trial's mean";
        }
        return missingLevel >= 0 ? "the level " + IncompleteRows.LEVEL : "the trial's mix of levels";
    }

    /** A covariate in the given rows, with NaN where one of its columns is absent or unusable. */
    static double[] evaluate(Covariate covariate, Map<String, SourceValues> byName, int[] rows) {
        double[] product = new double[rows.length];
        Arrays.fill(product, 1);
        for (Factor factor : covariate.factors()) {
            SourceValues values = byName.get(factor.column());
            if (values == null) {
                Arrays.fill(product, Double.NaN);
            } else {
                values.multiply(product, factor.level(), rows);
            }
        }
        return product;
    }

    private void multiply(double[] product, @Nullable String level, int[] rows) {
        int position = level == null ? 0 : source.levels().indexOf(level);
        boolean marksGaps = level != null && positions == null;
        double standIn = marksGaps || standIns.isEmpty() ? 1 : standIns.get(position);
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            double value = marksGaps ? 0 : positions == null ? column.number(row) : positions[row] == position ? 1 : 0;
            boolean spelled = positions != null && missingLevel >= 0 && positions[row] == missingLevel;
            product[i] =
                    product[i] * (isUsable(row) && !spelled ? value : spelled || isFilled(row) ? standIn : Double.NaN)
                            + 0.0;
        }
    }
}

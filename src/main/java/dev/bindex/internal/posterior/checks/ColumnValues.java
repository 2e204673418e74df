package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One column in use, with the rows parted by its values.
 *
 * @param labelled whether it holds labels, and not numbers
 */
record ColumnValues(String name, boolean labelled, Partition values) {
    /** For each column that is a term by itself, and has labels or repeats a tenth of its numbers. */
    static List<ColumnValues> of(FittedValues patients, Encoding encoding) {
        Set<Encoding.Covariate> covariates = new LinkedHashSet<>(encoding.index());
        covariates.addAll(encoding.main());
        List<ColumnValues> columns = new ArrayList<>();
        Map<String, long[]> levels = new LinkedHashMap<>();
        int level = 0;
        for (Encoding.Covariate covariate : covariates) {
            if (covariate.factors().size() > 1) {
                continue;
            }
            Encoding.Factor factor = covariate.factors().get(0);
            double[] values = patients.covariate(covariate.name());
            if (factor.level() == null) {
                Partition numbers = Partition.of(values);
                if (10 * numbers.repeats() >= values.length) {
                    columns.add(new ColumnValues(factor.column(), false, numbers));
                }
            } else {
                long[] keys = levels.computeIfAbsent(factor.column(), column -> new long[values.length]);
                level++;
                for (int i = 0; i < keys.length; i++) {
                    keys[i] += level * (long) values[i];
                }
            }
        }
        for (Map.Entry<String, long[]> column : levels.entrySet()) {
            columns.add(new ColumnValues(column.getKey(), true, Partition.of(column.getValue())));
        }
        return columns;
    }

    /** Whether its values may be sites, and not measurements. */
    boolean mayBeSites() {
        return labelled || ColumnHint.of(name) == ColumnHint.SITE;
    }
}

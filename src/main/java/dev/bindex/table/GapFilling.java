package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Levels;
import dev.bindex.table.Encoding.Covariate;
import dev.bindex.table.Encoding.Factor;
import dev.bindex.table.Encoding.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Learns what stands in for a trial's missing covariates. It never sees the outcome or the arm. */
final class GapFilling {
    private final int[] rows;
    private final BitSet incomplete = new BitSet();
    private final Map<String, Integer> gaps = new LinkedHashMap<>();
    private final Map<String, List<Double>> standIns = new LinkedHashMap<>();
    private final List<Covariate> indicators = new ArrayList<>();

    /** @param rows those of the table that are in the trial */
    GapFilling(int[] rows) {
        this.rows = rows;
    }

    /** The trial's rows that have a value in a column; there must be one. */
    int[] present(Column column) {
        int[] present =
                Arrays.stream(rows).filter(row -> !column.isMissing(row)).toArray();
        if (present.length == 0) {
            throw column.error("every value is missing in the rows used. Leave it out of the covariates.");
        }
        return present;
    }

    /** A column with its gaps filled, given its source as the {@link #present} rows make it. */
    SourceValues fill(Source observed, Column column) {
        int[] present = present(column);
        boolean hasGaps = present.length < rows.length;
        if (hasGaps) {
            gaps.put(column.name(), rows.length - present.length);
            Arrays.stream(rows).filter(column::isMissing).forEach(incomplete::set);
        }
        Source source = observed;
        List<Double> values;
        if (!observed.categorical()) {
            values = List.of(mean(column, present));
            if (hasGaps) {
                indicators.add(new Covariate(List.of(new Factor(column.name(), IncompleteRows.LEVEL))));
            }
        } else {
            source = hasGaps ? withMissingLevel(observed) : observed;
            values = source.levels().stream().anyMatch(GapFilling::isMissingLevel)
                    ? source.levels().stream()
                            .map(level -> isMissingLevel(level) ? 1.0 : 0.0)
                            .toList()
                    : shares(column, source.levels());
        }
        standIns.put(column.name(), values);
        return new SourceValues(source, column, values);
    }

    /** The main effects, and then an indicator of each column of numbers that has gaps. */
    List<Covariate> withIndicators(List<Covariate> main) {
        return Stream.concat(main.stream(), indicators.stream()).toList();
    }

    /** Columns that are missing together, as a laboratory's panel is, need only one indicator between them. */
    List<Covariate> withoutRepeats(List<Covariate> covariates, Map<String, SourceValues> sources) {
        if (gaps.isEmpty()) {
            return covariates;
        }
        Set<BitSet> patterns = new HashSet<>();
        List<Covariate> distinct = new ArrayList<>();
        for (Covariate covariate : covariates) {
            String level =
                    covariate.factors().size() == 1 ? covariate.factors().get(0).level() : null;
            if (level == null
                    || !isMissingLevel(level)
                    || patterns.add(ones(SourceValues.evaluate(covariate, sources, rows)))) {
                distinct.add(covariate);
            }
        }
        return distinct;
    }

    IncompleteRows result(List<String> notes) {
        IncompleteRows kept = new IncompleteRows(incomplete.cardinality(), gaps, standIns);
        if (kept.rows() > 0) {
            notes.add("Kept " + kept.describe() + ". A number took its column's mean, and a label the level "
                    + Labels.quote(IncompleteRows.LEVEL) + ".");
        }
        return kept;
    }

    /** A file may already spell the level, as R's forcats does. */
    static boolean isMissingLevel(String level) {
        return Labels.key(level).equals(IncompleteRows.LEVEL);
    }

    private static Source withMissingLevel(Source source) {
        List<String> levels = new ArrayList<>(source.levels());
        if (levels.stream().noneMatch(GapFilling::isMissingLevel)) {
            levels.add(IncompleteRows.LEVEL);
        }
        return new Source(source.name(), levels, source.missingCodes());
    }

    /** Taken about the first value, so that a constant column stays exactly constant. */
    private static double mean(Column column, int[] present) {
        double first = column.number(present[0]);
        double sum = 0;
        for (int row : present) {
            sum += column.number(row) - first;
        }
        return first + sum / present.length;
    }

    private List<Double> shares(Column column, List<String> levels) {
        int[] positions = Levels.positions(column, levels);
        double[] counts = new double[levels.size()];
        for (int row : rows) {
            counts[positions[row]]++;
        }
        return Arrays.stream(counts).mapToObj(count -> count / rows.length).toList();
    }

    private static BitSet ones(double[] values) {
        BitSet ones = new BitSet(values.length);
        for (int i = 0; i < values.length; i++) {
            ones.set(i, values[i] == 1);
        }
        return ones;
    }
}

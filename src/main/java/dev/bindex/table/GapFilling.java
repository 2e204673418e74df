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
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Learns what stands in for a trial's missing covariates. It never sees the outcome or the arm. */
final class GapFilling {
    private final int[] rows;
    private final Set<String> indexColumns;
    /** For each column of the index that has gaps, the factor that marks them. */
    private final Map<String, Factor> indexGaps = new LinkedHashMap<>();

    private final BitSet incomplete = new BitSet();
    private final Map<String, Integer> gaps = new LinkedHashMap<>();
    private final Map<String, List<Double>> standIns = new LinkedHashMap<>();
    private final List<Covariate> indicators = new ArrayList<>();

    /**
     * @param rows those of the table that are in the trial
     * @param indexColumns the columns whose gaps have an effect of their own
     */
    GapFilling(int[] rows, Set<String> indexColumns) {
        this.rows = rows;
        this.indexColumns = indexColumns;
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
        boolean inIndex = indexColumns.contains(column.name());
        Source source = observed;
        List<Double> values;
        if (!observed.categorical()) {
            values = List.of(mean(column, present));
            if (hasGaps) {
                Factor gap = new Factor(column.name(), IncompleteRows.LEVEL);
                indicators.add(new Covariate(List.of(gap)));
                if (inIndex) {
                    indexGaps.put(column.name(), gap);
                }
            }
        } else {
            List<String> levels = new ArrayList<>(observed.levels());
            if (hasGaps && levels.stream().noneMatch(GapFilling::isMissingLevel)) {
                levels.add(IncompleteRows.LEVEL);
            }
            String missing = levels.stream()
                    .filter(GapFilling::isMissingLevel)
                    .findFirst()
                    .orElse(null);
            // With one other level, as in a flag that is Y or blank, the gap is all that the column says.
            boolean ownEffect = inIndex && missing != null && levels.size() > 2;
            if (ownEffect) {
                indexGaps.put(column.name(), new Factor(column.name(), missing));
                if (isMissingLevel(levels.get(0))) {
                    Collections.rotate(levels, -1);
                }
            }
            source = new Source(observed.name(), levels, observed.missingCodes());
            values = missing == null || ownEffect
                    ? shares(column, levels)
                    : levels.stream()
                            .map(level -> isMissingLevel(level) ? 1.0 : 0.0)
                            .toList();
        }
        standIns.put(column.name(), values);
        return new SourceValues(source, column, values);
    }

    /** The index without the levels of the gaps, whose own effects stand in their place. */
    List<Covariate> withoutGapLevels(List<Covariate> index) {
        return index.stream()
                .filter(covariate -> covariate.factors().stream().noneMatch(indexGaps::containsValue))
                .toList();
    }

    /** The indicator of each gap in an index. Columns that are always missing together have one, the product of theirs. */
    List<Covariate> gapsIn(List<Covariate> index, Map<String, SourceValues> sources) {
        Map<BitSet, List<Factor>> patterns = new LinkedHashMap<>();
        for (Factor gap : indexGaps.values()) {
            Covariate own = new Covariate(List.of(gap));
            if (!filledBy(own, index).isEmpty()) {
                patterns.computeIfAbsent(ones(SourceValues.evaluate(own, sources, rows)), pattern -> new ArrayList<>())
                        .add(gap);
            }
        }
        return patterns.values().stream().map(Covariate::new).toList();
    }

    /** The names of the covariates that are made from a gap's columns. */
    static List<String> filledBy(Covariate gap, List<Covariate> index) {

        return index.stream()
                .filter(covariate -> gap.factors().stream().map(Factor::column).anyMatch(covariate::uses))
                .map(Covariate::name)
                .toList();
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
                    + Labels.quote(IncompleteRows.LEVEL) + "."
                    + (indexGaps.isEmpty()
                            ? ""
                            : " Patients who lack a covariate of the index have an effect of their own."));
        }
        return kept;
    }

    /** A file may already spell the level, as R's forcats does. */
    static boolean isMissingLevel(String level) {
        return Labels.key(level).equals(IncompleteRows.LEVEL);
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

    /** Each level's share of the rows that have a label, and 1 for the level of those that do not. */
    private List<Double> shares(Column column, List<String> levels) {
        int[] positions = Levels.positions(column, levels);
        double[] counts = new double[levels.size()];
        Arrays.stream(present(column)).forEach(row -> counts[positions[row]]++);
        double labelled = IntStream.range(0, counts.length)
                .filter(k -> !isMissingLevel(levels.get(k)))
                .mapToDouble(k -> counts[k])
                .sum();
        return IntStream.range(0, counts.length)
                .mapToObj(k -> isMissingLevel(levels.get(k)) ? 1 : counts[k] / labelled)
                .toList();
    }

    private static BitSet ones(double[] values) {
        BitSet ones = new BitSet(values.length);
        for (int i = 0; i < values.length; i++) {
            ones.set(i, values[i] == 1);
        }
        return ones;
    }
}

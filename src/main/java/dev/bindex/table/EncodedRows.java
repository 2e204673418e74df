package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnUse;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.table.Encoding.Covariate;
import dev.bindex.table.Encoding.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * New patients under a trial's encoding: every row of their table, with NaN where a value cannot be used. Immutable
 * and thread-safe. Each call makes new arrays.
 */
public final class EncodedRows {
    private final Encoding encoding;
    private final int[] rows;
    private final Map<String, SourceValues> values = new LinkedHashMap<>();
    private final List<String> absent = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<Optional<GroupLabels>> groups;
    private final Optional<Bounded> exposure;
    private final Optional<Bounded> propensity;
    private final BitSet inNoStratum = new BitSet();

    /** The rows that each remark is true of. */
    private final Map<String, BitSet> remarks = new LinkedHashMap<>();

    EncodedRows(Encoding encoding, Table table) {
        this.encoding = encoding;
        this.rows = IntStream.range(0, table.size()).toArray();
        encoding.index()
                .forEach(covariate ->
                        covariate.factors().forEach(f -> table.lookup().require(f.column())));
        for (Source source : encoding.sources()) {
            find(source, table)
                    .ifPresentOrElse(
                            column -> values.put(
                                    source.name(), new SourceValues(source, column, encoding.standIns(source.name()))),
                            () -> absent.add("no column " + source.name()));
        }
        groups = encoding.groups().stream()
                .map(group -> group.columns().stream()
                                .allMatch(source -> table.lookup().contains(source.name()))
                        ? Optional.of(new GroupLabels(group, table, notes))
                        : Optional.<GroupLabels>empty())
                .toList();
        exposure = encoding.exposure()
                .flatMap(source -> find(source, table))
                .map(column -> new Bounded(column, Double.POSITIVE_INFINITY, "is not positive"));
        propensity = encoding.propensity()
                .flatMap(source -> find(source, table))
                .map(column -> new Bounded(column, 1, "is not between 0 and 1"));
        findUnseenGaps();
        findUnknownStrata();
        encoding.redundant().forEach(redundant -> findBroken(redundant, table));
    }

    /** A gap in the index has no effect of its own if the trial lacked it, or had it only together with others. */
    private void findUnseenGaps() {
        Map<String, Integer> seen =
                encoding.incomplete().map(IncompleteRows::gaps).orElse(Map.of());
        for (SourceValues source : values.values()) {
            String column = source.source.name();
            Optional<Covariate> gap =
                    encoding.gaps().stream().filter(each -> each.uses(column)).findFirst();
            if (encoding.standIns(column).isEmpty()
                    || encoding.index().stream().noneMatch(covariate -> covariate.uses(column))
                    || (gap.isEmpty() && seen.containsKey(column))) {
                continue;
            }
            double[] own =
                    gap.map(each -> SourceValues.evaluate(each, values, rows)).orElseGet(() -> new double[rows.length]);
            remark(
                    "no patient of the trial had such a gap, so the interval does not allow for it",
                    row -> source.isFilled(row) && own[row] == 0);
        }
    }

    /** With no indicator set, such a row would pass for one of the first stratum. */
    private void findUnknownStrata() {
        inNoStratum.set(0, encoding.strata().isEmpty() ? 0 : rows.length);
        for (Covariate stratum : encoding.stratumIndicators()) {
            double[] member = SourceValues.evaluate(stratum, values, rows);
            Arrays.stream(rows).filter(row -> member[row] == 1).forEach(inNoStratum::clear);
        }
        remark("expected outcomes need one of the trial's strata", inNoStratum::get);
    }

    private void findBroken(RedundantCovariate redundant, Table table) {
        Map<String, SourceValues> unfilled = new HashMap<>();
        for (Source source : redundant.sources()) {
            find(source, table)
                    .ifPresent(column -> unfilled.put(source.name(), new SourceValues(source, column, List.of())));
        }
        Map<String, double[]> columns = new HashMap<>();
        columns.put(redundant.covariate().name(), SourceValues.evaluate(redundant.covariate(), unfilled, rows));
        Stream.concat(encoding.index().stream(), encoding.gaps().stream())
                .filter(covariate -> redundant.relation().slopes().containsKey(covariate.name()))
                .forEach(covariate -> columns.put(covariate.name(), SourceValues.evaluate(covariate, values, rows)));
        remark(
                redundant.noteOnPatient(),
                row -> redundant
                        .relation()
                        .isBrokenBy(name -> columns.containsKey(name) ? columns.get(name)[row] : Double.NaN));
    }

    private void remark(String remark, IntPredicate applies) {
        Arrays.stream(rows).filter(applies).forEach(remarks.computeIfAbsent(remark, unused -> new BitSet())::set);
    }

    /** {@return the number of rows} */
    public int size() {
        return rows.length;
    }

    /** {@return the index covariates in the trial's order, one array for each} */
    public double[][] index() {
        return evaluate(encoding.index());
    }

    /** {@return all that the contrast depends on: the arrays of {@link #index}, and then those of {@link Encoding#gaps}} */
    public double[][] indexAndGaps() {
        return evaluate(Stream.concat(encoding.index().stream(), encoding.gaps().stream())
                .toList());
    }

    /** {@return the main-effect covariates in the trial's order, one array for each} */
    public double[][] main() {
        double[][] main = evaluate(encoding.main());
        for (double[] column : main) {
            inNoStratum.stream().forEach(row -> column[row] = Double.NaN);
        }
        return main;
    }

    /**
     * {@return each row's group, null where it is missing; nothing if the table lacks a column for it}
     *
     * @param grouping a position in {@link Encoding#groups}
     */
    public Optional<@Nullable String[]> groups(int grouping) {
        return groups.get(grouping).map(GroupLabels::ofAllRows);
    }

    /** {@return the exposures, if both the trial and the table have that column} */
    public Optional<double[]> exposure() {
        return exposure.map(Bounded::values);
    }

    /** {@return the probabilities of treatment, if both the trial and the table have that column} */
    public Optional<double[]> propensity() {
        return propensity.map(Bounded::values);
    }

    /**
     * {@return why a row has NaN, has a stand-in or is unlike the trial's, such as "age is missing", or an empty string} Semicolons separate reasons.
     *
     * @param row counted from 0
     */
    public String note(int row) {
        Objects.checkIndex(row, rows.length);
        Set<String> reasons = new LinkedHashSet<>();
        for (SourceValues source : values.values()) {
            if (source.isFilled(row)) {
                reasons.add(source.column.name() + " is missing, and took " + source.standIn());
            } else if (!source.isUsable(row)) {
                reasons.add(reason(
                        source.column,
                        row,
                        source.source.categorical() ? "was not in the trial" : "is not a finite number"));
            }
        }
        remarks.forEach((remark, where) -> {
            if (where.get(row)) {
                reasons.add(remark);
            }
        });
        exposure.ifPresent(bounded -> bounded.explain(row, reasons));
        propensity.ifPresent(bounded -> bounded.explain(row, reasons));
        reasons.addAll(absent);
        return reasons.isEmpty() ? "" : String.join("; ", reasons);
    }

    /** {@return sentences about the table as a whole, such as labels that were merged} */
    public List<String> notes() {
        return notes.stream().distinct().toList();
    }

    private Optional<Column> find(Source source, Table table) {
        return table.lookup().contains(source.name())
                ? Optional.of(table.column(
                        source.name(),
                        ColumnUse.fitted(source.levels(), source.missingCodes(), source.byCode()),
                        notes))
                : Optional.empty();
    }

    private double[][] evaluate(List<Covariate> covariates) {
        return covariates.stream()
                .map(covariate -> SourceValues.evaluate(covariate, values, rows))
                .toArray(double[][]::new);
    }

    private static String reason(Column column, int row, String fault) {
        return column.name()
                + (column.isMissing(row) ? " is missing" : " " + Labels.quote(column.text(row)) + " " + fault);
    }

    /** A column whose numbers must lie above 0 and below a bound. */
    private record Bounded(Column column, double bound, String fault) {
        double value(int row) {
            double value = column.number(row);
            return value > 0 && value < bound ? value : Double.NaN;
        }

        double[] values() {
            return IntStream.range(0, column.size()).mapToDouble(this::value).toArray();
        }

        void explain(int row, Set<String> reasons) {
            if (Double.isNaN(value(row))) {
                reasons.add(
                        reason(column, row, Double.isFinite(column.number(row)) ? fault : "is not a finite number"));
            }
        }
    }
}

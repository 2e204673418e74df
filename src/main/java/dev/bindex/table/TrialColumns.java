package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnChecks;
import dev.bindex.internal.encoding.ColumnUse;
import dev.bindex.internal.encoding.ColumnUse.Content;
import dev.bindex.internal.encoding.Gaps;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.MissingCodes;
import dev.bindex.internal.encoding.Relation;
import dev.bindex.internal.encoding.RowFilter;
import dev.bindex.internal.message.Setting;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The columns that a trial uses, in the rows that its filter leaves, each read as the user's settings say. */
final class TrialColumns {
    private final Roles roles;
    private final Table whole;
    private final Table table;
    private final List<String> notes = new ArrayList<>();
    private final Map<String, Column> inUse = new LinkedHashMap<>();
    private final Set<String> indispensable = new HashSet<>();
    private final Set<String> readByCode = new HashSet<>();
    private final Encoding.@Nullable Filter filter;

    TrialColumns(Roles roles, Table whole) {
        this.roles = roles;
        this.whole = whole;
        if ((roles.where.isEmpty() && roles.comparisons.isEmpty()) || whole.size() == 0) {
            table = whole;
            filter = null;
            return;
        }
        RowFilter rows = new RowFilter(whole.size());
        Map<String, String> conditions = new LinkedHashMap<>();
        for (Map.Entry<String, String> condition : roles.where) {
            rows.require(whole.unread(condition.getKey()), condition.getValue());
            conditions.put(condition.getKey(), condition.getValue());
        }
        for (Encoding.Comparison comparison : roles.comparisons) {
            Column stored = whole.unread(comparison.column());
            ColumnUse use = use(stored, given(roles.notMissing, comparison.column()));
            rows.compare(stored, use, Relation.of(comparison.operator()), comparison.value(), notes);
        }
        table = whole.rows(rows.rows());
        filter = new Encoding.Filter(conditions, whole.size(), table.size(), roles.comparisons);
        notes.add("Kept " + filter.describe() + ".");
    }

    /** The same file as other rows, with no column in use yet. */
    TrialColumns(TrialColumns original, Roles roles, Table rows) {
        this.roles = roles;
        whole = original.whole;
        table = rows;
        filter = original.filter;
        if (filter != null) {
            notes.add("Kept " + filter.describe() + ".");
        }
    }

    Roles roles() {
        return roles;
    }

    /** Whether the user said that a column holds labels, as strata do. */
    boolean isDeclaredCategorical(String name) {
        return lists(roles.categorical, name) || lists(roles.strataColumns(whole.lookup()), name);
    }

    /** The rows that the filter left. */
    Table table() {
        return table;
    }

    /** The sentences for the user so far, to which the caller adds its own. */
    List<String> notes() {
        return notes;
    }

    /** Those that have been asked for. */
    Collection<Column> inUse() {
        return inUse.values();
    }

    /** Those in use whose gaps nothing can stand in for: all but the covariates. */
    List<Column> indispensable() {
        return inUse.values().stream()
                .filter(column -> indispensable.contains(Labels.key(column.name())))
                .toList();
    }

    Column column(String name) {
        indispensable.add(Labels.key(name));
        return covariate(name);
    }

    Column covariate(String name) {
        return inUse.computeIfAbsent(Labels.key(name), key -> read(name, given(roles.notMissing, name)));
    }

    /**
     * A column that may say whether an event happened. Where it holds only the user's event or a blank, in every row of
     * the table, a blank is no event.
     */
    Column events(String name) {
        Optional<String> flag =
                roles.endings.events().isEmpty() ? Optional.empty() : Gaps.flagValue(whole.unread(name));
        List<String> kept = new ArrayList<>(given(roles.notMissing, name));
        if (flag.isPresent() && Double.isNaN(Labels.number(flag.get())) && lists(roles.endings.events(), flag.get())) {
            kept.add("");
            notes.add("Column " + Labels.quote(name) + " holds only " + Labels.quote(flag.get())
                    + " or a blank. Took a blank as no event.");
        }
        Column column = read(name, kept);
        inUse.put(Labels.key(name), column);
        indispensable.add(Labels.key(name));
        return column;
    }

    /** Puts a column of identifiers in use, and says how it is read. */
    Encoding.Source identifier(String name) {
        List<String> kept = given(roles.notMissing, name);
        indispensable.add(Labels.key(name));
        Column column = inUse.computeIfAbsent(Labels.key(name), key -> readIdentifier(name, kept));
        return new Encoding.Source(
                column.name(),
                kept.stream().map(text -> text.isEmpty() ? Labels.BLANK : text).toList(),
                missingCodes(name));
    }

    /** The notes are saved with a fit that may be shared, so these quote no identifier. */
    private Column readIdentifier(String name, List<String> kept) {
        Column column = table.column(
                name, new ColumnUse(Content.LABELS, missingCodes(name), kept, List.of()), new ArrayList<>());
        ColumnChecks.refuseSpreadsheetErrors(column, kept);
        List<String> quoting = new ArrayList<>();
        Gaps.noteCodeNa(column, quoting);
        if (!quoting.isEmpty()) {
            notes.add("Column " + Labels.quote(name) + ": took 'NA' as missing. If it names a group, give "
                    + Setting.NOT_MISSING.to(name + "=NA") + ".");
        }
        long merged = table.unread(name).mergedLabels();
        if (merged > 0) {
            notes.add("Column " + Labels.quote(name) + ": for " + Labels.count(merged, "identifier")
                    + ", merged spellings that differ only in letter case or spaces.");
        }
        return column;
    }

    /** How a column in use is read, given its levels, or none if it holds numbers. */
    Encoding.Source source(String name, List<String> levels) {
        return new Encoding.Source(name, levels, missingCodes(name), readByCode.contains(name));
    }

    private List<String> missingCodes(String name) {
        return MissingCodes.without(
                MissingCodes.select(roles.missing, name, whole.lookup()), given(roles.notMissing, name));
    }

    /** The columns that are in use only as covariates. */
    List<Column> covariates() {
        List<Column> covariates = new ArrayList<>(inUse.values());
        covariates.removeAll(indispensable());
        return covariates;
    }

    /** What the report says about the columns in use, and the filter. */
    Encoding.Description describe() {
        Map<String, String> labels = new LinkedHashMap<>();
        Map<String, Integer> uses = new HashMap<>();
        for (Column column : inUse.values()) {
            List<String> given = given(roles.labels, column.name());
            String label = given.isEmpty() ? table.label(column.name()) : given.get(given.size() - 1);
            uses.merge(Labels.key(label.isEmpty() ? column.name() : label), 1, Integer::sum);
            if (!label.isEmpty() && !label.equals(column.name())) {
                labels.put(column.name(), label);
            }
        }
        // Labels that were cut to length can be the same for two columns.
        labels.replaceAll(
                (name, label) -> uses.getOrDefault(Labels.key(label), 1) > 1 ? label + " (" + name + ")" : label);
        return new Encoding.Description(labels, filter);
    }

    /** Whether a name is among these, whatever its letter case. */
    static boolean lists(List<String> names, String name) {
        return names.stream().map(Labels::key).anyMatch(Labels.key(name)::equals);
    }

    private Column read(String name, List<String> kept) {
        ColumnUse use = use(table.unread(name), kept);
        if (use.content() == Content.CODES) {
            readByCode.add(name);
            notes.add(
                    "Column " + Labels.quote(name) + ": not all its value labels are numbers, so the codes behind them"
                            + " were read, even where a label is a number. If a label means unknown, name it with "
                            + Setting.MISSING + ".");
        }
        Column column = table.column(name, use, notes);
        ColumnChecks.refuseSpreadsheetErrors(column, kept);
        Gaps.noteCodeNa(column, notes);
        return column;
    }

    private ColumnUse use(Column stored, List<String> kept) {
        String name = stored.name();
        Content content = lists(roles.numeric, name)
                ? Content.NUMBERS
                : isDeclaredCategorical(name) ? Content.LABELS : Content.UNDECLARED;
        return new ColumnUse(content, missingCodes(name), kept, List.of()).settledFor(stored);
    }

    /** The texts that a setting gives for one column. */
    private static List<String> given(List<Map.Entry<String, String>> setting, String name) {
        return setting.stream()
                .filter(entry -> Labels.key(entry.getKey()).equals(Labels.key(name)))
                .map(Map.Entry::getValue)
                .toList();
    }
}

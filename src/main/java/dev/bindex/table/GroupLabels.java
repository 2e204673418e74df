package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnUse;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding.GroupColumns;
import dev.bindex.table.Encoding.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Each row's group as one label, made in the same way for a trial and for new patients. */
final class GroupLabels {
    /** Past this, a double no longer tells neighbouring whole numbers apart. */
    private static final double LARGEST_EXACT = 0x1p53;

    private final GroupColumns group;
    private final List<Column> parts;

    GroupLabels(GroupColumns group, Table table, List<String> notes) {
        this.group = group;
        parts = group.columns().stream()
                .map(source -> table.column(source.name(), use(source), notes))
                .toList();
    }

    private static ColumnUse use(Source source) {
        return new ColumnUse(
                ColumnUse.Content.LABELS, source.missingCodes(), ColumnUse.keptAmong(source.levels()), List.of());
    }

    /** The trial's groups. Their columns are then in use, so a row that lacks one is dropped. */
    static List<GroupLabels> ofTrial(Roles roles, TrialColumns columns) {
        List<GroupLabels> all = new ArrayList<>();
        for (String term : roles.groupTerms()) {
            List<String> names = columns.table().lookup().parts(term);
            if (TrialColumns.lists(names, roles.outcome)
                    || (names.size() == 1 && TrialColumns.lists(names, roles.treatment))) {
                throw new BadInputException(
                        "Neither the outcome nor the treatment can be a group. Remove " + Labels.quote(term) + " from "
                                + (TrialColumns.lists(roles.groups, term) ? Setting.GROUP : Setting.EFFECT_BY) + ".");
            }
            List<Source> sources = names.stream().map(columns::identifier).toList();
            boolean asWritten =
                    names.stream().anyMatch(name -> columns.column(name).spellsNumberTwoWays());
            all.add(new GroupLabels(new GroupColumns(sources, asWritten), columns.table(), new ArrayList<>()));
        }
        return all;
    }

    GroupColumns group() {
        return group;
    }

    /** Adds these complete rows' groups to a trial. */
    void addTo(Trial.Builder trial, int[] rows, List<String> notes) {
        if (group.asWritten()) {
            notes.add("In " + Labels.quote(group.name())
                    + " a number is written in two ways, as 1.1 and 1.10 or 7 and 007"
                    + " would be. Took each spelling as a group of its own.");
        } else {
            parts.forEach(column -> requireExact(column, rows));
        }
        trial.group(
                group.name(),
                Arrays.stream(rows)
                        .mapToObj(row -> Objects.requireNonNull(of(row)))
                        .toArray(String[]::new));
    }

    @Nullable
    String[] ofAllRows() {
        @Nullable String[] labels = new String[parts.get(0).size()];
        for (int row = 0; row < labels.length; row++) {
            labels[row] = of(row);
        }
        return labels;
    }

    /** A row's label, or null if part of it is missing. */
    @Nullable
    String of(int row) {
        if (parts.stream().anyMatch(column -> column.isMissing(row))) {
            return null;
        }
        return parts.size() == 1
                ? text(parts.get(0), row)
                : parts.stream()
                        .map(column -> text(column, row).replace("\\", "\\\\").replace(":", "\\:"))
                        .collect(Collectors.joining(":"));
    }

    private String text(Column column, int row) {
        return group.asWritten() ? column.asWritten(row) : column.text(row);
    }

    /** Identifiers that were read as numbers may have lost what tells them apart. */
    private static void requireExact(Column column, int[] rows) {
        for (int row : rows) {
            if (Math.abs(column.number(row)) >= LARGEST_EXACT) {
                throw column.error(
                        row,
                        "the identifier has too many digits to be told from its neighbours as a number. Put a letter"
                                + " before each, or number the groups afresh.");
            }
        }
    }
}

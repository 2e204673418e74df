package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.encoding.Endings;
import dev.bindex.internal.encoding.EventStatus;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Levels;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Joins the rows that are pieces of one patient's follow-up, each starting where the last was censored. Unless a
 * covariate changes between them the likelihood stays the same, and from then on a row is a patient.
 */
final class FollowUpPieces {
    private static final int NONE = -1;

    /** The share of an identifier's repeats that may overlap in time, as slips in the data. */
    private static final double SLIPS = 0.05;

    /** Fewer joints than this may be chance, unless the identifier's name is a patient's. */
    private static final int FEWEST_JOINTS = 10;

    private final TrialColumns columns;
    private final Table table;
    private final Column entry;
    private final Column exit;
    private final Column arm;
    private final int[] censoring;

    /** The rows that have their times, status and arm, in the table's order. */
    private final int[] rows;

    /** For each row of the table, the piece that goes on from it. */
    private int[] next = new int[0];

    private int joints;

    private FollowUpPieces(TrialColumns columns, String entryName, String statusName) {
        Roles roles = columns.roles();
        this.columns = columns;
        table = columns.table();
        entry = columns.column(entryName);
        exit = columns.column(roles.outcome);
        arm = columns.column(roles.treatment);
        Column status = columns.events(statusName);
        rows = IntStream.range(0, table.size())
                .filter(row -> entry.number(row) <= exit.number(row) && !status.isMissing(row) && !arm.isMissing(row))
                .toArray();
        // With no two times that meet, a fault in the status is left for the encoder to report in its turn.
        Set<Double> exits = Arrays.stream(rows).mapToObj(exit::number).collect(Collectors.toSet());
        if (Arrays.stream(rows).mapToObj(entry::number).noneMatch(exits::contains)) {
            censoring = new int[0];
            return;
        }
        Endings endings = EventStatus.of(status, table.label(statusName), rows, roles.endings, new ArrayList<>());
        censoring = Levels.positions(status, endings.censored());
    }

    /** The same columns, with one row for each unbroken follow-up. */
    static TrialColumns joined(TrialColumns columns) {
        Roles roles = columns.roles();
        if (roles.entry == null || roles.status == null || columns.table().size() == 0) {
            return columns;
        }
        FollowUpPieces pieces =
                new FollowUpPieces(new TrialColumns(columns, roles, columns.table()), roles.entry, roles.status);
        if (pieces.censoring.length > 0) {
            pieces.search();
        }
        return pieces.joints == 0 ? columns : pieces.join(roles.status);
    }

    /** Takes whichever identifier joins the most. Without one, a patient's pieces must follow each other in the file. */
    private void search() {
        List<String> named = ColumnHint.mayIdentify(table.names(), List.of(entry.name(), exit.name(), arm.name()));
        List<List<String>> identifiers = new ArrayList<>();
        columns.roles().groups.forEach(term -> identifiers.add(table.lookup().parts(term)));
        for (String name : named) {
            if (ColumnHint.of(name) == ColumnHint.PATIENT || ColumnHint.of(name) == ColumnHint.KEY) {
                identifiers.add(List.of(name));
                named.stream()
                        .filter(site -> ColumnHint.of(site) == ColumnHint.SITE)
                        .forEach(site -> identifiers.add(List.of(name, site)));
            }
        }
        identifiers.forEach(this::linkBy);
        if (joints == 0) {
            linkNeighbours();
        }
    }

    private void linkBy(List<String> identifier) {
        Partition patients = Partition.of(
                RepeatSearch.keys(identifier.stream().map(table::unread).toList(), rows));
        int[] order = IntStream.range(0, rows.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(patients::partOf)
                        .thenComparingDouble(i -> entry.number(rows[i]))
                        .thenComparingDouble(i -> exit.number(rows[i])))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] links = noLinks();
        int overlaps = 0;
        for (int k = 1; k < order.length; k++) {
            int earlier = rows[order[k - 1]];
            int later = rows[order[k]];
            if (patients.partOf(order[k - 1]) == patients.partOf(order[k])) {
                overlaps += entry.number(later) < exit.number(earlier) ? 1 : 0;
                links[earlier] = goesOn(earlier, later) ? later : NONE;
            }
        }
        if (overlaps <= SLIPS * patients.repeats()) {
            keepIfBest(links, ColumnHint.of(identifier.get(0)) == ColumnHint.PATIENT ? 1 : FEWEST_JOINTS);
        }
    }

    /** Whole numbers meet by chance, so most of the rows that enter late must be accounted for. */
    private void linkNeighbours() {
        int[] links = noLinks();
        for (int k = 1; k < rows.length; k++) {
            links[rows[k - 1]] = goesOn(rows[k - 1], rows[k]) ? rows[k] : NONE;
        }
        keepIfBest(
                links,
                Math.max(
                        FEWEST_JOINTS,
                        Arrays.stream(rows).filter(row -> entry.number(row) > 0).count() / 2));
    }

    private int[] noLinks() {
        int[] links = new int[table.size()];
        Arrays.fill(links, NONE);
        return links;
    }

    private boolean goesOn(int earlier, int later) {
        return censoring[earlier] >= 0
                && exit.number(earlier) == entry.number(later)
                && arm.valueKey(earlier) == arm.valueKey(later);
    }

    private void keepIfBest(int[] links, long fewest) {
        int count = (int) Arrays.stream(links).filter(row -> row != NONE).count();
        if (count > joints && count >= fewest) {
            joints = count;
            next = links;
        }
    }

    private TrialColumns join(String status) {
        BitSet later = new BitSet();
        Arrays.stream(next).filter(row -> row != NONE).forEach(later::set);
        int[] first =
                IntStream.range(0, next.length).filter(row -> !later.get(row)).toArray();
        int[] last = Arrays.stream(first).map(this::lastPiece).toArray();
        Roles roles = columns.roles().clone();
        List<String> needless =
                roles.groups.stream().filter(term -> hasOneRowEach(term, first)).toList();
        roles.groups =
                roles.groups.stream().filter(term -> !needless.contains(term)).toList();
        TrialColumns joined = new TrialColumns(columns, roles, table.rows(first, List.of(exit.name(), status), last));
        joined.notes()
                .add("Joined the pieces of each patient's follow-up, which made " + Labels.count(first.length, "row")
                        + " of "
                        + Numbers.count(next.length) + "."
                        + (needless.isEmpty()
                                ? ""
                                : " So " + Labels.list(needless) + " needs no intercepts, and has none."));
        List<String> changing = changingCovariates();
        if (!changing.isEmpty()) {
            joined.notes()
                    .add("Took " + Labels.list(changing)
                            + " from each patient's first piece. The values change later on, when they may be a"
                            + " result of the treatment.");
        }
        return joined;
    }

    private int lastPiece(int first) {
        int row = first;
        while (next[row] != NONE) {
            row = next[row];
        }
        return row;
    }

    /** A few patients with a gap in their follow-up are no reason for intercepts. */
    private boolean hasOneRowEach(String grouping, int[] first) {
        List<Column> parts =
                table.lookup().parts(grouping).stream().map(table::unread).toList();
        return Partition.of(RepeatSearch.keys(parts, first)).repeats() <= SLIPS * first.length;
    }

    private List<String> changingCovariates() {
        return Stream.of(columns.roles().index, columns.roles().mainTerms(), columns.roles().strata)
                .flatMap(List::stream)
                .flatMap(term -> table.lookup().parts(term).stream())
                .distinct()
                .map(table::unread)
                .filter(column -> Arrays.stream(rows)
                        .anyMatch(row -> next[row] != NONE && column.valueKey(row) != column.valueKey(next[row])))
                .map(Column::name)
                .toList();
    }
}

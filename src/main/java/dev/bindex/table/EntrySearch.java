package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Looks among the unused columns for the time at which each row came under observation. */
final class EntrySearch {
    /** Fewer late entries than this share would change little. */
    private static final double FEWEST_LATE = 0.05;

    private EntrySearch() {}

    /**
     * The column's name, or an empty one. Its values must never pass the times, and its name must agree unless the rows
     * are pieces, whose entries are other rows' times.
     */
    static String run(Trial trial, int[] rows, List<Column> unused, boolean pieces) {
        if (trial.status().isEmpty() || trial.entry().isPresent()) {
            return "";
        }
        DoubleBuffer time = trial.outcome();
        return unused.stream()
                .filter(column -> IntStream.range(0, rows.length)
                        .allMatch(i -> column.isMissing(rows[i])
                                || (column.number(rows[i]) >= 0 && column.number(rows[i]) <= time.get(i))))
                .filter(column -> late(column, rows).count() >= FEWEST_LATE * rows.length)
                .filter(column ->
                        ColumnHint.namesEntry(column.name()) || (pieces && startsAtOtherTimes(column, rows, time)))
                .map(Column::name)
                .findFirst()
                .orElse("");
    }

    private static DoubleStream late(Column column, int[] rows) {
        return Arrays.stream(rows).mapToDouble(column::number).filter(entry -> entry > 0);
    }

    private static boolean startsAtOtherTimes(Column column, int[] rows, DoubleBuffer time) {
        long meeting = IntStream.range(1, rows.length)
                .filter(i -> column.number(rows[i]) == time.get(i - 1))
                .count();
        return 2 * meeting > late(column, rows).count();
    }
}

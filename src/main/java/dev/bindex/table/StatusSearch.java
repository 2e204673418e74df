package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.encoding.Levels;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Looks among the unused columns for the status of an outcome that was not taken as a time to an event. Names alone or
 * values alone would mislead: a trial may record deaths beside a blood count, and any strong predictor goes with its outcome.
 */
final class StatusSearch {
    /** A status may give causes of death, or reasons for censoring. */
    private static final int MOST_VALUES = 10;

    /** Times to an event begin near 0: their 5% point is below this share of their median. An exponential's is at 0.07. */
    private static final double EARLIEST = 0.35;

    /** Few patients are censored early, so a status has one value among at least this share of the shortest times. */
    private static final double EARLY = 0.1;

    /** The logarithm of a chance that is too small to be luck. */
    private static final double UNLIKELY = -14;

    /** This many patients at the longest time are those who were followed to a fixed end. */
    private static final int PILE = 5;

    /** The rows of the table, from the shortest outcome to the longest. */
    private final int[] rows;

    private final double[] times;
    private final boolean namedAsTime;

    private StatusSearch(DoubleBuffer outcome, String name, int[] trialRows) {
        double[] values = new double[trialRows.length];
        outcome.get(0, values);
        Ranking ranking = Ranking.of(values);
        rows = Arrays.stream(ranking.order).map(i -> trialRows[i]).toArray();
        times = ranking.sorted;
        namedAsTime = ColumnHint.namesTime(name);
    }

    /** The column's name, or an empty one. */
    static String run(Trial trial, Encoding encoding, int[] rows, List<Column> unused) {
        List<Column> candidates = unused.stream()
                .filter(column -> Levels.upTo(
                                ColumnHint.namesStatus(column.name()) ? MOST_VALUES : 2, column, present(column, rows))
                        .filter(levels -> levels.size() > 1)
                        .isPresent())
                .sorted(Comparator.comparing(column -> !ColumnHint.namesStatus(column.name())))
                .toList();
        boolean mayBeTime = encoding.event().isEmpty()
                && encoding.status().isEmpty()
                && encoding.exposure().isEmpty()
                && encoding.levels().isEmpty();
        if (!mayBeTime || candidates.isEmpty()) {
            return "";
        }
        StatusSearch search = new StatusSearch(trial.outcome(), encoding.outcome(), rows);
        return candidates.stream()
                .filter(search::isStatus)
                .map(Column::name)
                .findFirst()
                .orElse("");
    }

    private static int[] present(Column column, int[] rows) {
        return Arrays.stream(rows).filter(row -> !column.isMissing(row)).toArray();
    }

    private boolean isStatus(Column column) {
        int size = times.length;
        boolean binary = Arrays.stream(times).allMatch(time -> time == times[0] || time == times[size - 1]);
        if (times[0] < 0 || binary) {
            return false;
        }
        boolean named = ColumnHint.namesStatus(column.name());
        boolean shaped = times[size / 20] < EARLIEST * times[size / 2];
        int longest = (int)
                Arrays.stream(times).filter(time -> time == times[size - 1]).count();
        boolean endsCensored = longest >= PILE && shareOneValue(column, size - longest, size);
        int early = (int) Arrays.stream(rows)
                .takeWhile(row -> column.valueKey(row) == column.valueKey(rows[0]))
                .count();
        boolean beginsWithEvents = early >= EARLY * size && shareOneValue(column, 0, early);
        return named
                ? namedAsTime || (shaped && (endsCensored || beginsWithEvents))
                : shaped && (namedAsTime ? endsCensored || beginsWithEvents : endsCensored && beginsWithEvents);
    }

    /** Whether these places in the order all have one value, which luck would not give them. */
    private boolean shareOneValue(Column column, int from, int to) {
        long value = column.valueKey(rows[from]);
        IntPredicate alike = row -> column.valueKey(row) == value;
        double share = (double) Arrays.stream(rows).filter(alike).count() / rows.length;
        return (to - from) * Math.log(share) < UNLIKELY
                && Arrays.stream(rows, from, to).allMatch(alike);
    }
}

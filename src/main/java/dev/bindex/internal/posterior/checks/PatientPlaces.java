package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.model.SourceRows;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Points at patients by where they stood in the data, and never by their values, since a report may be passed on. */
public final class PatientPlaces {
    public static final int MOST_NAMED = 5;

    private PatientPlaces() {}

    /** The numbers by which a user can find the first few of these rows of the trial. */
    public static List<Integer> numbers(Trial trial, IntStream rows) {
        SourceRows source = trial.source().orElse(null);
        return rows.limit(MOST_NAMED)
                .mapToObj(row -> source == null ? row + 1 : source.number(row))
                .toList();
    }

    /** What those numbers count. */
    public static String unit(Trial trial) {
        return trial.source().map(source -> source.areLines() ? "line" : "row").orElse("fitted patient");
    }

    /** Such as "lines 4, 9 and 3 others". */
    public static String inWords(String unit, List<Integer> numbers, int others) {
        List<String> words =
                new ArrayList<>(numbers.stream().map(String::valueOf).toList());
        String last = others > 0 ? Labels.count(others, "other") : words.remove(words.size() - 1);
        return words.isEmpty() ? unit + " " + last : unit + "s " + String.join(", ", words) + " and " + last;
    }
}

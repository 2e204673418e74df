package dev.bindex.internal.store;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a fit remembers of its trial when the rows are gone.
 *
 * @param fingerprint the SHA-256 of the trial as {@link TrialFile} writes it
 * @param columns that file's columns
 * @param dropped the incomplete rows that were left out
 * @param notes what the user was told when the trial was encoded
 */
public record TrialFacts(
        int rows,
        String fingerprint,
        List<String> columns,
        int dropped,
        Map<String, Integer> droppedByColumn,
        List<String> notes)
        implements Serializable {
    public TrialFacts {
        columns = List.copyOf(columns);
        droppedByColumn = Collections.unmodifiableMap(new LinkedHashMap<>(droppedByColumn));
        notes = List.copyOf(notes);
    }
}

package dev.bindex.table;

import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A table's usable rows as a trial, with how they were encoded. Immutable and thread-safe. */
public final class EncodedTrial implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Trial trial;
    private final Family family;
    private final Encoding encoding;
    private final int dropped;
    private final LinkedHashMap<String, Integer> droppedByColumn;
    private final String[] notes;

    EncodedTrial(
            Trial trial,
            Family family,
            Encoding encoding,
            int dropped,
            Map<String, Integer> droppedByColumn,
            List<String> notes) {
        this.trial = trial;
        this.family = family;
        this.encoding = encoding;
        this.dropped = dropped;
        this.droppedByColumn = new LinkedHashMap<>(droppedByColumn);
        this.notes = notes.toArray(String[]::new);
    }

    /** {@return the rows that were kept, in the table's order} */
    public Trial trial() {
        return trial;
    }

    /** {@return the family that was given, or else inferred from the outcome} */
    public Family family() {
        return family;
    }

    /** {@return the rules that made the trial's numbers, and that apply to new patients} */
    public Encoding encoding() {
        return encoding;
    }

    /** {@return the number of rows dropped for a missing value} Patients of other arms do not count. */
    public int dropped() {
        return dropped;
    }

    /** {@return how many of the dropped rows lacked each column} A row can lack several. */
    public Map<String, Integer> droppedByColumn() {
        return Collections.unmodifiableMap(droppedByColumn);
    }

    /** {@return sentences for the user: rows left out, labels merged, doubtful values} */
    public List<String> notes() {
        return List.of(notes);
    }
}

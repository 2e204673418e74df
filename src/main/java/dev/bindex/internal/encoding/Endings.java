package dev.bindex.internal.encoding;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The labels of each way in which a time can end: the event, an event that rules it out, or censoring. */
public record Endings(List<String> events, List<String> competing, List<String> censored) {
    public static final Endings NONE = new Endings(List.of(), List.of(), List.of());

    /** For two labels, of which the first is empty if nobody has it. */
    static Endings of(TwoLabels labels) {
        return new Endings(
                List.of(labels.one()), List.of(), labels.zero().isEmpty() ? List.of() : List.of(labels.zero()));
    }

    /** Whether they say no more than a two-valued outcome can. */
    boolean nameOneEventAtMost() {
        return events.size() <= 1 && competing.isEmpty() && censored.isEmpty();
    }

    @Nullable
    String firstEvent() {
        return events.isEmpty() ? null : events.get(0);
    }
}

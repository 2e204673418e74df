package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the column that says whether each time ended in the event. A wrong guess would turn the trial inside out. */
final class EventStatus {
    /** Where 1 may well mean that there was no event. */
    private static final Pattern CENSORING_NAME =
            Pattern.compile("cnsr|cens(?!us|e)|zensi|alive|living|surviv(ed|or|ing)|free|ongoing|lost");

    private static final Pattern EVENT_WORD = Pattern.compile("(\\d\\W*_?)?(event|dead|died|death|deceased)");
    private static final Pattern NO_EVENT_WORD = Pattern.compile("(\\d\\W*_?)?(censor|censored|no event|alive|living)");
    private static final Pattern YES = Pattern.compile("1|yes|y|true");
    private static final int MOST_LISTED = 8;

    private EventStatus() {}

    /**
     * The labels of censoring and of the event. With no censoring, the first is empty.
     *
     * @param title the column's variable label, or empty
     */
    static TwoLabels of(Column column, String title, int[] rows, @Nullable String event) {
        Optional<Levels> few = Levels.upTo(MOST_LISTED, column, rows);
        if (few.isEmpty() || few.get().size() > 2) {
            throw column.error("a status has two values, the event and censoring, but this one has "
                    + few.map(levels -> Labels.list(levels.labels())).orElse("more than " + MOST_LISTED)
                    + ". Recode it as 1 for the event of interest and 0 for every other end of follow-up, or name the"
                    + " values that mean unknown with " + Setting.MISSING + ".");
        }
        Levels levels = few.get();
        List<String> labels = levels.labels();
        if (event == null
                && CENSORING_NAME
                        .matcher(Labels.key(column.name() + " " + title))
                        .find()) {
            throw column.error("its name suggests that it marks censoring, so which of " + Labels.list(labels)
                    + " is the event is not guessed. Name it with " + Setting.EVENT + "."
                    + (Labels.key(column.name()).equals("cnsr")
                            ? " In ADaM, 0 is the event: " + Setting.EVENT.to(0) + "."
                            : ""));
        }
        if (labels.size() == 1) {
            return uncensored(column, levels, event);
        }
        for (int k = 0; event == null && k < 2; k++) {
            if (matches(EVENT_WORD, labels.get(k)) && matches(NO_EVENT_WORD, labels.get(1 - k))) {
                return new TwoLabels(labels.get(1 - k), labels.get(k));
            }
        }
        if (event == null
                && labels.stream()
                        .anyMatch(label ->
                                CENSORING_NAME.matcher(Labels.key(label)).find())) {
            throw column.error("name which of " + Labels.list(labels) + " is the event with " + Setting.EVENT + ".");
        }
        return TwoLabels.event(column, levels, event);
    }

    private static TwoLabels uncensored(Column column, Levels levels, @Nullable String event) {
        String only = levels.labels().get(0);
        if (event == null
                ? matches(YES, only) || matches(EVENT_WORD, only)
                : levels.find(event).isPresent()) {
            return new TwoLabels("", only);
        }
        throw column.error("every patient has " + Labels.quote(only)
                + ". If that is the event, name it with " + Setting.EVENT
                + ". If it is censoring, there are no events to learn from.");
    }

    private static boolean matches(Pattern words, String label) {
        return words.matcher(Labels.key(label)).matches();
    }
}

package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the column that says whether each time ended in the event. A wrong guess would turn the trial inside out. */
public final class EventStatus {
    /** Where 1 may well mean that there was no event. */
    private static final Pattern CENSORING_NAME =
            Pattern.compile("cnsr|cens(?!us|e)|zensi|alive|living|surviv(ed|or|ing)|free|ongoing|lost");

    private static final Pattern EVENT_WORD = Pattern.compile("(\\d\\W*_?)?(event|dead|died|death|deceased)");
    private static final Pattern NO_EVENT_WORD = Pattern.compile("(\\d\\W*_?)?(censor|censored|no event|alive|living)");
    private static final Pattern YES = Pattern.compile("1|yes|y|true");

    /** A flag that says whether, and perhaps why, a time was censored. */
    private static final Pattern CENSORING_FLAG = Pattern.compile("cnsr|cens(?!us|e)|zensi");

    private static final Pattern NOT_CENSORED = Pattern.compile("0|no|n|false|event|not censored|uncensored");
    private static final int MOST_VALUES = 50;

    private EventStatus() {}

    /**
     * The role of each of the status's values in some rows.
     *
     * @param title the column's variable label, or empty
     * @param named the roles that the user gave
     */
    public static Endings of(Column column, String title, int[] rows, Endings named, List<String> notes) {
        Levels levels = Levels.upTo(MOST_VALUES, column, rows)
                .orElseThrow(() -> column.error(
                        "a status has a few values, such as the event and censoring, but this one has" + " more than "
                                + MOST_VALUES + ". Check that " + Setting.STATUS + " names the right column."));
        if (!named.nameOneEventAtMost()) {
            return NamedEndings.of(column, levels, named);
        }
        return levels.size() > 2
                ? withReasonsForCensoring(column, title, levels, named.firstEvent(), notes)
                : Endings.of(ofTwo(column, title, levels, named.firstEvent()));
    }

    private static TwoLabels ofTwo(Column column, String title, Levels levels, @Nullable String event) {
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

    /** In ADaM's CNSR, 0 is the event and each positive number is a reason for censoring. */
    private static Endings withReasonsForCensoring(
            Column column, String title, Levels levels, @Nullable String event, List<String> notes) {
        String uncensored = levels.find("0")
                .or(() -> levels.labels().stream()
                        .filter(label -> matches(NOT_CENSORED, label))
                        .findFirst())
                .orElse(null);
        if (uncensored == null
                || !CENSORING_FLAG
                        .matcher(Labels.key(column.name() + " " + title))
                        .find()
                || levels.labels().stream().anyMatch(label -> Labels.number(label) < 0)
                || (event != null && !levels.find(event).equals(Optional.of(uncensored)))) {
            throw column.error(NamedEndings.askForRoles(levels));
        }
        List<String> reasons = levels.labels().stream()
                .filter(label -> !label.equals(uncensored))
                .toList();
        if (event == null) {
            throw column.error("its name suggests that it marks censoring. If " + Labels.quote(uncensored)
                    + " is the event and " + Labels.list(reasons) + " are reasons for censoring, as in ADaM, give "
                    + Setting.EVENT.to(uncensored) + ". Otherwise, " + NamedEndings.askForRoles(levels));
        }
        notes.add("Column " + Labels.quote(column.name()) + ": took " + Labels.list(reasons)
                + " as censored. If any of them rules the event out, as a death may, the risks are too high: name it with "
                + Setting.COMPETING + ".");
        return new Endings(List.of(uncensored), List.of(), reasons);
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

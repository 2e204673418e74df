package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Gives each value of a status the role that the user named, or the one role that is left. */
final class NamedEndings {
    private final Column column;
    private final Levels levels;
    private final Map<String, Setting> roles = new LinkedHashMap<>();

    private NamedEndings(Column column, Levels levels) {
        this.column = column;
        this.levels = levels;
    }

    /** @param named as the user spelled them */
    static Endings of(Column column, Levels levels, Endings named) {
        NamedEndings status = new NamedEndings(column, levels);
        named.events().forEach(text -> status.assign(text, Setting.EVENT));
        named.competing().forEach(text -> status.assign(text, Setting.COMPETING));
        named.censored().forEach(text -> status.assign(text, Setting.CENSORED));
        status.assignTheRest();
        if (!status.roles.containsValue(Setting.EVENT)) {
            throw column.error("none of its values, " + Labels.list(levels.labels())
                    + ", is left to be the event. Name it with " + Setting.EVENT + ", and under no other role.");
        }
        return new Endings(status.with(Setting.EVENT), status.with(Setting.COMPETING), status.with(Setting.CENSORED));
    }

    /** Each remedy says what it estimates, since the usual one, to censor every other ending, overstates the risks. */
    static String askForRoles(Levels levels) {
        return "say what each of its values, " + Labels.list(levels.labels()) + ", means, with two of " + Setting.EVENT
                + ", "
                + Setting.COMPETING + " and " + Setting.CENSORED
                + ". Each can name several, and the values that are left take the third role."
                + " Censoring is an end of follow-up after which the event could still happen. A competing event rules it out,"
                + " as a death before discharge does: taken as censored, it would make the risks too high. With "
                + Setting.CENSORED
                + " alone every other value is the event, which estimates the risk of the first of them. Name values that mean"
                + " unknown with " + Setting.MISSING + ".";
    }

    private void assign(String text, Setting role) {
        // A label may hold a comma, so a list is split only where the whole is no label.
        for (String part : levels.find(text).isPresent() ? List.of(text) : List.of(text.split(",", -1))) {
            String label = levels.find(part)
                    .orElseThrow(() -> column.error("no patient has " + Labels.quote(text) + ", which " + role
                            + " names. Its values are " + Labels.list(levels.labels()) + "."));
            Setting earlier = roles.put(label, role);
            if (earlier != null && earlier != role) {
                throw column.error(
                        earlier + " and " + role + " both name " + Labels.quote(label) + ". Give it one role.");
            }
        }
    }

    private void assignTheRest() {
        List<String> rest = levels.labels().stream()
                .filter(label -> !roles.containsKey(label))
                .toList();
        List<Setting> open = Stream.of(Setting.EVENT, Setting.COMPETING, Setting.CENSORED)
                .filter(role -> !roles.containsValue(role))
                .toList();
        if (!rest.isEmpty() && open.isEmpty()) {
            throw column.error(Labels.list(rest) + " must have a role too. Name each with " + Setting.EVENT + ", "
                    + Setting.COMPETING + " or " + Setting.CENSORED + " or, if it means unknown, with "
                    + Setting.MISSING + ".");
        }
        if (!rest.isEmpty() && open.size() > 1 && open.contains(Setting.CENSORED)) {
            throw column.error(askForRoles(levels));
        }
        rest.forEach(label -> roles.put(label, open.get(0)));
    }

    private List<String> with(Setting role) {
        return levels.labels().stream()
                .filter(label -> roles.get(label) == role)
                .toList();
    }
}

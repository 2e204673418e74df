package dev.bindex.internal.message;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Advice to fit again with some settings changed, in a form from which a front end can write the whole command. */
public final class Refit {
    private static final String OPENING = "Fit again with ";
    private static final String JOINT = " and ";

    private Refit() {}

    /** A sentence to end a message with. Each mention is complete: a switch, or a setting with its value. */
    public static String with(List<String> mentions) {
        return OPENING + String.join(JOINT, mentions) + ".";
    }

    /** The settings of the sentence that {@link #with} wrote, if the message ends in one. */
    public static Optional<List<Mention>> settingsIn(String message) {
        int start = message.lastIndexOf(OPENING);
        if (start < 0) {
            return Optional.empty();
        }
        List<Mention> mentions = new ArrayList<>();
        String rest = new SettingWording() {
            @Override
            protected String word(Mention mention) {
                mentions.add(mention);
                return "";
            }
        }.apply(message.substring(start + OPENING.length()));
        return !mentions.isEmpty() && rest.replace(JOINT, "").equals(".") ? Optional.of(mentions) : Optional.empty();
    }
}

package dev.bindex.internal.message;

import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A front end's own words for the {@link Setting}s that the library's messages name. */
public abstract class SettingWording implements UnaryOperator<String> {
    /** What {@link Setting} writes: a method, and perhaps a quoted text, a number or a constant. */
    private static final Pattern MENTION =
            Pattern.compile("`(\\w+\\.\\w+)(?:\\((\"(?:[^\"\\\\]++|\\\\.)*+\"|[\\w.+-]+)\\))?`");

    /** What this front end's user would type. */
    protected abstract String word(Mention mention);

    /** The message, with each setting that it names in this front end's words. */
    @Override
    public final String apply(String message) {
        return MENTION.matcher(message)
                .replaceAll(found -> Matcher.quoteReplacement(Setting.ofMethod(found.group(1))
                        .map(setting -> word(new Mention(setting, Objects.requireNonNullElse(found.group(2), ""))))
                        .orElse(found.group())));
    }
}

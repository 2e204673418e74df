package dev.bindex.internal.text;

import java.util.Locale;
import java.util.regex.Pattern;

/** Small helpers for printed text. */
public final class Text {
    private static final int WIDTH = 80;
    private static final Pattern SHELL_SAFE = Pattern.compile("[\\w@%+=:,./-]+");

    private Text() {}

    /** Breaks lines at spaces. An indented line is a command or a table, and stays whole. */
    public static String wrap(String text) {
        StringBuilder wrapped = new StringBuilder(text);
        int lineStart = 0;
        int lastSpace = -1;
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == '\n') {
                lineStart = i + 1;
            } else if (text.charAt(i) == ' ') {
                lastSpace = i;
            }
            if (i - lineStart >= WIDTH && lastSpace > lineStart && text.charAt(lineStart) != ' ') {
                wrapped.setCharAt(lastSpace, '\n');
                lineStart = lastSpace + 1;
            }
        }
        return wrapped.toString();
    }

    /** A constant as flags spell it. */
    public static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** A command for the user to copy, indented on a line of its own. */
    public static String command(Object... arguments) {
        StringBuilder line = new StringBuilder("\n  " + shellWord(System.getProperty("bindex.command", "bindex")));
        for (Object argument : arguments) {
            line.append(' ').append(shellWord(argument));
        }
        return line.toString();
    }

    /** The argument as a user must type it. */
    public static String shellWord(Object argument) {
        String word = argument.toString();
        if (SHELL_SAFE.matcher(word).matches()) {
            return word;
        }
        boolean windows = System.getProperty("os.name").startsWith("Windows");
        return windows ? '"' + word + '"' : "'" + word.replace("'", "'\\''") + "'";
    }

    public static String capitalised(String words) {
        return words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }
}

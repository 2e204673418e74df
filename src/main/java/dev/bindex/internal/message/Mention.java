package dev.bindex.internal.message;

import java.util.Locale;

/**
 * A setting as a message names it.
 *
 * @param literal its value as Java writes it, or empty if the message gives none
 */
public record Mention(Setting setting, String literal) {
    public boolean hasValue() {
        return !literal.isEmpty();
    }

    /** Whether the value is an enum's constant. */
    public boolean isConstant() {
        return hasValue() && Character.isUpperCase(literal.charAt(0));
    }

    /** The value without quotes or escapes. An enum's constant is in lower case with hyphens, as users type it. */
    public String value() {
        return literal.startsWith("\"")
                ? literal.substring(1, literal.length() - 1).replaceAll("\\\\([\\\\\"])", "$1")
                : literal.toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import java.util.Optional;
import java.util.stream.Stream;

/** How a condition on the rows compares a column with a value. A symbol comes before any that it starts with. */
public enum Relation {
    AT_MOST("<=", "is at most"),
    AT_LEAST(">=", "is at least"),
    BELOW("<", "is below"),
    ABOVE(">", "is above"),
    OTHER_THAN("!=", "is not"),
    EQUAL("=", "is");

    private final String symbol;
    private final String words;

    Relation(String symbol, String words) {
        this.symbol = symbol;
        this.words = words;
    }

    public static Relation of(String symbol) {
        return at(symbol, 0)
                .filter(relation -> relation.symbol.equals(symbol))
                .orElseThrow(() -> new BadInputException(
                        Setting.WHERE + " compares with =, !=, <, <=, > or >=, not " + Labels.quote(symbol) + "."));
    }

    /** The relation whose symbol starts at this position of a text. */
    public static Optional<Relation> at(String text, int position) {
        return Stream.of(values())
                .filter(relation -> text.startsWith(relation.symbol, position))
                .findFirst();
    }

    public String symbol() {
        return symbol;
    }

    /** A condition as people read it. */
    public String describe(String column, String value) {
        boolean isBound = this != EQUAL && this != OTHER_THAN && !Double.isNaN(Labels.number(value));
        return column + " " + words + " " + (value.isEmpty() ? "blank" : isBound ? value : Labels.quote(value));
    }

    /** Whether it holds for a cell that is below (negative), at (0) or above (positive) the value. */
    boolean holds(int sign) {
        return switch (this) {
            case AT_MOST -> sign <= 0;
            case AT_LEAST -> sign >= 0;
            case BELOW -> sign < 0;
            case ABOVE -> sign > 0;
            case OTHER_THAN -> sign != 0;
            case EQUAL -> sign == 0;
        };
    }
}

package dev.bindex.internal.encoding;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The user's own codes for a missing value in one column, such as 999 or "unknown". */
public final class MissingCodes {
    private final double[] numbers;
    private final Set<String> keys = new HashSet<>();

    public MissingCodes(List<String> codes) {
        numbers = codes.stream().mapToDouble(Labels::number).toArray();
        codes.forEach(code -> keys.add(Labels.key(code)));
    }

    /** The codes that apply to a column: those given bare, and those given as {@code column=code}. */
    public static List<String> select(List<String> given, String column, Names names) {
        List<String> codes = new ArrayList<>();
        for (String code : given) {
            int equals = code.lastIndexOf('=');
            // "<=5" is a code; "agee=999" is a misspelt column.
            if (equals <= 0 || !(names.contains(code.substring(0, equals)) || Character.isLetter(code.charAt(0)))) {
                codes.add(code);
            } else if (names.require(code.substring(0, equals)) == names.require(column)) {
                codes.add(code.substring(equals + 1));
            }
        }
        return codes;
    }

    /** The codes, less those that the user keeps as values of the column. */
    public static List<String> without(List<String> codes, List<String> kept) {
        List<String> keys = kept.stream().map(Labels::levelKey).toList();
        return codes.stream()
                .filter(code -> !keys.contains(Labels.levelKey(code)))
                .toList();
    }

    public boolean contains(double number) {
        for (double code : numbers) {
            if (code == number) {
                return true;
            }
        }
        return false;
    }

    public boolean contains(String label) {
        return !keys.isEmpty() && keys.contains(Labels.key(label));
    }
}

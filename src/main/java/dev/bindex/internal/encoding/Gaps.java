package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Notices cells that are taken as missing but may be values: the blanks of a flag, and NA among other codes. */
public final class Gaps {
    private static final Pattern SHORT_CODE = Pattern.compile("(?!YES$|NO$|TRUE$|FALSE$)[A-Z][A-Z0-9]{1,5}");

    private Gaps() {}

    /** The one value of a column that is otherwise blank, as ADaM's flags are Y or blank. */
    public static Optional<String> flagValue(Column column) {
        boolean anyBlank = false;
        int first = -1;
        for (int row = 0; row < column.size(); row++) {
            if (column.isMissing(row)) {
                anyBlank |= column.gap(row).isEmpty();
            } else if (first < 0) {
                first = row;
            } else if (column.code(row) != column.code(first)
                    || Double.compare(column.number(row), column.number(first)) != 0) {
                return Optional.empty();
            }
        }
        return anyBlank && first >= 0 ? Optional.of(column.text(first)) : Optional.empty();
    }

    /** Says that a column is such a flag, and how to use it. */
    public static Optional<String> explainFlag(Column column, boolean eventSuffices) {
        return flagValue(column)
                .map(value -> "it holds only " + Labels.quote(value)
                        + " or a blank, and a blank is taken as missing. If a blank means no, give "
                        + (eventSuffices && column.firstLabelRow() >= 0
                                ? Setting.EVENT.to(value)
                                : Setting.NOT_MISSING.to(column.name() + "=") + ", which makes it a label")
                        + ".");
    }

    /** Tells of NA among codes such as EU and APAC, where it may be North America. */
    public static void noteCodeNa(Column column, List<String> notes) {
        boolean codes = column.labelCount() > 0
                && IntStream.range(0, column.labelCount())
                        .allMatch(code -> SHORT_CODE.matcher(column.label(code)).matches());
        long count = !codes
                ? 0
                : IntStream.range(0, column.size())
                        .filter(row -> column.isMissing(row) && column.gap(row).equals("NA"))
                        .count();
        if (count > 0) {
            notes.add(
                    "Column " + Labels.quote(column.name()) + ": took 'NA' as missing in " + Labels.count(count, "row")
                            + ". If it is a code like " + Labels.quote(column.label(0)) + ", give "
                            + Setting.NOT_MISSING.to(column.name() + "=NA") + ".");
        }
    }
}

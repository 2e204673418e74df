package dev.bindex.internal.input;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.encoding.Relation;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.table.Columns;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a file's column names in what the user typed. A name may hold the comma that parts a list, or the = that ends
 * a name, so only the header can say where it stops. Double quotes round a name say so too.
 */
public final class TypedNames {
    private static final int MOST_PIECES = 12;

    private final Names names;
    private final Map<String, String> withCommas = new HashMap<>();

    public TypedNames(List<String> header) {
        names = new Names(header, "");
        header.stream()
                .filter(name -> name.contains(","))
                .forEach(name -> withCommas.putIfAbsent(commaKey(name), Labels.trim(name)));
    }

    /** The terms of a list that was split at its commas. Pieces are joined only where they name no columns apart. */
    public List<String> terms(List<String> pieces) {
        List<String> typed = pieces.stream().filter(piece -> !piece.isBlank()).toList();
        return rejoin(typed, this::term, term -> names.parts(term).stream().allMatch(names::contains));
    }

    /** The items of such a list that are each a code, or COL=code. */
    public List<String> codes(List<String> pieces) {
        return rejoin(
                pieces,
                text -> {
                    int equals = text.lastIndexOf('=');
                    String column = equals > 0 ? name(text.substring(0, equals)) : "";
                    return equals > 0 && names.contains(column) ? column + text.substring(equals) : text;
                },
                code -> code.lastIndexOf('=') > 0 && names.contains(code.substring(0, code.lastIndexOf('='))));
    }

    /** Splits COL=TEXT at the first = that ends a column's name. */
    public Map.Entry<String, String> pair(String typed, String flag, String form) {
        int first = typed.indexOf('=');
        if (first <= 0) {
            throw new BadInputException(flag + " takes " + form + ", not " + Labels.quote(typed) + ".");
        }
        int equals = first;
        while (equals >= 0 && !names.contains(name(typed.substring(0, equals)))) {
            equals = typed.indexOf('=', equals + 1);
        }
        equals = equals < 0 ? first : equals;
        return Map.entry(name(typed.substring(0, equals)), typed.substring(equals + 1));
    }

    /**
     * The roles with one more condition, such as sex=F or age>=65. An = that ends a column's name settles it, whatever
     * else the name or the value holds. Otherwise the comparison follows the longest name that is a column's.
     */
    public Columns where(Columns columns, String typed) {
        int[] starts = IntStream.range(1, typed.length())
                .filter(at -> Relation.at(typed, at).isPresent())
                .toArray();
        if (starts.length == 0) {
            throw new BadInputException(Setting.WHERE + " takes a column's name and a condition, as COL=VALUE or"
                    + " 'age>=65', not " + Labels.quote(typed) + ". In a shell, quote one that has <, > or !.");
        }
        int start = starts[0];
        for (int at : starts) {
            if (names.contains(name(typed.substring(0, at)))) {
                start = at;
                if (typed.charAt(at) == '=') {
                    break;
                }
            }
        }
        String symbol = Relation.at(typed, start).orElseThrow().symbol();
        return columns.where(name(typed.substring(0, start)), symbol, typed.substring(start + symbol.length()));
    }

    /** Works back from the end, for the reading that leaves the fewest pieces unexplained, and then joins the fewest. */
    private List<String> rejoin(List<String> pieces, UnaryOperator<String> tidy, Predicate<String> known) {
        int count = pieces.size();
        int[] unexplained = new int[count + 1];
        int[] end = new int[count];
        String[] item = new String[count];
        for (int from = count - 1; from >= 0; from--) {
            item[from] = tidy.apply(pieces.get(from));
            end[from] = from + 1;
            unexplained[from] = unexplained[from + 1] + (known.test(item[from]) ? 0 : 1);
            for (int to = from + 2; !withCommas.isEmpty() && to <= Math.min(count, from + MOST_PIECES); to++) {
                String joined = tidy.apply(String.join(",", pieces.subList(from, to)));
                if (unexplained[to] < unexplained[from] && known.test(joined)) {
                    item[from] = joined;
                    end[from] = to;
                    unexplained[from] = unexplained[to];
                }
            }
        }
        List<String> items = new ArrayList<>();
        for (int from = 0; from < count; from = end[from]) {
            items.add(item[from]);
        }
        return items;
    }

    private String term(String typed) {
        String whole = name(typed);
        if (names.contains(whole)) {
            return whole;
        }
        List<String> parts = Stream.of(typed.split(":", -1)).map(this::name).toList();
        return parts.stream().allMatch(names::contains) ? String.join(":", parts) : whole;
    }

    /** Without its quotes, and with the file's own spaces round its commas. */
    private String name(String typed) {
        String name = typed.strip();
        if (!names.contains(name)
                && name.length() > 1
                && name.startsWith("\"")
                && name.indexOf('"', 1) == name.length() - 1) {
            name = name.substring(1, name.length() - 1);
        }
        return names.contains(name) ? name : withCommas.getOrDefault(commaKey(name), name);
    }

    private static String commaKey(String name) {
        return Stream.of(name.split(",", -1)).map(Labels::key).collect(Collectors.joining(","));
    }
}

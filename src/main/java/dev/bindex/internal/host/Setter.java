package dev.bindex.internal.host;

import dev.bindex.table.Columns;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Passes the argument of this name to one of the API's immutable setters. */
record Setter<T>(String name, BiFunction<T, Argument, T> action) {
    static <T, V> Setter<T> of(String name, Function<Argument, V> read, BiFunction<T, V, T> set) {
        return new Setter<>(name, (target, argument) -> set.apply(target, read.apply(argument)));
    }

    /** For a setting that is repeated, with a text for each column. */
    static Setter<Columns> byColumn(String name, ColumnSetter set) {
        return new Setter<>(name, (columns, argument) -> {
            Columns result = columns;
            for (Map.Entry<String, Argument> entry : argument.named().entrySet()) {
                result = set.apply(result, entry.getKey(), entry.getValue().text());
            }
            return result;
        });
    }

    interface ColumnSetter {
        Columns apply(Columns columns, String column, String text);
    }
}

package dev.bindex.internal.cli;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Passes flags to the API's immutable setters, so that the defaults live in the API alone. */
final class Flags {
    private Flags() {}

    /** The target with the flag set, or unchanged if the user did not give it. */
    static <T, V> T apply(T target, @Nullable V value, BiFunction<T, V, T> setter) {
        return value == null ? target : setter.apply(target, value);
    }
}

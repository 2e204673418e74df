package dev.bindex.internal.input.dataset;

import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A column of a data set.
 *
 * @param label empty if it has none
 * @param dates writes its numbers as dates or times; null if its format shows them as numbers
 */
public record Variable(String name, String label, @Nullable DoubleFunction<String> dates) {}

package dev.bindex.internal.cli;

import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.model.Additive;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of flags: a count may be written 1e6, and a mistake is worded without Java's type names. */
final class Converters {
    private Converters() {}

    /** A class, because Java 17 crashes while archiving a lambda of one of picocli's Java 5 interfaces. */
    private record Converter<T>(Function<String, T> parse) implements ITypeConverter<T> {
        @Override
        public T convert(String typed) {
            return parse.apply(typed);
        }
    }

    static CommandLine addTo(CommandLine parser) {
        Converter<Integer> ints = new Converter<>(typed -> whole(typed, BigDecimal::intValueExact));
        Converter<Long> longs = new Converter<>(typed -> whole(typed, BigDecimal::longValueExact));
        Converter<Double> doubles = new Converter<>(Converters::number);
        return parser.registerConverter(int.class, ints)
                .registerConverter(Integer.class, ints)
                .registerConverter(long.class, longs)
                .registerConverter(Long.class, longs)
                .registerConverter(double.class, doubles)
                .registerConverter(Double.class, doubles)
                .registerConverter(Family.class, new Converter<>(typed -> choice(typed, Family.values())))
                .registerConverter(Additive.class, new Converter<>(typed -> choice(typed, Additive.values())))
                .registerConverter(Method.class, new Converter<>(typed -> choice(typed, Method.values())));
    }

    private static <T> T whole(String typed, Function<BigDecimal, T> exact) {
        try {
            return exact.apply(new BigDecimal(typed));
        } catch (NumberFormatException | ArithmeticException e) {
            boolean tooLarge = Numbers.isNumber(typed) && Math.abs(Double.parseDouble(typed)) > Integer.MAX_VALUE;
            throw new TypeConversionException("'" + typed + (tooLarge ? "' is too large" : "' is not a whole number"));
        }
    }

    private static double number(String typed) {
        if (!Numbers.isNumber(typed)) {
            throw new TypeConversionException("'" + typed + "' is not a number such as 0.5");
        }
        return Double.parseDouble(typed);
    }

    private static <E extends Enum<E>> E choice(String typed, E[] choices) {
        for (E choice : choices) {
            if (Text.name(choice).equalsIgnoreCase(typed.replace('_', '-'))) {
                return choice;
            }
        }
        List<String> names = Arrays.stream(choices).map(Text::name).toList();
        int last = names.size() - 1;
        throw new TypeConversionException(
                "'" + typed + "' is not " + String.join(", ", names.subList(0, last)) + " or " + names.get(last));
    }
}

package dev.bindex.internal.host;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.text.Text;
import dev.bindex.model.BadInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One named argument, read as the type that its setting needs. A lone value and a list of one are the same. */
record Argument(String name, JsonNode value) {
    /** A name or a label, which may be given as a number or a truth value. */
    String text() {
        JsonNode one = single();
        if (one.isContainerNode() || one.isNull()) {
            throw refusal("one value");
        }
        return one.isDouble() ? Labels.of(one.doubleValue()) : one.asText();
    }

    boolean isText() {
        return single().isTextual();
    }

    String[] texts() {
        if (!value.isContainerNode()) {
            return new String[] {text()};
        }
        List<String> texts = new ArrayList<>();
        value.forEach(item -> texts.add(new Argument(name, item).text()));
        return texts.toArray(String[]::new);
    }

    /** Each value under its own name. */
    Map<String, Argument> named() {
        if (!value.isObject() && !(value.isArray() && value.isEmpty())) {
            throw refusal("a column's name for each value");
        }
        Map<String, Argument> named = new LinkedHashMap<>();
        value.properties().forEach(entry -> named.put(entry.getKey(), new Argument(name, entry.getValue())));
        return named;
    }

    double number() {
        double number = Labels.number(text());
        if (Double.isNaN(number)) {
            throw refusal("a number");
        }
        return number;
    }

    long whole() {
        try {
            return new BigDecimal(text()).longValueExact();
        } catch (NumberFormatException | ArithmeticException e) {
            throw refusal("a whole number");
        }
    }

    int count() {
        long whole = whole();
        if (whole != (int) whole) {
            throw refusal("a smaller number");
        }
        return (int) whole;
    }

    boolean isOn() {
        return switch (Labels.key(text())) {
            case "true", "1" -> true;
            case "false", "0" -> false;
            default -> throw refusal("true or false");
        };
    }

    /** As with R's match.arg, the start of a name will do if no other starts that way. */
    <E extends Enum<E>> E choice(E[] choices) {
        String typed = Labels.key(text()).replace('_', '-');
        List<E> matches = Stream.of(choices)
                .filter(choice -> Text.name(choice).startsWith(typed))
                .toList();
        if (matches.size() != 1) {
            throw refusal(
                    "one of " + Labels.list(Stream.of(choices).map(Text::name).toList()));
        }
        return matches.get(0);
    }

    BadInputException refusal(String wanted) {
        return new BadInputException("`" + name + "` takes " + wanted + ", not "
                + Labels.quote(value.isTextual() ? value.asText() : value.toString()) + ".");
    }

    private JsonNode single() {
        return value.isContainerNode() && value.size() == 1 ? value.iterator().next() : value;
    }
}

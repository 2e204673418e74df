package dev.bindex.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A warning or a note in its parts, so that a program can act on it. The wording may change.
 *
 * @param cause what was found
 * @param consequence what that does to the results; or empty
 * @param remedy what to do, which says so if that changes what is estimated; or empty
 * @param settings the refit that the remedy describes, if it describes one. Each key is a setting as R and Python spell
 *     it, such as {@code variance_by_arm}. Its values replace the fit's own, but those of {@code group} and
 *     {@code where} add to them. A switch has the value {@code true}, and no values means none at all.
 */
public record Advice(String cause, String consequence, String remedy, Map<String, List<String>> settings)
        implements Serializable {
    /** Copies the settings, in their order. */
    public Advice {
        Map<String, List<String>> copy = new LinkedHashMap<>();
        settings.forEach((name, values) -> copy.put(name, List.copyOf(values)));
        settings = Collections.unmodifiableMap(copy);
    }

    /** Advice that describes no refit. */
    public Advice(String cause, String consequence, String remedy) {
        this(cause, consequence, remedy, Map.of());
    }

    /** {@return the cause, the consequence and the remedy as one paragraph} */
    public String text() {
        return Stream.of(cause, consequence, remedy)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
    }
}

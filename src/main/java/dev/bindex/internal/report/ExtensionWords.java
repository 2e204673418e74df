package dev.bindex.internal.report;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Extensions;
import dev.bindex.table.Encoding;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The form of the model, and the priors of its extensions, in words. Each is empty where it does not apply. */
final class ExtensionWords {
    private ExtensionWords() {}

    static String model(DrawLayout layout) {
        Extensions extensions = layout.extensions();
        boolean oneCurve = extensions.indices() + extensions.prognosticIndices() == 1;
        return "link(mean outcome) = main effects"
                + (extensions.prognosticIndices() == 0
                        ? ""
                        : " + " + sum("g", "prognostic index", extensions.prognosticIndices()))
                + " + (treated − chance of treatment) × "
                + (extensions.indices() == 1 ? "f(index)" : "[" + sum("f", "index", extensions.indices()) + "]")
                + (oneCurve ? ", where f" : ", where each curve") + " is a sum of " + layout.basis()
                + " cubic B-splines";
    }

    private static String sum(String curve, String index, int count) {
        return count == 1
                ? curve + "(" + index + ")"
                : IntStream.rangeClosed(1, count)
                        .mapToObj(k -> curve + k + "(" + index + " " + k + ")")
                        .collect(Collectors.joining(" + "));
    }

    static String normalScores(Extensions extensions, Encoding encoding) {
        return extensions.normalScores().isEmpty()
                ? ""
                : "in place of the values of "
                        + Display.list(extensions.normalScores().stream()
                                .map(encoding::label)
                                .toList());
    }
}

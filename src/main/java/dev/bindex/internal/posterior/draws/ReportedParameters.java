package dev.bindex.internal.posterior.draws;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.term.IndexTerm;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Leaves out the index terms after the leading one, which change places between draws, so that their averages mean nothing; and
 * the additive terms' hundreds of values.
 */
public final class ReportedParameters {
    private ReportedParameters() {}

    /** Those to report of some values in the order of a draw. */
    public static <T> List<T> among(List<T> values, DrawLayout layout) {
        boolean[] hidden = new boolean[layout.size()];
        for (IndexTerm term : layout.indexTerms().subList(1, layout.indexTerms().size())) {
            IntStream.concat(term.direction().positions(), term.curve().positions())
                    .forEach(at -> hidden[at] = true);
            if (term.window() != null) {
                term.window().positions().forEach(at -> hidden[at] = true);
            }
        }
        layout.additiveTerms().forEach(term -> term.values().positions().forEach(at -> hidden[at] = true));
        return IntStream.range(0, hidden.length)
                .filter(at -> !hidden[at])
                .mapToObj(values::get)
                .toList();
    }
}

package dev.bindex.internal.posterior.draws;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.term.AdditiveTerm;
import dev.bindex.internal.term.IndexTerm;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Leaves out the index terms after the leading one, which change places between draws, so that their averages mean nothing; and
 * the additive terms' hundreds of values, and the groups' numbered effects.
 */
public final class ReportedParameters {
    private ReportedParameters() {}

    /** Those to report of some values in the order of a draw. */
    public static <T> List<T> among(List<T> values, DrawLayout layout) {
        boolean[] hidden = new boolean[layout.size()];
        for (DrawLayout comparison : layout.comparisons()) {
            List<IndexTerm> terms = comparison.indexTerms();
            Stream.concat(
                            terms.stream()
                                    .skip(1)
                                    .flatMap(term -> Stream.of(term.direction(), term.curve(), term.window())),
                            Stream.concat(
                                    comparison.additiveTerms().stream().map(AdditiveTerm::values),
                                    Stream.ofNullable(comparison.groupEffects())))
                    .filter(Objects::nonNull)
                    .flatMapToInt(ParameterBlock::positions)
                    .forEach(at -> hidden[at] = true);
        }
        return IntStream.range(0, hidden.length)
                .filter(at -> !hidden[at])
                .mapToObj(values::get)
                .toList();
    }
}

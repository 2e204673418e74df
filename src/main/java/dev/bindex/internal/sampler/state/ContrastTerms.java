package dev.bindex.internal.sampler.state;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.term.IndexRole;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A contrast: a multiplier, and the index terms whose sum it multiplies. The terms are positions in
 * {@link Design#indexTerms}.
 *
 * @param leading the term that holds the contrast's level
 * @param further the others
 */
public record ContrastTerms(int leading, List<Integer> further) {
    /** One for each leading term, with the further terms that have its multiplier. */
    public static List<ContrastTerms> of(Design design) {
        List<IndexDesign> terms = design.indexTerms();
        return withRole(terms, IndexRole.LEADING)
                .map(leading -> new ContrastTerms(
                        leading,
                        withRole(terms, IndexRole.FURTHER)
                                .filter(k -> terms.get(k).multiplier()
                                        == terms.get(leading).multiplier())
                                .toList()))
                .toList();
    }

    private static Stream<Integer> withRole(List<IndexDesign> terms, IndexRole role) {
        return IntStream.range(0, terms.size())
                .filter(k -> terms.get(k).role() == role)
                .boxed();
    }

    /** Its index terms, and then the additive terms that have its multiplier. */
    public int[] withAdditive(Design design) {
        double[][][] multipliers = design.multipliers();
        IntStream additive = IntStream.range(design.indexTerms().size(), multipliers.length)
                .filter(k -> multipliers[k] == multipliers[leading]);
        return IntStream.concat(Arrays.stream(terms()), additive).toArray();
    }

    /** All its index terms, in order. */
    public int[] terms() {
        return IntStream.concat(IntStream.of(leading), further.stream().mapToInt(Integer::intValue))
                .sorted()
                .toArray();
    }
}

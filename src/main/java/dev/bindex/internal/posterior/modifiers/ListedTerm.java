package dev.bindex.internal.posterior.modifiers;

import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A column, or an interaction of columns, as the user listed it for the index.
 *
 * @param covariates the positions in the index of the covariates that it became, such as a column's levels
 * @param gaps the positions among the trial's gaps of those in which it was filled in
 */
record ListedTerm(List<String> columns, List<Integer> covariates, List<Integer> gaps) {
    /** The index's terms, and then each gap as a term with no covariates. */
    static List<ListedTerm> of(Encoding encoding, List<Trial.Gap> gaps) {
        Map<List<String>, List<Integer>> positions = new LinkedHashMap<>();
        for (int j = 0; j < encoding.index().size(); j++) {
            List<String> columns = encoding.index().get(j).factors().stream()
                    .map(Encoding.Factor::column)
                    .toList();
            positions.computeIfAbsent(columns, unused -> new ArrayList<>()).add(j);
        }

        List<ListedTerm> terms = new ArrayList<>();
        positions.forEach((columns, covariates) -> {
            String first = encoding.index().get(covariates.get(0)).name();
            List<Integer> own = IntStream.range(0, gaps.size())
                    .filter(k -> gaps.get(k).covariates().contains(first))
                    .boxed()
                    .toList();
            terms.add(new ListedTerm(columns, List.copyOf(covariates), own));
        });
        for (int k = 0; k < gaps.size(); k++) {
            terms.add(new ListedTerm(List.of(gaps.get(k).name()), List.of(), List.of(k)));
        }
        return terms;
    }

    /**
     * Whether it was filled in for a patient.
     *
     * @param patients the index covariates, and then the gaps' indicators
     */
    boolean isFilled(double[][] patients, int firstGap, int row) {
        return gaps.stream().anyMatch(gap -> patients[firstGap + gap][row] == 1);
    }
}

package dev.bindex.internal.posterior.modifiers;

import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A column, or an interaction of columns, as the user listed it for the index.
 *
 * @param covariates the positions in the index of the covariates that it became, such as a column's levels
 */
record ListedTerm(List<String> columns, List<Integer> covariates) {
    static List<ListedTerm> of(Encoding encoding) {
        Map<List<String>, List<Integer>> positions = new LinkedHashMap<>();
        for (int j = 0; j < encoding.index().size(); j++) {
            List<String> columns = encoding.index().get(j).factors().stream()
                    .map(Encoding.Factor::column)
                    .toList();
            positions.computeIfAbsent(columns, unused -> new ArrayList<>()).add(j);
        }
        return positions.entrySet().stream()
                .map(entry -> new ListedTerm(entry.getKey(), List.copyOf(entry.getValue())))
                .toList();
    }
}

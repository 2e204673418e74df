package dev.bindex.internal.posterior.history;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.table.Encoding;
import dev.bindex.table.Encoding.Covariate;
import dev.bindex.table.Encoding.Factor;
import dev.bindex.table.IncompleteRows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A covariate that means the same in an earlier trial and the next.
 *
 * @param position its place among the earlier trial's covariates
 * @param name its name in the next trial
 */
record SharedCovariate(int position, String name) {
    /** Matches by name, in any letter case, leaving out labels that may be measured against another reference. */
    static List<SharedCovariate> between(Encoding earlier, List<Covariate> covariates, List<String> nextNames) {
        Map<String, String> next = new HashMap<>();
        nextNames.forEach(name -> next.put(Labels.key(name), name));
        Set<String> rebased = new HashSet<>();
        for (Encoding.Source source : earlier.sources()) {
            List<String> levels = source.levels();
            for (int level = 0; level < levels.size(); level++) {
                Covariate indicator = new Covariate(List.of(new Factor(source.name(), levels.get(level))));
                boolean inNext = next.containsKey(Labels.key(indicator.name()));
                // The earlier reference has an indicator now, or another level has lost its own. Gaps are never the
                // reference.
                boolean isGap = levels.get(level).equals(IncompleteRows.LEVEL);
                if (level == 0 ? inNext : !inNext && !isGap && covariates.contains(indicator)) {
                    rebased.add(source.name());
                }
            }
        }
        List<SharedCovariate> shared = new ArrayList<>();
        for (int position = 0; position < covariates.size(); position++) {
            Covariate covariate = covariates.get(position);
            String name = next.get(Labels.key(covariate.name()));
            if (name != null && covariate.factors().stream().noneMatch(factor -> rebased.contains(factor.column()))) {
                shared.add(new SharedCovariate(position, name));
            }
        }
        return shared;
    }
}

package dev.bindex.table;

import dev.bindex.internal.design.Collinearity;
import dev.bindex.internal.design.Redundancy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.table.Encoding.Covariate;
import dev.bindex.table.Encoding.Source;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A covariate that was left out of the index because others determine it. New patients need not have its columns.
 *
 * @param sources those columns, by which a new patient who breaks the relation is noticed
 */
record RedundantCovariate(Covariate covariate, List<Source> sources, Redundancy relation) implements Serializable {
    /**
     * Those of an index that follow from its gaps and from the covariates before them. A constant one is not among
     * them: it is refused, since it is more often a slip.
     */
    static List<RedundantCovariate> in(
            List<Covariate> index, List<Covariate> gaps, Map<String, SourceValues> values, int[] trialRows) {
        if (!Collinearity.isWorthSearching(index.size(), trialRows.length)) {
            return List.of();
        }
        List<Covariate> all = Stream.concat(gaps.stream(), index.stream()).toList();
        List<String> names = all.stream().map(Covariate::name).toList();
        Collinearity.Rows columns = rows -> {
            int[] inTable = Arrays.stream(rows).map(row -> trialRows[row]).toArray();
            return all.stream()
                    .map(covariate -> SourceValues.evaluate(covariate, values, inTable))
                    .toArray(double[][]::new);
        };
        return Collinearity.among(names, trialRows.length, columns).stream()
                .filter(relation -> names.indexOf(relation.name()) >= gaps.size()
                        && !relation.slopes().isEmpty())
                .map(relation -> of(all.get(names.indexOf(relation.name())), relation, values))
                .toList();
    }

    private static RedundantCovariate of(Covariate covariate, Redundancy relation, Map<String, SourceValues> values) {
        return new RedundantCovariate(
                covariate,
                covariate.factors().stream()
                        .map(factor -> Objects.requireNonNull(values.get(factor.column())).source)
                        .toList(),
                relation);
    }

    /** Whether it repeats other main effects just as it repeats other covariates of the index. */
    boolean isRedundantInBoth(List<Covariate> index, List<Covariate> main) {
        List<String> shared =
                index.stream().filter(main::contains).map(Covariate::name).toList();
        return main.contains(covariate) && shared.containsAll(others());
    }

    String noteOnTrial(boolean alsoInMain) {
        return "Left " + Labels.quote(covariate.name()) + " out of the index"
                + (alsoInMain ? " and the main effects" : "") + ": in the rows used it follows from "
                + Labels.list(others()) + ", so it adds nothing.";
    }

    String noteOnPatient() {
        return covariate.name() + " does not follow from " + String.join(" and ", others())
                + " as it did in the trial, which cannot tell their effects apart";
    }

    private List<String> others() {
        return List.copyOf(relation.slopes().keySet());
    }
}

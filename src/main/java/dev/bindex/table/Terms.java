package dev.bindex.table;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.table.Encoding.Covariate;
import dev.bindex.table.Encoding.Factor;
import dev.bindex.table.Encoding.Source;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Expands terms such as {@code site} or {@code age:sex} into covariates. */
final class Terms {
    /** The most covariates that the index, or the main effects, may expand to. */
    static final int LIMIT = 2_000;

    private Terms() {}

    /**
     * As in R's formulas, a column's reference level is left out of a term only when the rest of the term is in the
     * model to stand for it. So {@code age, age:sex} has one interaction, and {@code age:sex} alone has two slopes.
     *
     * @param terms each as the columns that it multiplies
     * @param setting the one that listed them
     */
    static List<Covariate> expand(List<List<Source>> terms, Setting setting) {
        Set<List<String>> present = new HashSet<>();
        for (List<Source> term : terms) {
            if (!present.add(identity(term))) {
                throw new BadInputException(
                        Labels.quote(String.join(":", identity(term))) + " is listed twice in " + setting + ".");
            }
        }
        List<Covariate> covariates = new ArrayList<>();
        for (List<Source> term : terms) {
            List<List<Factor>> products = List.of(List.of());
            for (Source source : term) {
                List<Source> rest = new ArrayList<>(term);
                rest.remove(source);
                List<Factor> factors = factors(source, rest.isEmpty() || present.contains(identity(rest)));
                if (covariates.size() + (long) products.size() * factors.size() > LIMIT) {
                    throw new BadInputException(setting + " expands to more than " + Labels.count(LIMIT, "covariate")
                            + ", the limit, at " + Labels.quote(String.join(":", identity(term)))
                            + ". Use fewer terms, or group rare levels.");
                }
                products = multiply(products, factors);
            }
            products.forEach(product -> covariates.add(new Covariate(product)));
        }
        return covariates;
    }

    private static List<String> identity(List<Source> term) {
        return term.stream().map(Source::name).sorted().toList();
    }

    private static List<Factor> factors(Source source, boolean skipReference) {
        if (!source.categorical()) {
            return List.of(new Factor(source.name(), null));
        }
        return source.levels().stream()
                .skip(skipReference ? 1 : 0)
                .map(level -> new Factor(source.name(), level))
                .toList();
    }

    private static List<List<Factor>> multiply(List<List<Factor>> products, List<Factor> factors) {
        List<List<Factor>> longer = new ArrayList<>();
        for (List<Factor> product : products) {
            for (Factor factor : factors) {
                List<Factor> extended = new ArrayList<>(product);
                extended.add(factor);
                longer.add(extended);
            }
        }
        return longer;
    }
}

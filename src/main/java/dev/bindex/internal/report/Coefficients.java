package dev.bindex.internal.report;

import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;

/**
 * The table of index coefficients, and its forest plot.
 *
 * @param reading how far the table can be interpreted
 */
record Coefficients(String reading, boolean undetermined, List<CoefficientRow> rows, List<Bar> forest) {
    record CoefficientRow(String name, String raw, String standardised) {}

    record Bar(String name, double mean, double lower, double upper) {}

    static Coefficients of(Analysis analysis) {
        List<CoefficientRow> rows = new ArrayList<>();
        List<Bar> forest = new ArrayList<>();
        for (int j = 0; j < analysis.layout().indexCount(); j++) {
            String label = analysis.wording()
                    .covariate(analysis.manifest().encoding().index().get(j));
            String name = label;
            Marginal raw = analysis.findings().rawDirection().get(j);
            Marginal beta = analysis.findings().parameters().get(j);
            if (analysis.model().scaling().index().get(j).normalScores() != null) {
                name += " (by its rank; per unit is an average)";
            }
            int decimals = Math.max(2, Numbers.decimalsFor(raw.upper() - raw.lower()));
            rows.add(new CoefficientRow(name, Display.estimate(raw, decimals), Display.estimate(beta, 2)));
            forest.add(new Bar(label, beta.mean(), beta.lower(), beta.upper()));
        }
        return new Coefficients(reading(analysis), !analysis.variation().ranksPatients(), rows, forest);
    }

    boolean several() {
        return rows.size() > 1;
    }

    private static String reading(Analysis analysis) {
        if (analysis.layout().indexCount() == 1) {
            return "The index has only one characteristic, so there are no weights to estimate. The index is that "
                    + "characteristic, in standard deviations from the trial's mean, times the coefficient.";
        }
        if (!analysis.variation().ranksPatients()) {
            return "These data do not determine the index, so read no meaning into the signs or sizes below, even "
                    + "where an interval excludes 0. They are given for completeness.";
        }
        return "A positive coefficient raises a patient's index, and a negative one lowers it. A higher index is not "
                + "in itself better or worse: the effect at each value is in Figure 1A.";
    }
}

package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.scan.Evidence;
import dev.bindex.internal.posterior.scan.RowVectors;
import java.util.ArrayList;
import java.util.List;

/** Some patients' covariates, each with mean 0 and sd 1 among them, as a scan takes them. */
final class Covariates {
    /** An indicator with a smaller share of ones, such as a site's, has no curve to find. */
    private static final double RARE = 0.05;

    /** Bounds the time and memory that the checks take. */
    private static final int MOST_MAIN_EFFECTS = 500;

    private final List<String> names = new ArrayList<>();
    private final List<double[]> columns = new ArrayList<>();

    private Covariates() {}

    static Covariates index(FittedValues fitted, List<ColumnScale> scales) {
        Covariates index = new Covariates();
        for (ColumnScale scale : scales) {
            index.add(scale.name(), standardise(fitted, scale));
        }
        return index;
    }

    /** The main effects but for rare indicators. Those that are in the index share its arrays. */
    static Covariates main(FittedValues fitted, List<ColumnScale> scales, Covariates index) {
        Covariates main = new Covariates();
        for (ColumnScale scale : scales) {
            boolean rare = scale.min() == 0 && scale.max() == 1 && scale.scale() == 1 && scale.centre() < RARE;
            if (!rare && main.names.size() < MOST_MAIN_EFFECTS) {
                int shared = index.names.indexOf(scale.name());
                main.add(scale.name(), shared >= 0 ? index.columns.get(shared) : standardise(fitted, scale));
            }
        }
        return main;
    }

    /** These, then those of the others that are new. */
    Covariates and(Covariates others) {
        Covariates both = new Covariates();
        both.names.addAll(names);
        both.columns.addAll(columns);
        for (int j = 0; j < others.names.size(); j++) {
            if (!names.contains(others.names.get(j))) {
                both.add(others.names.get(j), others.columns.get(j));
            }
        }
        return both;
    }

    private void add(String name, double[] column) {
        names.add(name);
        columns.add(column);
    }

    private static double[] standardise(FittedValues fitted, ColumnScale scale) {
        double[] column = fitted.standardised(List.of(scale))[0];

        SmallVectors.addScaled(-Moments.mean(column), RowVectors.filled(column.length, 1), column);
        double sd = Math.sqrt(SmallVectors.dot(column, column) / column.length);
        SmallVectors.scale(sd > 0 ? 1 / sd : 0, column);
        return column;
    }

    List<String> names() {
        return names;
    }

    double[][] columns() {
        return columns.toArray(new double[0][]);
    }

    /** The covariates in which a scan found most; none if it needed several together. */
    List<String> namesIn(Evidence evidence) {
        List<String> found = new ArrayList<>();
        for (int column : evidence.columns()) {
            found.add(names.get(column));
        }
        return found;
    }

    /** The same, to follow "with" or "in". */
    String describe(Evidence evidence) {
        List<String> found = namesIn(evidence).stream().map(Labels::quote).toList();
        return found.isEmpty() ? "several covariates together" : String.join(" and ", found);
    }
}

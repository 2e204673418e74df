package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.posterior.scan.LogSum;
import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The patients grouped by the values of one column, with the number treated in each group. */
final class Strata {
    /** A column of numbers may be a code for a site, if its values are at most this many and repeat this often. */
    private static final int MOST_CODES = 500;

    private static final int LEAST_REPEATS = 4;

    /** The shifts in a stratum's log odds of treatment that are looked for, up and down. */
    private static final double[] SHIFTS = {0.15, 0.4, 1, 2, 6};

    /** Strata fix the arm if this share of the patients are in those that have only one. */
    private static final double FIXED = 0.75;

    final String column;
    /** Whether the column holds labels, and not numbers. */
    final boolean labelled;

    private final int[] size;
    private final int[] treated;
    private final double[] expected;

    private Strata(String column, boolean labelled, FittedValues patients, int[] stratum, int count) {
        this.column = column;
        this.labelled = labelled;
        size = new int[count];
        treated = new int[count];
        expected = new double[count];
        for (int i = 0; i < stratum.length; i++) {
            size[stratum[i]]++;
            treated[stratum[i]] += (int) patients.treated[i];
            expected[stratum[i]] += patients.propensity[i];
        }
    }

    /** The whole trial as one stratum. */
    static Strata whole(FittedValues patients) {
        return new Strata("", false, patients, new int[patients.size()], 1);
    }

    /** The column whose strata differ most in their odds of treatment, if any do so decisively. */
    static @Nullable Strata mostUneven(FittedValues patients, Encoding encoding) {
        List<Strata> columns = of(patients, encoding);
        Strata worst = null;
        double most = Math.log(ModelCheck.DECISIVE * columns.size());
        for (Strata column : columns) {
            double evidence = column.logEvidence();
            if (evidence > most) {
                most = evidence;
                worst = column;
            }
        }
        return worst;
    }

    /** One for each column in use, on its own, that has labels or few values. */
    private static List<Strata> of(FittedValues patients, Encoding encoding) {
        Map<String, Encoding.Covariate> covariates = new LinkedHashMap<>();
        for (List<Encoding.Covariate> role : List.of(encoding.index(), encoding.main())) {
            for (Encoding.Covariate covariate : role) {
                covariates.put(covariate.name(), covariate);
            }
        }
        Map<String, List<String>> indicators = new LinkedHashMap<>();
        List<Strata> all = new ArrayList<>();
        for (Encoding.Covariate covariate : covariates.values()) {
            Encoding.Factor factor = covariate.factors().get(0);
            if (covariate.factors().size() == 1 && factor.level() == null) {
                addByValue(all, factor.column(), patients, patients.covariate(covariate.name()));
            } else if (covariate.factors().size() == 1) {
                indicators
                        .computeIfAbsent(factor.column(), column -> new ArrayList<>())
                        .add(covariate.name());
            }
        }
        for (Map.Entry<String, List<String>> column : indicators.entrySet()) {
            all.add(byLevel(column.getKey(), column.getValue(), patients));
        }
        return all;
    }

    private static Strata byLevel(String column, List<String> indicators, FittedValues patients) {
        int[] stratum = new int[patients.size()];
        for (int level = 1; level <= indicators.size(); level++) {
            double[] values = patients.covariate(indicators.get(level - 1));
            for (int i = 0; i < values.length; i++) {
                stratum[i] += level * (int) values[i];
            }
        }
        return new Strata(column, true, patients, stratum, indicators.size() + 1);
    }

    private static void addByValue(List<Strata> all, String column, FittedValues patients, double[] values) {
        int most = Math.min(MOST_CODES, values.length / LEAST_REPEATS);
        Map<Double, Integer> codes = new HashMap<>();
        int[] stratum = new int[values.length];
        for (int i = 0; i < values.length; i++) {
            Integer known = codes.putIfAbsent(values[i], codes.size());
            stratum[i] = known == null ? codes.size() - 1 : known;
            if (codes.size() > most) {
                return;
            }
        }
        all.add(new Strata(column, false, patients, stratum, codes.size()));
    }

    /**
     * The log Bayes factor for strata whose odds of treatment are not the stated ones. It is exact, so a stratum of
     * three patients cannot raise a false alarm as it can in a chi-squared test.
     */
    double logEvidence() {
        LogSum evidence = new LogSum();
        for (double shift : SHIFTS) {
            double sum = 0;
            for (int k = 0; k < size.length; k++) {
                if (size[k] > 0) {
                    LogSum stratum = new LogSum();
                    stratum.add(1 / 3.0, 0);
                    stratum.add(1 / 3.0, logLikelihoodRatio(k, shift));
                    stratum.add(1 / 3.0, logLikelihoodRatio(k, -shift));
                    sum += stratum.log();
                }
            }
            evidence.add(1.0 / SHIFTS.length, sum);
        }
        return evidence.log();
    }

    private double logLikelihoodRatio(int k, double shift) {
        return shift * treated[k] - size[k] * Math.log(1 + expected[k] / size[k] * (Math.exp(shift) - 1));
    }

    boolean fixTheArm() {
        double pure = 0;
        double all = 0;
        for (int k = 0; k < size.length; k++) {
            pure += treated[k] == 0 || treated[k] == size[k] ? size[k] : 0;
            all += size[k];
        }
        return pure > FIXED * all;
    }
}

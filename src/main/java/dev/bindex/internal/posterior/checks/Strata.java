package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.numeric.LogSum;
import dev.bindex.internal.numeric.Partition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The patients grouped by the values of one column, with the number treated in each group. */
final class Strata {
    /** A column of numbers may be a code for a site, if its values are at most this many and repeat this often. */
    private static final int MOST_CODES = 500;

    private static final int LEAST_REPEATS = 4;

    /** The shifts in a stratum's log odds of treatment that are looked for, up and down. */
    private static final double[] SHIFTS = {0.15, 0.4, 1, 2, 6};

    final ColumnValues column;

    private final double[] treated;
    private final double[] expected;
    private final boolean fixTheArm;

    private Strata(ColumnValues column, RandomisedUnits units) {
        this.column = column;
        treated = RowGroups.sums(column.values(), units.rows.treated);
        expected = RowGroups.sums(column.values(), units.propensity);
        fixTheArm = RowGroups.pureShare(column.values(), units.rows.treated) > RowGroups.PURE;
    }

    /** The whole trial as one stratum. */
    static Strata whole(RandomisedUnits units) {
        return new Strata(new ColumnValues("", false, Partition.of(new long[units.rows.size()])), units);
    }

    /** The column whose strata differ most in their odds of treatment, if any do so decisively. */
    static @Nullable Strata mostUneven(RandomisedUnits units, List<ColumnValues> columns) {
        List<Strata> candidates = new ArrayList<>();
        for (ColumnValues column : columns) {
            if (column.labelled()
                    || column.values().count() <= Math.min(MOST_CODES, units.rows.size() / LEAST_REPEATS)) {
                candidates.add(new Strata(column, units));
            }
        }
        Strata worst = null;
        double most = Math.log(Allocation.EACH_LOOK * candidates.size());
        for (Strata strata : candidates) {
            double evidence = strata.logEvidence();
            if (evidence > most) {
                most = evidence;
                worst = strata;
            }
        }
        return worst;
    }

    /**
     * The log Bayes factor for strata whose odds of treatment are not the stated ones. It is exact, so a stratum of
     * three patients cannot raise a false alarm as it can in a chi-squared test.
     */
    double logEvidence() {
        LogSum evidence = new LogSum();
        for (double shift : SHIFTS) {
            double sum = 0;
            for (int k = 0; k < treated.length; k++) {
                LogSum stratum = new LogSum();
                stratum.add(1 / 3.0, 0);
                stratum.add(1 / 3.0, logLikelihoodRatio(k, shift));
                stratum.add(1 / 3.0, logLikelihoodRatio(k, -shift));
                sum += stratum.log();
            }
            evidence.add(1.0 / SHIFTS.length, sum);
        }
        return evidence.log();
    }

    private double logLikelihoodRatio(int k, double shift) {
        int size = column.values().size(k);
        return shift * treated[k] - size * Math.log(1 + expected[k] / size * (Math.exp(shift) - 1));
    }

    boolean fixTheArm() {
        return fixTheArm;
    }
}

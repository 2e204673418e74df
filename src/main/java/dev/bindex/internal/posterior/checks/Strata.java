package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.numeric.ArmShares;
import dev.bindex.internal.numeric.Partition;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A column in use whose values differ decisively in their odds of treatment. */
final class Strata {
    /** A column of numbers may be a code for a site, if its values are at most this many and repeat this often. */
    private static final int MOST_CODES = 500;

    private static final int LEAST_REPEATS = 4;

    /** Fewer values than this are no sites, but the arm under another name. */
    static final int FEWEST_SITES = 6;

    /** A dose has one value, 0, for a whole arm. No site has such a share of the rows. */
    private static final double LARGEST_SITE = 0.3;

    final ColumnValues column;
    final boolean fixTheArm;

    private Strata(ColumnValues column, RandomisedUnits units) {
        this.column = column;
        fixTheArm = ArmShares.fixArm(column.values(), units.rows.arm);
    }

    /** The column whose strata differ most, if any do so decisively. */
    static @Nullable Strata mostUneven(RandomisedUnits units, List<ColumnValues> columns) {
        int mostCodes = Math.min(MOST_CODES, units.rows.size() / LEAST_REPEATS);
        List<ColumnValues> candidates = columns.stream()
                .filter(column -> column.labelled() || column.values().count() <= mostCodes)
                .toList();
        Strata worst = null;
        double most = Math.log(ArmShares.DECISIVE * candidates.size());
        for (ColumnValues column : candidates) {
            double evidence = units.shares.logEvidence(column.values());
            if (evidence > most) {
                most = evidence;
                worst = new Strata(column, units);
            }
        }
        return worst;
    }

    /** Whether it is the arm under another name, as a dose is, and no column of sites that were randomised whole. */
    boolean copyTheArm() {
        Partition values = column.values();
        return fixTheArm
                && (values.count() < FEWEST_SITES
                        || (!column.mayBeSites() && values.largest() > LARGEST_SITE * values.rows()));
    }
}

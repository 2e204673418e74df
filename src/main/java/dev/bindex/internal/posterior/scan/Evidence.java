package dev.bindex.internal.posterior.scan;

import dev.bindex.internal.numeric.LogSum;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * What a scan found.
 *
 * @param logBayesFactor for some curve along some direction, against none. Where there is none, the factor's mean is
 *     at most about 1, so it passes t in fewer than 1 trial in t.
 * @param columns the one or two columns that show it best; none if it is spread over many
 * @param share the share of the scores' variance that the best curve explains
 */
public record Evidence(double logBayesFactor, List<Integer> columns, double share) {
    public Evidence {
        columns = List.copyOf(columns);
    }

    /** For a curve in one of some scans, each as likely. The mean pays for their number, and the best describes it. */
    public static Evidence ofAny(List<Evidence> scans) {
        LogSum mean = new LogSum();
        scans.forEach(scan -> mean.add(1.0 / scans.size(), scan.logBayesFactor));
        Evidence best = Collections.max(scans, Comparator.comparingDouble(Evidence::logBayesFactor));
        return new Evidence(mean.log(), best.columns, best.share);
    }

    public boolean exceeds(double bayesFactor) {
        return logBayesFactor > Math.log(bayesFactor);
    }
}

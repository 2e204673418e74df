package dev.bindex.internal.posterior.scan;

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

    public boolean exceeds(double bayesFactor) {
        return logBayesFactor > Math.log(bayesFactor);
    }
}

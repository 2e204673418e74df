package dev.bindex.internal.posterior.draws;

import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.List;

/**
 * The posterior mean and variance of each group's intercept, on the link's scale and in the outcome's units. Groups may
 * be patients, so a fit that is shared has none. Immutable.
 *
 * @param groupings in the trial's order; empty if it has no groups, or if their intercepts are not at hand
 */
public record GroupIntercepts(List<OfGrouping> groupings) implements Serializable {
    public static final GroupIntercepts NONE = new GroupIntercepts(List.of());

    /** One value for each group, by its number. The arrays are never modified. */
    @SuppressWarnings("ArrayRecordComponent") // Long, and never compared.
    public record OfGrouping(List<String> labels, double[] mean, double[] variance) implements Serializable {}

    public GroupIntercepts {
        groupings = List.copyOf(groupings);
    }

    public boolean areKnown() {
        return !groupings.isEmpty();
    }

    /** What the intercepts add to the linear predictor of some of the trial's rows, at their posterior means. */
    public double[] ofRows(Trial trial, int[] rows) {
        double[] sum = new double[rows.length];
        for (int k = 0; k < groupings.size(); k++) {
            Groups groups = trial.groups().get(k);
            double[] mean = groupings.get(k).mean();
            for (int i = 0; i < rows.length; i++) {
                sum[i] += mean[groups.of(rows[i])];
            }
        }
        return sum;
    }
}

package dev.bindex.internal.posterior.draws;

import dev.bindex.internal.design.GroupFacts;
import dev.bindex.internal.term.InterceptMoments;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The posterior mean and variance of each group's intercept, on the link's scale and in the outcome's units. Groups may
 * be patients, so a fit that is shared has none. Immutable.
 *
 * @param groupings in the trial's order; empty if it has no groups, or if their intercepts are not at hand
 * @param mainMean with {@code mainVariance}, the moments of the main effects' intercept
 */
public record GroupIntercepts(List<OfGrouping> groupings, double mainMean, double mainVariance)
        implements Serializable {
    public static final GroupIntercepts NONE = new GroupIntercepts(List.of(), 0, 0);

    /**
     * One value for each group, by its number. The arrays are never modified.
     *
     * @param labels empty if they are not at hand
     * @param slope the regression on the main effects' intercept, which is near -1 where groups are few and large
     */
    @SuppressWarnings("ArrayRecordComponent") // Long, and never compared.
    public record OfGrouping(List<String> labels, double[] mean, double[] variance, double[] slope)
            implements Serializable {}

    public GroupIntercepts {
        groupings = List.copyOf(groupings);
    }

    /** From the moments over all chains, and either a list of labels for each grouping or none. */
    public static GroupIntercepts of(List<GroupFacts> facts, List<List<String>> labels, InterceptMoments moments) {
        int last = moments.mean().length - 1;
        double mainSquares = moments.squares()[last];
        List<OfGrouping> groupings = new ArrayList<>();
        int from = 0;
        for (int k = 0; k < facts.size(); k++) {
            int to = from + facts.get(k).count();
            groupings.add(new OfGrouping(
                    labels.isEmpty() ? List.of() : labels.get(k),
                    Arrays.copyOfRange(moments.mean(), from, to),
                    Arrays.stream(moments.squares(), from, to)
                            .map(squares -> squares / (double) moments.sweeps())
                            .toArray(),
                    Arrays.stream(moments.products(), from, to)
                            .map(products -> mainSquares > 0 ? products / mainSquares : 0)
                            .toArray()));
            from = to;
        }
        return new GroupIntercepts(groupings, moments.mean()[last], mainSquares / (double) moments.sweeps());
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

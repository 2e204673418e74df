package dev.bindex.internal.posterior.draws;

import dev.bindex.internal.design.GroupFacts;
import dev.bindex.internal.term.InterceptMoments;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The posterior mean and variance of each group's intercept, on the link's scale and in the outcome's units. Groups may
 * be patients, so a fit that is shared has none. Immutable.
 *
 * @param groupings in the trial's order; empty if it has no groups, or if their intercepts are not at hand
 * @param mainMean the posterior mean of the main effects' intercept
 * @param effectMean that of the average effect
 * @param effects for each comparison, the same of the groups' own treatment effects; empty if they have none
 */
public record GroupIntercepts(List<OfGrouping> groupings, double mainMean, double effectMean, List<OfGrouping> effects)
        implements Serializable {
    public static final GroupIntercepts NONE = new GroupIntercepts(List.of(), 0, 0, List.of());

    /**
     * One value for each group, by its number. The arrays are never modified.
     *
     * @param labels empty if they are not at hand
     * @param onMain with {@code onEffect}, the regression on the main effects' intercept and the average effect
     * @param unexplained the variance that those leave
     */
    @SuppressWarnings("ArrayRecordComponent") // Long, and never compared.
    public record OfGrouping(
            List<String> labels,
            double[] mean,
            double[] variance,
            double[] onMain,
            double[] onEffect,
            double[] unexplained)
            implements Serializable {
        /** A group's value, given how far a draw's main intercept and average effect are from their means, and a normal deviate. */
        public double at(int group, double mainDeparture, double effectDeparture, double deviate) {
            return mean[group]
                    + onMain[group] * mainDeparture
                    + onEffect[group] * effectDeparture
                    + Math.sqrt(unexplained[group]) * deviate;
        }
    }

    public GroupIntercepts {
        groupings = List.copyOf(groupings);
        // An object that release 0.2.0 serialised has none.
        effects = List.copyOf(Objects.requireNonNullElse(effects, List.of()));
    }

    /** From the moments over all chains, and either a list of labels for each grouping or none. */
    public static GroupIntercepts of(List<GroupFacts> facts, List<List<String>> labels, InterceptMoments moments) {
        List<OfGrouping> groupings = new ArrayList<>();
        int from = 0;
        for (int k = 0; k < facts.size(); k++) {
            groupings.add(regress(moments, from, facts.get(k).count(), labels.isEmpty() ? List.of() : labels.get(k)));
            from += facts.get(k).count();
        }
        List<OfGrouping> effects = new ArrayList<>();
        for (GroupFacts each : facts) {
            for (; each.ownEffects() && from < moments.mainPosition(); from += each.count()) {
                effects.add(regress(moments, from, each.count(), List.of()));
            }
        }
        return new GroupIntercepts(
                groupings, moments.mean()[moments.mainPosition()], moments.mean()[moments.effectPosition()], effects);
    }

    private static OfGrouping regress(InterceptMoments moments, int from, int count, List<String> labels) {
        double main = moments.squares()[moments.mainPosition()];
        double effect = moments.squares()[moments.effectPosition()];
        double both = moments.withMain()[moments.effectPosition()];
        double determinant = main * effect - both * both;
        // A chain of a sweep or two determines no regression.
        double inverse = determinant > 1e-9 * main * effect ? 1 / determinant : 0;
        OfGrouping result = new OfGrouping(
                labels,
                Arrays.copyOfRange(moments.mean(), from, from + count),
                new double[count],
                new double[count],
                new double[count],
                new double[count]);
        for (int g = 0; g < count; g++) {
            double withMain = moments.withMain()[from + g];
            double withEffect = moments.withEffect()[from + g];
            result.onMain[g] = (effect * withMain - both * withEffect) * inverse;
            result.onEffect[g] = (main * withEffect - both * withMain) * inverse;
            result.variance[g] = moments.squares()[from + g] / (double) moments.sweeps();
            double explained = result.onMain[g] * withMain + result.onEffect[g] * withEffect;
            result.unexplained[g] = Math.max(0, result.variance[g] - explained / (double) moments.sweeps());
        }
        return result;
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

    /** The posterior mean of what each of some of the trial's rows' own groups adds to a comparison's contrast. */
    public double[] effectsOfRows(Trial trial, int[] rows, int comparison) {
        Groups groups = trial.effectBy().orElse(null);
        return groups == null || effects.isEmpty()
                ? new double[rows.length]
                : Arrays.stream(rows)
                        .mapToDouble(row -> effects.get(comparison).mean()[groups.of(row)])
                        .toArray();
    }
}

package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.GroupFacts;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.numeric.RowSample;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.prediction.Contrasts;
import dev.bindex.internal.posterior.prediction.NewPatients;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One trial's or site's effect: the contrast averaged over its own rows, with its own part.
 *
 * @param effects one for each arm after the control
 */
public record GroupContrast(String label, int rows, List<DrawSpread> effects) {
    /** More groups than this make a list that nobody reads, and may be people. */
    private static final int MOST_GROUPS = 50;

    /** A group's effect would give away single patients' outcomes unless two of its arms have this many. */
    private static final int LEAST_IN_ARM = 5;

    private static final int MOST_DRAWS = 2000;

    /** Shared among the groups, which then stand for themselves by an even sample of their rows. */
    private static final int MOST_ROWS = 5000;

    /** Those that can be shown safely, in the trial's order; none without the trial, or unless groups have their own effects. */
    public static List<GroupContrast> of(DrawSample sample, Scaling scaling, @Nullable Trial trial) {
        GroupFacts facts = scaling.effectBy().orElse(null);
        if (trial == null || facts == null || facts.count() > MOST_GROUPS) {
            return List.of();
        }
        Groups groups = trial.effectBy().orElseThrow();
        List<GroupContrast> shown = new ArrayList<>();
        for (int place = 0; place < facts.drawn().size(); place++) {
            int group = facts.drawn().get(place);
            int[] rows = IntStream.range(0, trial.size())
                    .filter(row -> groups.of(row) == group)
                    .toArray();
            if (isSafe(trial, rows)) {
                int[] some = Arrays.stream(RowSample.oneFromEachStretch(rows.length, MOST_ROWS / facts.count()))
                        .map(i -> rows[i])
                        .toArray();
                Contrasts contrasts = new Contrasts(
                        scaling, sample.layout(), NewPatients.of(trial, some).index());
                shown.add(new GroupContrast(groups.label(group), rows.length, average(sample, contrasts, place)));
            }
        }
        return shown;
    }

    /** Says why so many groups are not among those shown. */
    public static String leftOut(int groups) {
        return "Not shown: " + Labels.count(groups, "group")
                + ". A group is shown only if it is large enough to hide its patients, there are at most " + MOST_GROUPS
                + ", and the fit has its trial.";
    }

    /** Any grouping within these groups might be of patients, so each of its groups counts once. */
    private static boolean isSafe(Trial trial, int[] rows) {
        Groups own = trial.effectBy().orElseThrow();
        IntUnaryOperator person = trial.groups().stream()
                .filter(groups -> groups.count() > own.count() && groups.isNestedIn(own))
                .max(Comparator.comparingInt(Groups::count))
                .<IntUnaryOperator>map(groups -> groups::of)
                .orElse(row -> row);
        DoubleBuffer arm = trial.arm();
        return IntStream.range(0, trial.arms().size())
                        .filter(each -> Arrays.stream(rows)
                                        .filter(row -> arm.get(row) == each)
                                        .map(person)
                                        .distinct()
                                        .count()
                                >= LEAST_IN_ARM)
                        .count()
                > 1;
    }

    private static List<DrawSpread> average(DrawSample sample, Contrasts contrasts, int place) {
        List<DrawLayout> comparisons = sample.layout().comparisons();
        int rows = contrasts.size() / comparisons.size();
        int draws = Math.min(MOST_DRAWS, sample.size());
        double[] each = new double[contrasts.size()];
        double[][] means = new double[comparisons.size()][draws];
        for (int k = 0; k < draws; k++) {
            double[] draw = sample.draw((int) ((long) k * sample.size() / draws));
            contrasts.evaluate(draw, each);
            for (int arm = 0; arm < means.length; arm++) {
                int own = Objects.requireNonNull(comparisons.get(arm).groupEffects())
                                .start()
                        + place;
                means[arm][k] = draw[own]
                        + Arrays.stream(each, arm * rows, (arm + 1) * rows).sum() / rows;
            }
        }
        return Arrays.stream(means).map(DrawSpread::of).toList();
    }
}

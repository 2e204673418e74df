package dev.bindex.internal.design;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Refuses groups whose intercepts the model could not tell from something that it already has. */
final class GroupChecks {
    private static final int MOST_GROUPINGS = 8;

    private GroupChecks() {}

    static void check(Trial trial, ModelSettings settings) {
        List<Groups> all = trial.groups();
        trial.effectBy().ifPresent(groups -> checkOwnEffects(groups, trial));

        if (all.size() > MOST_GROUPINGS) {
            throw new BadInputException(
                    "The rows are grouped in " + all.size() + " ways; the limit is " + MOST_GROUPINGS + ".");
        }
        for (int k = 0; k < all.size(); k++) {
            Groups groups = all.get(k);
            if (groups.count() == 1) {
                throw useless(groups, "is the same in every row used, so it only repeats the intercept");
            }
            if (groups.count() == trial.arms().size() && groups.fixes(trial.arm())) {
                throw useless(groups, "has one group in each arm, so its effect cannot be told from the treatment's");
            }
            // An intercept for each row is a model of overdispersion, where the mean fixes the variance.
            if (groups.count() == trial.size() && !settings.outcomeFamily().canBeOverdispersed()) {
                throw useless(groups, "is different in every row used, so no rows share an intercept");
            }
            for (Groups earlier : all.subList(0, k)) {
                if (earlier.count() == groups.count() && groups.isNestedIn(earlier)) {
                    throw useless(groups, "makes the same groups as " + Labels.quote(earlier.name()));
                }
            }
        }
    }

    /** One group with two arms could not show that the effect differs. */
    private static void checkOwnEffects(Groups groups, Trial trial) {
        Partition cells = Partition.of(IntStream.range(0, trial.size())
                .mapToLong(row -> (long) groups.of(row) * Trial.MOST_ARMS
                        + (long) trial.arm().get(row))
                .toArray());
        int[] arms = new int[groups.count()];
        IntStream.range(0, cells.count()).forEach(cell -> arms[groups.of(cells.firstRow(cell))]++);
        long comparing = Arrays.stream(arms).filter(count -> count > 1).count();
        if (comparing < 2) {
            throw new BadInputException((comparing == 0 ? "No group" : "Only one group") + " of "
                    + Labels.quote(groups.name())
                    + " has more than one arm, so their effects cannot be compared. Leave out " + Setting.EFFECT_BY
                    + (groups.count() > 1 ? ", and give it to " + Setting.GROUP + "." : "."));
        }
    }

    private static BadInputException useless(Groups groups, String reason) {
        return new BadInputException(
                Labels.quote(groups.name()) + " " + reason + ". Remove it from " + Setting.GROUP + ".");
    }
}

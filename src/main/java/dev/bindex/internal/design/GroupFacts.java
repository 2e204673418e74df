package dev.bindex.internal.design;

import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What may be told of a grouping to anyone: nothing about any one group.
 *
 * @param randomisedWhole whether all the rows of each group are in one arm
 * @param ownEffects whether each group has a treatment effect of its own
 * @param drawn the numbers of those whose effects are in each draw: the largest, unless they are named as patients
 */
public record GroupFacts(String name, int count, boolean randomisedWhole, boolean ownEffects, List<Integer> drawn)
        implements Serializable {
    /** A smaller group's effect says too much of single patients, and depends little on the rest of a draw. */
    private static final int LEAST_DRAWN = 20;

    private static final int MOST_DRAWN = 100;

    public GroupFacts {
        // An object that release 0.2.0 serialised has none.
        drawn = List.copyOf(Objects.requireNonNullElse(drawn, List.of()));
    }

    static GroupFacts of(Groups groups, Trial trial) {
        boolean ownEffects = trial.effectBy().filter(groups::equals).isPresent();
        return new GroupFacts(
                groups.name(),
                groups.count(),
                groups.fixes(trial.arm()),
                ownEffects,
                ownEffects ? largest(groups) : List.of());
    }

    private static List<Integer> largest(Groups groups) {
        if (Stream.of(groups.name().split(":", -1)).anyMatch(part -> ColumnHint.of(part) == ColumnHint.PATIENT)) {
            return List.of();
        }
        int[] sizes = new int[groups.count()];
        IntStream.range(0, groups.rows()).forEach(row -> sizes[groups.of(row)]++);
        return IntStream.range(0, sizes.length)
                .filter(group -> sizes[group] >= LEAST_DRAWN)
                .boxed()
                .sorted(Comparator.comparingInt(group -> -sizes[group]))
                .limit(MOST_DRAWN)
                .sorted()
                .toList();
    }
}

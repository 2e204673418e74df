package dev.bindex.internal.design;

import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.io.Serializable;

/**
 * What may be told of a grouping to anyone: nothing about any one group.
 *
 * @param randomisedWhole whether all the rows of each group are in one arm
 */
public record GroupFacts(String name, int count, boolean randomisedWhole) implements Serializable {
    static GroupFacts of(Groups groups, Trial trial) {
        return new GroupFacts(groups.name(), groups.count(), groups.fixes(trial.arm()));
    }
}

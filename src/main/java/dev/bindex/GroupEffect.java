package dev.bindex;

import java.util.List;
import java.util.Optional;

/**
 * One way in which a trial's rows are grouped, and how much the groups differ.
 *
 * @param name such as {@code site} or {@code site:id}
 * @param count the number of groups
 * @param randomisedWhole whether all the rows of each group are in one arm
 * @param sd the standard deviation of the groups' intercepts, on the link scale and in the outcome's units
 * @param effectSd that of their own treatment effects, if they have them
 * @param members where they do, each that is large enough to show safely. It is empty without the trial, with over 50
 *     groups, and for groups that are named as patients.
 */
public record GroupEffect(
        String name,
        int count,
        boolean randomisedWhole,
        Parameter sd,
        Optional<Parameter> effectSd,
        List<Member> members) {
    /** Copies the list. */
    public GroupEffect {
        members = List.copyOf(members);
    }

    /**
     * Groups that differ only in their intercepts.
     *
     * @param name such as {@code site}
     * @param count the number of groups
     * @param randomisedWhole whether all the rows of each group are in one arm
     * @param sd the standard deviation of the intercepts
     */
    public GroupEffect(String name, int count, boolean randomisedWhole, Parameter sd) {
        this(name, count, randomisedWhole, sd, Optional.empty(), List.of());
    }

    /**
     * One trial or site.
     *
     * @param label its value in the column
     * @param rows its number of rows
     * @param effects for each arm after the control, the contrast averaged over those rows, with the group's own part
     */
    public record Member(String label, int rows, List<Estimate> effects) {
        /** Copies the list. */
        public Member {
            effects = List.copyOf(effects);
        }
    }
}

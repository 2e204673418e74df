package dev.bindex;

/**
 * One way in which a trial's rows are grouped, and how much the groups differ.
 *
 * @param name such as {@code site} or {@code site:id}
 * @param count the number of groups
 * @param randomisedWhole whether all the rows of each group are in one arm
 * @param sd the standard deviation of the groups' intercepts, on the link scale and in the outcome's units
 */
public record GroupEffect(String name, int count, boolean randomisedWhole, Parameter sd) {}

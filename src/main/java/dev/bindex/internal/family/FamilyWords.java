package dev.bindex.internal.family;

/**
 * How summaries and reports speak of a family.
 *
 * @param name as it is written in a sentence
 * @param measure what treatment changes, as in "the odds of death"
 * @param effect the measure of that change, such as "odds ratio"
 * @param contrast the effect on the scale of the link, such as "log odds ratio"
 */
public record FamilyWords(String name, String measure, String effect, String contrast) {
    /** The column of predictions that holds the effect as a ratio. */
    public String ratioColumn() {
        return effect.replace(' ', '_');
    }
}

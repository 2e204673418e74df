package dev.bindex.internal.posterior.checks;

import java.io.Serializable;

/**
 * The result of one check.
 *
 * @param name as the summary's JSON gives it
 * @param fault what is wrong, in a few words that can follow a colon; empty if the check passed
 * @param explanation what was found and, if the check failed, what that does to the results and how to refit
 * @param pointer a sentence that points at single patients, which is never saved with the fit; or empty
 */
public record Verdict(String name, Harm harm, String fault, String explanation, String pointer)
        implements Serializable {
    public Verdict(String name, Harm harm, String fault, String explanation) {
        this(name, harm, fault, explanation, "");
    }

    /** How far a fault reaches, from least to most. */
    public enum Harm {
        NONE,
        /** The average effect and its interval stand, but not all that is said of single patients. */
        PATIENTS,
        /** The average effect or its interval is in doubt too. */
        AVERAGE,
        /** The data cannot tell the treatment's effect from something else, so no run of the chains will settle it. */
        CONFOUNDED
    }

    static Verdict pass(String name, String message) {
        return new Verdict(name, Harm.NONE, "", message);
    }

    public String message() {
        return pointer.isEmpty() ? explanation : pointer + " " + explanation;
    }

    Verdict withoutPointer() {
        return new Verdict(name, harm, fault, explanation);
    }

    public boolean passed() {
        return harm == Harm.NONE;
    }
}

package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.model.Advice;
import java.io.Serializable;

/**
 * The result of one check.
 *
 * @param name as the summary's JSON gives it
 * @param fault what is wrong, in a few words that can follow a colon; empty if the check passed
 * @param advice what was found and, if the check failed, what that does to the results and how to refit
 * @param pointer a sentence that points at single patients, which is never saved with the fit; or empty
 */
public record Verdict(String name, Harm harm, String fault, Advice advice, String pointer) implements Serializable {
    Verdict(String name, Harm harm, String fault, String cause, String consequence, Remedy remedy) {
        this(name, harm, fault, remedy.forFault(cause, consequence), "");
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
        return new Verdict(name, Harm.NONE, "", new Advice(message, "", ""), "");
    }

    /** The advice, opened by the pointer. */
    public Advice pointedAdvice() {
        return new Advice(
                (pointer + " " + advice.cause()).strip(), advice.consequence(), advice.remedy(), advice.settings());
    }

    public String message() {
        return pointedAdvice().text();
    }

    Verdict pointingAt(String sentence) {
        return new Verdict(name, harm, fault, advice, sentence);
    }

    Verdict withoutPointer() {
        return pointingAt("");
    }

    public boolean passed() {
        return harm == Harm.NONE;
    }
}

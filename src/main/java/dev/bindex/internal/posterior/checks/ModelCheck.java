package dev.bindex.internal.posterior.checks;

/** A test of one of the model's assumptions. To add one, list it in {@link ModelChecks}. */
interface ModelCheck {
    /** A scan fails a check at this Bayes factor, which chance gives in well under 1 trial in 100. */
    double DECISIVE = 100;

    /** Whether the fit makes this assumption. Ask its family, and never which family it is. */
    default boolean appliesTo(CheckedFit fit) {
        return true;
    }

    /** Whether its error rate needs the rows to be independent, or grouped as the model has them. */
    default boolean needsIndependentRows() {
        return true;
    }

    Verdict judge(CheckedFit fit);
}

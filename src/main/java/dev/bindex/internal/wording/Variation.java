package dev.bindex.internal.wording;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.posterior.summary.Findings;
import dev.bindex.model.Advice;
import java.util.List;
import java.util.Optional;

/**
 * The verdict on whether the effect varies between patients, in every form that a front end shows.
 *
 * @param severalTerms whether the contrast has more than one index, or additive terms. No one direction is then reported, so none need be determined.
 */
public record Variation(Findings findings, boolean severalTerms) {
    private static final String NOT_SHOWN = "The data do not show that the effect varies";
    private static final String APPEARS = "The effect appears to differ between patients";

    private static final String GAPS_DIFFER =
            "The effect differs between the patients who lack a covariate and those who were measured.";

    public static Variation of(Findings findings, DrawLayout layout) {
        return new Variation(findings, !layout.extensions().hasOneIndex());
    }

    public static String verdict(boolean varies) {
        return (varies ? "The data show that the effect varies" : NOT_SHOWN) + " between patients.";
    }

    /** To stand above a list of the covariates that may change the effect, where it is not shown to vary. */
    public static String modifiersNotShown() {
        return NOT_SHOWN + ": take none of these as shown.";
    }

    /** Says that the effect varies, and with which covariates, which are given as a phrase or left empty. */
    public static String explainedBy(String covariates, boolean theOnlyOne) {
        return APPEARS
                + (covariates.isEmpty()
                        ? ", though no single characteristic clearly explains it."
                        : (theOnlyOne ? ", according to " : ", most clearly according to ") + covariates + ".");
    }

    /** Whether the data show who benefits more, and so whether the index, if there is just one, means anything. */
    public boolean ranksPatients() {
        return findings.heterogeneity().shown()
                && (severalTerms || findings.heterogeneity().directionDetermined());
    }

    /** Whether the average effect was checked, and can be recommended where the data do not show who benefits more. */
    public boolean averageIsTheGuide() {
        return findings.checks().wereRun()
                && !findings.averageInDoubt()
                && !findings.heterogeneity().shown();
    }

    /**
     * For a clinician, of a fit that does not {@link #ranksPatients rank its patients}.
     *
     * @param onlyCovariate the index's, if it has just one
     */
    public String unranked(Optional<String> onlyCovariate) {
        String unknown = onlyCovariate
                .map(name -> "that the effect depends on " + name)
                .orElse("which patients benefit more than others");
        if (findings.heterogeneity().shown()) {
            return findings.heterogeneity().differingGaps().isEmpty()
                    ? APPEARS + ", but the data do not show " + unknown + "."
                    : GAPS_DIFFER + " Beyond that, the data do not show " + unknown + ".";
        }
        return "The data do not show " + unknown + ". The effect may still vary"
                + (averageIsTheGuide() ? ", but the average is the best guide that this trial gives." : ".");
    }

    /** The same for the statistician, as a warning. */
    Optional<Advice> warning(List<String> index) {
        if (ranksPatients()) {
            return Optional.empty();
        }
        if (!severalTerms && index.size() == 1) {
            return Optional.of(new Advice(NOT_SHOWN + " with " + Labels.quote(index.get(0)) + ".", "", whatToGoBy()));
        }
        return Optional.of(
                severalTerms
                        ? new Advice(
                                NOT_SHOWN + ".", "Read no meaning into how the model ranks patients.", whatToGoBy())
                        : new Advice(
                                "The data do not determine the direction of the index.",
                                "Read no meaning into its coefficients or into how it ranks patients.",
                                whatToGoBy()));
    }

    private String whatToGoBy() {
        if (!findings.heterogeneity().differingGaps().isEmpty()) {
            return GAPS_DIFFER + " So the average effect describes neither.";
        }
        if (findings.heterogeneity().shown()) {
            return "The effect does seem to vary, but this fit cannot say with what.";
        }
        String same = "The effect may be the same for everyone";
        if (averageIsTheGuide()) {
            return same + ", so the average effect is the better guide.";
        }
        return findings.checks().wereRun()
                ? same + ". A failed check puts the average effect in doubt too, so deal with that first."
                : same + ". The trial's patients are needed to test that fully, and to check the average effect.";
    }
}

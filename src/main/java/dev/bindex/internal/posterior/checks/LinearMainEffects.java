package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.posterior.scan.DirectionScan;
import dev.bindex.internal.posterior.scan.Evidence;
import dev.bindex.model.Additive;
import java.util.Arrays;
import java.util.stream.Stream;

/** Finds a prognosis that is curved in the main-effect covariates, or in which two of them interact. */
final class LinearMainEffects implements ModelCheck {
    private static final String NAME = "linear_main_effects";

    /** A very large trial shows curves too slight to matter: they explain less than this share of what is left. */
    private static final double MATERIAL_SHARE = 0.002;

    @Override
    public boolean appliesTo(CheckedFit fit) {
        return fit.main.columns().length > 0;
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        FittedValues patients = fit.patients;
        Evidence curve = DirectionScan.forCurvature(
                        fit.main.columns(),
                        patients.score,
                        patients.weight,
                        patients.groups.givenIntercepts(patients.weight))
                .run();
        if (!curve.exceeds(DECISIVE) || curve.share() < MATERIAL_SHARE) {
            return Verdict.pass(NAME, "The main effects leave no clear curve in the prognosis.");
        }
        return new Verdict(
                NAME,
                Verdict.Harm.PATIENTS,
                "the prognosis is curved in a way that the model misses",
                "The prognosis is curved in " + fit.main.describe(curve) + ", and the main effects miss that.",
                "Each arm's expected outcome is off, and the misfit can pass for differences between patients' effects.",
                remedy(fit));
    }

    private static Remedy remedy(CheckedFit fit) {
        Additive additive = fit.extensions().additive();
        // Covariates with two values have no curve, so what they show is an interaction.
        boolean mayCurve = Stream.of(fit.main.columns())
                .anyMatch(column ->
                        Arrays.stream(column).distinct().skip(2).findAny().isPresent());
        if (!additive.inMain() && mayCurve) {
            return fit.refits().exact("").with(Setting.ADDITIVE, additive.inEffect() ? Additive.BOTH : Additive.MAIN);
        }
        if (fit.isRigid()) {
            return fit.refits().flexible();
        }
        return fit.extensions().prognosticIndices() < Extensions.MOST_INDICES
                ? new Remedy("").with(Setting.PROGNOSTIC_INDICES, Extensions.MOST_INDICES)
                : new Remedy("The model has as many terms as it can. Add the square or product to " + Setting.MAIN
                        + ", written as x:x or x:z.");
    }
}

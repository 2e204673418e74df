package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.posterior.scan.DirectionScan;
import dev.bindex.internal.posterior.scan.Evidence;

/** Finds variation in the effect that the fitted contrast leaves over. */
final class OneIndex implements ModelCheck {
    private static final String NAME = "one_index";

    /** Far below the other checks' limit, since the fit has already taken up much of the noise that a scan can find. */
    private static final double LEFT_OVER = 5;

    @Override
    public Verdict judge(CheckedFit fit) {
        // Without variation in the data, what is left over is the fitted contrast's own error, from some other fault.
        Evidence left = fit.effectVaries
                ? Evidence.ofAny(fit.mended.scans(fit.index).stream()
                        .map(DirectionScan::run)
                        .toList())
                : null;
        if (left == null || !left.exceeds(LEFT_OVER)) {
            return Verdict.pass(NAME, "No clear variation in the effect is left over.");
        }
        return new Verdict(
                NAME,
                Verdict.Harm.PATIENTS,
                "the effect varies in a way that the model misses",
                "The effect varies with " + fit.index.describe(left) + " in a way that the model misses.",
                "Some patients' effects are wrong, their intervals are too narrow, and they may be recommended the worse arm.",
                remedy(fit));
    }

    private static Remedy remedy(CheckedFit fit) {
        int indices = fit.extensions().indices();
        if (fit.isRigid()) {
            return fit.refits().flexible();
        }
        return indices < Extensions.MOST_INDICES
                ? new Remedy("").with(Setting.INDICES, Extensions.MOST_INDICES)
                : new Remedy(
                        "The model has as many terms as it can. Fit the subgroups that these covariates define one at a time.");
    }
}

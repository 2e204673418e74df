package dev.bindex.internal.posterior.remarks;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.summary.Convergence;
import dev.bindex.internal.posterior.summary.Findings;
import dev.bindex.internal.posterior.summary.PatientSample;
import dev.bindex.internal.posterior.summary.RunFacts;
import dev.bindex.model.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Puts a summary's findings into words. Warnings bear on whether to trust the result; notes say how it was made. */
public final class Remarks {
    /** Past this R-hat the chains sit in different places, and more draws alone seldom help. */
    private static final double FAR_APART = 1.1;

    private Remarks() {}

    public static List<String> warnings(Findings findings, DrawSample sample, RunFacts run) {
        List<String> warnings = new ArrayList<>();
        if (run.partial()) {
            warnings.add("This summary is partial: the fit is still running or was interrupted, and has "
                    + Labels.count(sample.total(), "draw")
                    + " so far. If it has stopped, " + Setting.RESUME + " finishes it.");
        }
        warnings.addAll(run.warnings());
        if (!findings.convergence().converged()) {
            warnings.add(unconverged(findings.convergence(), sample, run));
        }
        if (!findings.heterogeneity().directionDetermined()) {
            warnings.add("The data do not determine the direction of the index. Read no meaning into its "
                    + "coefficients or into how it ranks patients. "
                    + (findings.heterogeneity().shown()
                            ? "The effect does seem to vary, but the trial cannot say with what."
                            : "The effect may be the same for everyone, so the average effect is the better guide."));
        } else if (!findings.heterogeneity().shown()) {
            warnings.add("The data do not show that the effect varies with '"
                    + sample.layout().indexNames().get(0) + "'; the average effect is the better guide.");
        }
        if (findings.overdispersed()) {
            warnings.add(format(
                    "The counts are overdispersed: they vary %.1f times as much as the Poisson model allows. Intervals "
                            + "should be about %.1f times as wide, TBI is too sure, and noise may pass for a varying "
                            + "effect. Add main effects that explain the counts, or fit a transformed count as a "
                            + "Gaussian outcome (" + Setting.FAMILY + ").",
                    findings.dispersion(),
                    Math.sqrt(findings.dispersion())));
        }
        if (findings.directionContradicted()) {
            warnings.add("The data contradict the prior direction: the effect varies in a way that the prior makes "
                    + "unlikely. Lower the concentration (" + Setting.PRIOR_CONCENTRATION + ") or the weight ("
                    + Setting.PRIOR_WEIGHT
                    + "), or fit without the prior and compare.");
        }
        if (!findings.contradictedMainEffects().isEmpty()) {
            warnings.add("The data contradict the prior on the main effect of "
                    + Labels.list(findings.contradictedMainEffects())
                    + ". Check that units and coding match the prior's; then widen it or lower its weight ("
                    + Setting.PRIOR_WEIGHT + ").");
        }
        return List.copyOf(warnings);
    }

    private static String unconverged(Convergence convergence, DrawSample sample, RunFacts run) {
        if (Double.isNaN(convergence.maxRhat() + convergence.minEss())) {
            return "Convergence cannot be judged: the chains are too short or have not moved. Do not rely on these "
                    + "results; run more draws.";
        }
        List<String> faults = new ArrayList<>();
        if (convergence.maxRhat() > Convergence.RHAT_LIMIT) {
            faults.add(format(
                    "R-hat is %.3f for %s (it should be at most %.2f)",
                    Math.ceil(1000 * convergence.maxRhat()) / 1000,
                    convergence.worstRhat().name(),
                    Convergence.RHAT_LIMIT));
        }
        if (convergence.minEss() < Convergence.LEAST_ESS) {
            faults.add(format(
                    "the effective sample size is %d for %s (it should be at least %.0f)",
                    (long) convergence.minEss(), convergence.worstEss().name(), Convergence.LEAST_ESS));
        }
        String remedy = run.partial()
                ? "Let the fit finish."
                : "Extend the fit with "
                        + Setting.RESUME_DRAWS.to(4 * DrawSample.ceilingOf(sample.total(), sample.chains())) + ".";
        if (convergence.maxRhat() > FAR_APART) {
            remedy += " If the chains still disagree, fit again with a longer " + Setting.WARMUP
                    + ", fewer index covariates, or " + "rare levels grouped.";
        }
        return "The chains have not converged: " + String.join(", and ", faults)
                + ". Do not rely on these results yet. " + remedy;
    }

    public static List<String> notes(Findings findings, DrawSample sample, FittedModel model, RunFacts run) {
        List<String> notes = new ArrayList<>();
        if (model.settings().method() == Method.PAPER) {
            notes.add("The paper method is approximate: its intervals are too narrow and its TBI too sure. "
                    + "Use the exact method for decisions.");
        }
        if (model.settings().prior().directionEstimated()) {
            notes.add("The prior direction was estimated from this same trial. That uses the data twice, so "
                    + "intervals are too narrow and the direction looks better determined than it is.");
        }
        if (sample.stride() > 1) {
            notes.add("Intervals, R-hat and the shares recommended use " + thinning(sample)
                    + ". Means, sds and effective sample sizes use them all.");
        }
        if (!findings.sawPatients()) {
            notes.add("The trial's patients are not kept with this fit, so the shares recommended each arm and the "
                    + "checks of dispersion and of priors against residuals are missing, and convergence is judged on "
                    + "the mean and spread of the effect in place of single patients' contrasts.");
        } else if (run.patients() > PatientSample.MOST_PATIENTS) {
            notes.add("The shares recommended each arm and the model's checks use a random sample of "
                    + Labels.count(PatientSample.MOST_PATIENTS, "patient") + ".");
        }
        return List.copyOf(notes);
    }

    /** What a predictor has to say about its draws. */
    public static List<String> predictionNotes(DrawSample sample) {
        return sample.stride() > 1 ? List.of("Predictions use " + thinning(sample) + ".") : List.of();
    }

    private static String thinning(DrawSample sample) {
        return format("%,d of the %,d draws (1 in %,d)", sample.size(), sample.total(), sample.stride());
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}

package dev.bindex.internal.wording;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.posterior.checks.Refits;
import dev.bindex.internal.posterior.checks.Verdict;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.summary.Findings;
import dev.bindex.internal.posterior.summary.PatientSample;
import dev.bindex.internal.posterior.summary.RunFacts;
import dev.bindex.model.Advice;
import dev.bindex.model.Method;
import dev.bindex.table.Encoding;
import dev.bindex.table.TableFindings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Puts a summary's findings into words. Warnings bear on whether to trust the result; notes say how it was made. */
public final class Remarks {
    private Remarks() {}

    public static List<Advice> warnings(Findings findings, DrawSample sample, RunFacts run) {
        List<Advice> warnings = new ArrayList<>();
        if (run.partial()) {
            warnings.add(new Advice(
                    "This summary is partial: the fit is still running or was interrupted, and has "
                            + Labels.count(sample.total(), "draw")
                            + " so far.",
                    "",
                    "If it has stopped, " + Setting.RESUME + " finishes it."));
        }
        int first = warnings.size();
        findings.checks().failed().forEach(verdict -> warnings.add(verdict.pointedAdvice()));
        if (!findings.convergence().converged()) {
            // Effects that cannot be told apart are the cause of chains that wander. Otherwise the chains come first.
            boolean symptom = findings.checks().reach(Verdict.Harm.CONFOUNDED);
            warnings.add(symptom ? warnings.size() : first, Unconverged.warning(findings, sample, run));
        }
        warnings.addAll(run.warnings());
        TiedTimes.warning(sample.layout().outcomeFamily()).ifPresent(warnings::add);
        Variation.of(findings, sample.layout())
                .warning(sample.layout().indexNames())
                .ifPresent(warnings::add);
        if (findings.directionContradicted()) {
            warnings.add(new Advice(
                    "The data contradict the prior direction: the effect varies in a way that the prior makes "
                            + "unlikely.",
                    "",
                    "Lower the concentration (" + Setting.PRIOR_CONCENTRATION + ") or the weight ("
                            + Setting.PRIOR_WEIGHT
                            + "), or fit without the prior and compare."));
        }
        if (!findings.contradictedMainEffects().isEmpty()) {
            warnings.add(new Advice(
                    "The data contradict the prior on the main effect of "
                            + Labels.list(findings.contradictedMainEffects())
                            + ".",
                    "",
                    "Check that units and coding match the prior's; then widen it or lower its weight ("
                            + Setting.PRIOR_WEIGHT + ")."));
        }
        return List.copyOf(warnings);
    }

    public static List<Advice> notes(
            Findings findings, DrawSample sample, FittedModel model, Encoding encoding, RunFacts run) {
        List<Advice> notes = new ArrayList<>();
        if (findings.checks().timeToEvent()) {
            notes.add(new Refits(model, encoding)
                    .survival()
                    .forFault(
                            "The outcome is 0 or 1 with an exposure, so this is a survival model with a constant hazard.",
                            "Rate ratios are hazard ratios, and dispersion does not apply."));
        }
        encoding.findings().stream()
                .flatMap(found -> found.strata().stream())
                .filter(strata -> strata.role() == TableFindings.Strata.Role.SUSPECTED)
                .forEach(
                        strata -> notes.add(
                                new Refits(model, encoding)
                                        .stratifying(List.of(strata), run.patients())
                                        .forFault(
                                                "The unused column " + Labels.quote(strata.name())
                                                        + " goes with both the arm and the outcome.",
                                                "That is as it should be for a result of the treatment, but otherwise biases the average effect.")));
        notes.addAll(TiedTimes.notes(sample.layout().outcomeFamily()));
        howItWasMade(findings, sample, model, run).forEach(note -> notes.add(new Advice(note, "", "")));
        return List.copyOf(notes);
    }

    private static List<String> howItWasMade(Findings findings, DrawSample sample, FittedModel model, RunFacts run) {
        List<String> notes = new ArrayList<>();
        if (model.settings().method() == Method.PAPER) {
            notes.add("The paper method is approximate: its intervals are too narrow and its TBI too sure. "
                    + "Use the exact method for decisions.");
        }
        if (sample.layout().outcomeFamily().resistsOutliers()) {
            notes.add(
                    "This family estimates the effect on the typical outcome, and discounts extreme ones. Where those "
                            + "matter, as costs do, the effect on the mean can differ, even in sign.");
        }
        if (model.settings().prior().directionEstimated()) {
            notes.add("The prior direction was estimated from this same trial. That uses the data twice, so "
                    + "intervals are too narrow and the direction looks better determined than it is.");
        }
        if (!model.scaling().groups().isEmpty()
                && sample.layout().outcomeFamily().link().givesRatio()) {
            notes.add("Effects compare the arms at one value of the groups' intercepts. An odds or hazard ratio over"
                    + " all groups together would lie nearer 1.");
        }
        if (!model.scaling().groups().isEmpty()
                && findings.sawPatients()
                && !sample.intercepts().areKnown()) {
            notes.add("The groups' intercepts are not kept with this fit, so its checks are those saved with it, and"
                    + " expected outcomes are for a typical group. " + Setting.RESUME + " finds them again.");
        }
        if (sample.stride() > 1) {
            notes.add("Intervals, R-hat and the shares recommended use " + thinning(sample)
                    + ". Means, sds and effective sample sizes use them all.");
        }
        if (!findings.sawPatients()) {
            notes.add(
                    "The trial's patients are not kept with this fit, so the shares recommended each arm and the "
                            + "checks of priors against residuals are missing, and convergence is judged on "
                            + "the mean and spread of the effect in place of single patients' contrasts. "
                            + (findings.checks().wereRun()
                                    ? "The checks of the model are those saved with it."
                                    : "The model has not been checked, so the effect is said to vary only where the draws leave a wide margin for its being wrong."));
        } else if (run.patients() > PatientSample.MOST_PATIENTS) {
            notes.add("The shares recommended each arm and the model's checks use a random sample of "
                    + Labels.count(PatientSample.MOST_PATIENTS, "patient") + ".");
        }
        return List.copyOf(notes);
    }

    /** What a predictor has to say about its draws. */
    public static List<String> predictionNotes(DrawSample sample) {
        List<String> notes = new ArrayList<>();
        TiedTimes.warning(sample.layout().outcomeFamily()).ifPresent(warning -> notes.add(warning.text()));
        if (sample.stride() > 1) {
            notes.add("Predictions use " + thinning(sample) + ".");
        }
        return List.copyOf(notes);
    }

    private static String thinning(DrawSample sample) {
        return format("%,d of the %,d draws (1 in %,d)", sample.size(), sample.total(), sample.stride());
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would add a dependency.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}

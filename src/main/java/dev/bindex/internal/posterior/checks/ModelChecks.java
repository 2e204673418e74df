package dev.bindex.internal.posterior.checks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * What the trial's patients say of the fitted model.
 *
 * @param verdicts one for each check that applies
 * @param effectVaries whether they show that the effect varies, on grounds that do not trust the model
 * @param sandwichRatio how many times the model understates the variance of an estimate of the contrast
 * @param timeToEvent whether the outcome is an event or its absence, with an exposure
 * @param draws how many the fit had; 0 for results that were saved, which serve only where the trial is absent
 */
public record ModelChecks(
        List<Verdict> verdicts, boolean effectVaries, double sandwichRatio, boolean timeToEvent, long draws)
        implements Serializable {
    /** For a fit that has not been checked. */
    public static final ModelChecks NONE = new ModelChecks(List.of(), false, 1, false, 0);

    private static final List<ModelCheck> ALL = List.of(
            new OneIndex(),
            new LinearMainEffects(),
            new EqualVariance(),
            new Outliers(),
            new Dispersion(),
            new EnoughEvents(),
            new Allocation(),
            new IndependentRows(),
            new ProportionalHazards(),
            new ProportionalOdds(),
            new OutcomeProxy());

    public ModelChecks {
        verdicts = List.copyOf(verdicts);
    }

    /**
     * Runs every check that applies.
     *
     * @param patients all of the trial's, or a sample of them
     * @param moreRows a larger sample, on which to test for variation if the first leaves that in doubt; or none
     */
    public static ModelChecks run(FittedTrial trial, FittedValues patients, int[] moreRows) {
        CheckedFit fit = new CheckedFit(trial, patients, moreRows);
        List<Verdict> verdicts = new ArrayList<>();
        for (ModelCheck check : ALL) {
            if (check.appliesTo(fit) && !(check.needsIndependentRows() && fit.hasManyRepeats())) {
                verdicts.add(check.judge(fit));
            }
        }
        return new ModelChecks(
                verdicts,
                fit.effectVaries,
                fit.mended.sandwichRatio(),
                Dispersion.isTimeToEvent(patients),
                trial.scorer().sample().total());
    }

    public boolean wereRun() {
        return !verdicts.isEmpty();
    }

    /** The same with nothing about any one patient, to keep with a fit that may be shared. */
    public ModelChecks anonymous() {
        return new ModelChecks(
                verdicts.stream().map(Verdict::withoutPointer).toList(), effectVaries, sandwichRatio, timeToEvent, 0);
    }

    public List<Verdict> failed() {
        return verdicts.stream().filter(verdict -> !verdict.passed()).toList();
    }

    /** Whether some failed check does this much harm, or more. */
    public boolean reach(Verdict.Harm harm) {
        return failed().stream().anyMatch(verdict -> verdict.harm().compareTo(harm) >= 0);
    }
}

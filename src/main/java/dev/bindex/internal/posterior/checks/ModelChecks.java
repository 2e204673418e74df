package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.prediction.ArmAverages;
import dev.bindex.internal.posterior.prediction.Scorer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What the trial's patients say of the fitted model.
 *
 * @param verdicts one for each check that applies
 * @param effectVaries whether they show that the effect varies, on grounds that do not trust the model
 * @param sandwichRatio how many times the model understates the variance of an estimate of the contrast
 * @param timeToEvent whether the outcome is an event or its absence, with an exposure
 * @param opinions the two estimates of the average difference, for each arm after the control; none for results that release 0.2.0 saved
 * @param symptoms the names of the failed checks that another's fault may explain
 * @param draws how many the fit had; 0 for results that were saved, which serve only where the trial is absent
 */
public record ModelChecks(
        List<Verdict> verdicts,
        boolean effectVaries,
        double sandwichRatio,
        boolean timeToEvent,
        List<SecondOpinion> opinions,
        List<String> symptoms,
        long draws)
        implements Serializable {
    /** For a fit that has not been checked. */
    public static final ModelChecks NONE = new ModelChecks(List.of(), false, 1, false, List.of(), List.of(), 0);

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
            new OutcomeProxy(),
            new AverageEffect(),
            new MissingOutcomes(),
            new Censoring(),
            new EffectByGroup());

    public ModelChecks {
        verdicts = List.copyOf(verdicts);
        // An object that release 0.2.0 serialised has neither.
        opinions = List.copyOf(Objects.requireNonNullElse(opinions, List.of()));
        symptoms = List.copyOf(Objects.requireNonNullElse(symptoms, List.of()));
    }

    /**
     * Runs every check that applies.
     *
     * @param patients all of the trial's, or a sample of them
     * @param moreRows a larger sample, on which to test for variation if the first leaves that in doubt; or none
     * @param fuller gives the model's average difference
     */
    public static ModelChecks run(FittedTrial trial, FittedValues patients, int[] moreRows, Scorer fuller) {
        List<ArmAverages> arms =
                patients.family.link().givesRatio() ? ArmAverages.of(fuller, trial.trial()) : List.of();
        DrawSample sample = fuller.sample();
        List<DrawSpread> differences = arms.isEmpty()
                ? sample.layout().comparisons().stream()
                        .map(each ->
                                DrawSpread.of(sample.column(each.averageEffect().start())))
                        .toList()
                : arms.stream().map(ArmAverages::difference).toList();
        CheckedFit fit = new CheckedFit(trial, patients, moreRows, differences);
        List<Verdict> verdicts = new ArrayList<>();
        for (ModelCheck check : ALL) {
            if (check.appliesTo(fit) && !(check.needsIndependentRows() && fit.hasManyRepeats())) {
                verdicts.add(check.judge(fit));
            }
        }
        List<Verdict> told = new ArrayList<>();
        List<String> symptoms = new ArrayList<>();
        for (Verdict verdict : verdicts) {
            Optional<Verdict> cause = verdict.passed() ? Optional.empty() : Causes.behind(verdict, verdicts, fit);
            told.add(cause.map(found -> Causes.asSymptom(verdict, found)).orElse(verdict));
            cause.ifPresent(found -> symptoms.add(verdict.name()));
        }
        return new ModelChecks(
                told,
                fit.effectVaries,
                fit.mended.sandwichRatio(),
                Dispersion.isTimeToEvent(patients),
                IntStream.range(0, differences.size())
                        .mapToObj(k -> new SecondOpinion(
                                differences.get(k),
                                fit.designs.isEmpty()
                                        ? null
                                        : fit.designs.get(k).difference(),
                                arms.isEmpty() ? null : arms.get(k)))
                        .toList(),
                symptoms,
                trial.scorer().sample().total());
    }

    public boolean wereRun() {
        return !verdicts.isEmpty();
    }

    /** The same with nothing about any one patient, to keep with a fit that may be shared. */
    public ModelChecks anonymous() {
        return new ModelChecks(
                verdicts.stream().map(Verdict::withoutPointer).toList(),
                effectVaries,
                sandwichRatio,
                timeToEvent,
                opinions,
                symptoms,
                0);
    }

    /** The likeliest cause first, and the symptoms last. */
    public List<Verdict> failed() {
        return verdicts.stream()
                .filter(verdict -> !verdict.passed())
                .sorted(Comparator.comparing((Verdict verdict) -> symptoms.contains(verdict.name()))
                        .thenComparing(Causes.order()))
                .toList();
    }

    /** The failed checks but for the symptoms. */
    public List<Verdict> causes() {
        return failed().stream()
                .filter(verdict -> !symptoms.contains(verdict.name()))
                .toList();
    }

    /** Whether some failed check does this much harm, or more. */
    public boolean reach(Verdict.Harm harm) {
        return failed().stream().anyMatch(verdict -> verdict.harm().compareTo(harm) >= 0);
    }
}

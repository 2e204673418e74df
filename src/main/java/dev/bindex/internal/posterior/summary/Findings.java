package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.checks.FittedTrial;
import dev.bindex.internal.posterior.checks.FittedValues;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.checks.PatientPlaces;
import dev.bindex.internal.posterior.checks.Verdict;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.Draws;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.prediction.ArmAverages;
import dev.bindex.internal.posterior.prediction.BestArms;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.model.Disagreement;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The figures of a summary. Those that need the trial's patients are NaN, false or empty without them.
 *
 * @param parameters in the order of a draw
 * @param disagreement null if the chains have converged, or cannot be compared
 * @param placeUnit what the disagreement's patients are numbered by
 * @param sharesRecommended the share of the patients who are recommended each arm
 * @param bestOnAverage for each arm, the probability that its average effect is the best
 * @param arms for each arm after the control; empty unless the family has a baseline of its own
 * @param dispersion Pearson's, in a family that can be overdispersed
 */
public record Findings(
        List<Marginal> parameters,
        List<Marginal> rawDirection,
        Convergence convergence,
        @Nullable Disagreement disagreement,
        String placeUnit,
        Heterogeneity heterogeneity,
        List<Double> sharesRecommended,
        List<Double> bestOnAverage,
        List<ArmAverages> arms,
        double dispersion,
        ModelChecks checks,
        boolean directionContradicted,
        List<String> contradictedMainEffects) {
    public static Findings of(
            DrawSample sample,
            Draws draws,
            FittedModel model,
            Encoding encoding,
            @Nullable Trial trial,
            ModelChecks checks,
            Workers workers) {
        Scorer scorer = new Scorer(sample, model);
        PatientSample patients = trial == null ? null : new PatientSample(trial, scorer);
        Quantities quantities = new Quantities(sample, model.scaling(), patients);
        List<Marginal> all =
                quantities.summarise(IntStream.range(0, quantities.size()).toArray(), draws, workers);

        Convergence convergence = new Convergence(
                Arrays.stream(quantities.monitored()).mapToObj(all::get).toList());
        Marginal slowest = convergence.worstEss();

        ScoredSample scored = trial == null || patients == null
                ? null
                : new ScoredSample(patients, new FittedTrial(trial, encoding, scorer, workers));
        boolean counts = sample.layout().outcomeFamily().canBeOverdispersed();
        Prior prior = model.settings().prior();
        boolean needsResiduals =
                counts || !prior.direction().isEmpty() || !prior.mainNames().isEmpty();
        boolean wholeFit =
                model.scaling().groups().isEmpty() || sample.intercepts().areKnown();
        FittedValues fitted = scored != null && needsResiduals && wholeFit ? scored.fitted() : null;
        return new Findings(
                all.subList(0, quantities.rawDirection()),
                all.subList(quantities.rawDirection(), quantities.firstContrast()),
                convergence,
                convergence.converged()
                        ? null
                        : ChainComparison.of(scorer, trial, slowest, quantities.column(slowest.name()), workers),
                trial == null ? "" : PatientPlaces.unit(trial),
                Heterogeneity.of(sample, model.scaling(), checks),
                scored == null ? List.of() : scored.sharesRecommended(),
                bestOnAverage(sample, model),
                trial != null && sample.layout().outcomeFamily().hasBaseline()
                        ? averages(checks, scorer, trial)
                        : List.of(),
                counts && fitted != null ? fitted.pearsonDispersion() : Double.NaN,
                checks,
                PriorConflict.inDirection(sample, model, fitted),
                fitted == null ? List.of() : PriorConflict.inMainEffects(sample, model, fitted));
    }

    private static List<ArmAverages> averages(ModelChecks checks, Scorer scorer, Trial trial) {
        List<ArmAverages> known = checks.opinions().stream()
                .flatMap(opinion -> Stream.ofNullable(opinion.arms()))
                .toList();
        return known.isEmpty() ? ArmAverages.of(scorer, trial) : known;
    }

    private static List<Double> bestOnAverage(DrawSample sample, FittedModel model) {
        double[][] effects = sample.layout().comparisons().stream()
                .map(each -> sample.column(each.averageEffect().start()))
                .toArray(double[][]::new);
        int[] wins = new int[effects.length + 1];
        for (int draw = 0; draw < sample.size(); draw++) {
            wins[BestArms.under(effects, draw, model.higherIsBetter())]++;
        }
        return Arrays.stream(wins)
                .mapToObj(count -> (double) count / sample.size())
                .toList();
    }

    /** Whether a failed check bears on the average effect or its interval. */
    public boolean averageInDoubt() {
        return checks.reach(Verdict.Harm.AVERAGE);
    }

    public boolean sawPatients() {
        return !sharesRecommended.isEmpty();
    }
}

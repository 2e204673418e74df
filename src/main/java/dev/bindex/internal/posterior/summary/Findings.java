package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.checks.FittedTrial;
import dev.bindex.internal.posterior.checks.FittedValues;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.checks.Verdict;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.Draws;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The figures of a summary. Those that need the trial's patients are NaN, false or empty without them.
 *
 * @param parameters in the order of a draw
 * @param treatmentShare the share of the patients who are recommended the treatment
 * @param dispersion Pearson's, in a family that can be overdispersed
 */
public record Findings(
        List<Marginal> parameters,
        List<Marginal> rawDirection,
        Convergence convergence,
        Heterogeneity heterogeneity,
        double treatmentShare,
        double dispersion,
        ModelChecks checks,
        boolean directionContradicted,
        List<String> contradictedMainEffects) {
    /** With fewer contrasts than this, the scalar kernels finish before the vector ones would be compiled. */
    private static final long WORTH_COMPILING = 30_000_000;

    public static Findings of(
            DrawSample sample,
            Draws draws,
            FittedModel model,
            Encoding encoding,
            @Nullable Trial trial,
            Workers workers) {
        Scorer scorer = new Scorer(sample, model);
        PatientSample patients = trial == null ? null : new PatientSample(trial, scorer);
        Quantities quantities = new Quantities(sample, model.scaling(), patients);
        List<Marginal> all =
                quantities.summarise(IntStream.range(0, quantities.size()).toArray(), draws, workers);

        double share = Double.NaN;
        FittedValues fitted = null;
        ModelChecks checks = ModelChecks.NONE;
        if (trial != null && patients != null) {
            double[][] index = patients.distinctIndex();
            boolean small = (long) index[0].length * sample.size() < WORTH_COMPILING;
            Scores scores = scorer.means(index, small ? Kernels.scalar() : Kernels.best(), workers);
            share = (double) Arrays.stream(patients.expand(scores.tbi))
                            .filter(Scores::recommendsTreatment)
                            .count()
                    / patients.size();
            FittedTrial whole = new FittedTrial(trial, encoding, scorer, workers);
            fitted = whole.at(
                    patients.rows(), patients.expand(scores.contrast.mean), patients.expand(scores.contrast.sd));
            // In a very large trial the posterior can see variation that is too slight to show in the sample.
            boolean lookFurther = patients.size() < trial.size() && Heterogeneity.clearance(sample) > 1;
            checks = ModelChecks.run(whole, fitted, lookFurther ? patients.largerSample() : patients.rows());
        }
        boolean counts = sample.layout().outcomeFamily().canBeOverdispersed();
        return new Findings(
                all.subList(0, quantities.rawDirection()),
                all.subList(quantities.rawDirection(), quantities.firstContrast()),
                new Convergence(
                        Arrays.stream(quantities.monitored()).mapToObj(all::get).toList()),
                fitted == null
                        ? Heterogeneity.fromDrawsAlone(sample, model.scaling())
                        : Heterogeneity.of(sample, model.scaling(), checks),
                share,
                counts && fitted != null ? fitted.pearsonDispersion() : Double.NaN,
                checks,
                PriorConflict.inDirection(sample, model, fitted),
                fitted == null ? List.of() : PriorConflict.inMainEffects(sample, model, fitted));
    }

    /** Whether a failed check bears on the average effect or its interval. */
    public boolean averageInDoubt() {
        return checks.reach(Verdict.Harm.AVERAGE);
    }

    public boolean sawPatients() {
        return !Double.isNaN(treatmentShare);
    }
}

package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.posterior.checks.FittedTrial;
import dev.bindex.internal.posterior.checks.FittedValues;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.prediction.NewPatients;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.internal.posterior.prediction.Scores;
import java.util.Arrays;
import java.util.List;

/** A trial's sample of patients, scored against some draws. */
public final class ScoredSample {
    /** With fewer contrasts than this, the scalar kernels finish before the vector ones would be compiled. */
    private static final long WORTH_COMPILING = 30_000_000;

    private final PatientSample patients;
    private final FittedTrial whole;
    private final Scores scores;

    ScoredSample(PatientSample patients, FittedTrial whole) {
        this.patients = patients;
        this.whole = whole;
        double[][] index = patients.distinctIndex();
        boolean small = (long) index[0].length * whole.scorer().sample().size() < WORTH_COMPILING;
        scores = whole.scorer().means(index, small ? Kernels.scalar() : Kernels.best(), whole.workers());
    }

    /** Runs the checks. The fuller sample has more of the same draws, since an interval needs more than a mean does. */
    public static ModelChecks check(FittedTrial whole, DrawSample fuller) {
        PatientSample patients = new PatientSample(whole.trial(), whole.scorer());
        // In a very large trial the posterior can see variation that is too slight to show in the sample.
        boolean lookFurther = patients.size() < whole.trial().size()
                && Heterogeneity.clearance(whole.scorer().sample()) > 1;
        return ModelChecks.run(
                whole,
                new ScoredSample(patients, whole).fitted(),
                lookFurther ? patients.largerSample() : patients.rows(),
                new Scorer(fuller, whole.scorer().model()));
    }

    /** The share of the patients who are recommended each arm. */
    List<Double> sharesRecommended() {
        Scorer scorer = whole.scorer();
        double[] recommended = Scorer.recommendsByOutcome(scorer.sample().layout())
                ? asDoubles(scorer.outcomes(NewPatients.of(whole.trial(), patients.rows()), whole.workers()))
                : patients.expand(asDoubles(scores));
        double[] shares = new double[scores.arms()];
        Arrays.setAll(
                shares,
                arm -> (double) Arrays.stream(recommended)
                                .filter(each -> each == arm)
                                .count()
                        / patients.size());
        return Arrays.stream(shares).boxed().toList();
    }

    private static double[] asDoubles(Scores scored) {
        return Arrays.stream(scored.recommended).asDoubleStream().toArray();
    }

    FittedValues fitted() {
        return whole.at(patients.rows(), scores, patients::expand);
    }
}

package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.internal.numeric.Incidence;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Finds a hazard ratio that changes with time, the arms' or a covariate's, by Grambsch and Therneau's test on the events' ranks. */
final class ProportionalHazards implements ModelCheck {
    private static final String NAME = "proportional_hazards";
    private static final int PERIODS = 3;

    @Override
    public boolean appliesTo(CheckedFit fit) {
        return fit.patients.family.baselineHazard().isPresent();
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        RiskSets events = new RiskSets(fit.patients);
        ArmSplit split = Collections.max(fit.patients.splits, Comparator.comparingDouble(each -> {
            RiskSets.Residuals residuals = events.of(each.inArm());
            return Drift.clearance(events.position, residuals.information, fit.patients, residuals::score);
        }));
        RiskSets.Residuals arm = events.of(split.inArm());
        DriftingCovariate covariate = DriftingCovariate.in(fit, events).orElse(null);
        double[] effects = effectByPeriod(events.position, arm, fit.patients.averageEffect(split));
        DoubleSummaryStatistics range = Arrays.stream(effects).summaryStatistics();
        if (range.getMax() - range.getMin() < Math.log(Drift.MATERIAL)
                || !Drift.isClear(events.position, arm.information, fit.patients, arm::score)) {
            return covariate == null
                    ? Verdict.pass(NAME, "The hazard ratio does not clearly change with time.")
                    : new Verdict(
                            NAME,
                            Verdict.Harm.PATIENTS,
                            "the hazards of " + Labels.quote(covariate.column()) + " are not proportional",
                            covariate.finding(),
                            "Each patient's risks by the horizon may be far out, and the treatment's hazard ratio a little too near 1.",
                            covariate.remedy(fit.refits()));
        }
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the hazard ratio changes with time",
                "The hazards are not proportional: the hazard ratio" + fit.whole.between(split) + " is about "
                        + Drift.ratio(effects[0])
                        + " over the first third of the events, " + Drift.ratio(effects[1]) + " over the second and "
                        + Drift.ratio(effects[2])
                        + " over the last."
                        + (covariate == null ? "" : " " + covariate.finding() + " That may be the cause."),
                "Read each reported ratio as an average over this trial's follow-up. The risks by the horizon may be wrong, even in which arm is better.",
                covariate == null ? remedy(fit.patients) : covariate.remedy(fit.refits()));
    }

    /** Censoring at the horizon cannot help where the subdistribution's hazards part before it, as they often do. */
    private static Remedy remedy(FittedValues patients) {
        BaselineHazard baseline = patients.family.baselineHazard().orElseThrow();
        String curves = "Compare the report's " + baseline.observedBy() + " curves. ";
        if (!baseline.hasCompetingEvents()) {
            return new Remedy(
                    curves
                            + "To decide for one time, censor every patient at it and fit again, which estimates the effect up to that time alone.");
        }
        IntFunction<Incidence.Ending> ending = Incidence.Ending.in(patients.trial);
        boolean complete = patients.trial.entry().isEmpty()
                && IntStream.range(0, patients.trial.size())
                        .noneMatch(row -> ending.apply(row) == Incidence.Ending.CENSORED
                                && patients.trial.outcome().get(row) < baseline.horizon());
        return new Remedy(curves + "For the difference in risk by the horizon, go by the design-based estimate. "
                + (complete
                        ? "Nobody was censored before the horizon, so for each patient's risk, fit whether the event came by then as a binary outcome, with a competing event as no event. "
                        : "")
                + "Do not take competing events as censored, which would make the risks too high.");
    }

    private static double[] effectByPeriod(double[] position, RiskSets.Residuals events, double average) {
        double[] count = new double[PERIODS];
        double[] observed = new double[PERIODS];
        double[] expected = new double[PERIODS];
        for (int event = 0; event < position.length; event++) {
            int period = (int) (PERIODS * position[event]);
            count[period]++;
            observed[period] += events.observed[event];
            expected[period] += events.expected[event];
        }
        double[] effects = new double[PERIODS];
        Arrays.setAll(
                effects,
                k -> average
                        + Drift.excess(observed[k], expected[k])
                        - Drift.excess(count[k] - observed[k], count[k] - expected[k]));
        return effects;
    }
}

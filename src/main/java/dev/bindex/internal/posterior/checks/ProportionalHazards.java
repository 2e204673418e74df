package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.numeric.Moments;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** Finds a hazard ratio between the arms that changes with time, by Grambsch and Therneau's test on the events' ranks. */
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
        double[] effects = effectByPeriod(events, Moments.mean(fit.patients.contrast));
        DoubleSummaryStatistics range = Arrays.stream(effects).summaryStatistics();
        if (range.getMax() - range.getMin() < Math.log(Drift.MATERIAL)
                || !Drift.isClear(events.position, events.information(), fit.patients, events::score)) {
            return Verdict.pass(NAME, "The hazard ratio does not clearly change with time.");
        }
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the hazard ratio changes with time",
                "The hazards are not proportional: the hazard ratio is about " + Drift.ratio(effects[0])
                        + " over the first third of the events, " + Drift.ratio(effects[1]) + " over the second and "
                        + Drift.ratio(effects[2])
                        + " over the last.",
                "Read each reported ratio as an average over this trial's follow-up. The risks by the horizon may be wrong, even in which arm is better.",
                new Remedy(
                        "Compare the report's Kaplan-Meier curves. To decide for one time, censor every patient at it and fit again, which estimates the effect up to that time alone."));
    }

    private static double[] effectByPeriod(RiskSets events, double average) {
        double[] count = new double[PERIODS];
        double[] observed = new double[PERIODS];
        double[] expected = new double[PERIODS];
        for (int event = 0; event < events.position.length; event++) {
            int period = (int) (PERIODS * events.position[event]);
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

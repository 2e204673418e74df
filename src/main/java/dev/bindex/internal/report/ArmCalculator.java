package dev.bindex.internal.report;

import dev.bindex.internal.design.GroupFacts;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.family.CutPoints;
import dev.bindex.internal.family.OutcomeFamily;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * What the calculator needs, beyond the contrast, for each arm's risk by the horizon or its probability of each level.
 *
 * @param assumptions sentences to follow the result, each after a space
 * @param times where the baseline's cumulative hazard is stored; the last is the horizon. Empty for levels.
 * @param ranks those of the levels that some patient reached
 */
record ArmCalculator(
        List<Calculator.PageCovariate> covariates,
        int prognosticTerms,
        double propensity,
        String assumptions,
        List<Double> times,
        List<String> levels,
        List<Integer> ranks) {
    /** The knots are patients' times, so they are moved onto a grid of this many steps. No risk changes. */
    private static final int STEPS = 64;

    static ArmCalculator of(Analysis analysis, List<Calculator.PageCovariate> main) {
        OutcomeFamily family = analysis.wording().family();
        Scaling scaling = analysis.model().scaling();
        return new ArmCalculator(
                main,
                analysis.layout().extensions().prognosticIndices(),
                scaling.propensity(),
                (scaling.propensityVaries() ? " These figures assume the trial's mean chance of treatment." : "")
                        + (scaling.groups().isEmpty()
                                ? ""
                                : " These figures are for a typical "
                                        + Display.label(Display.list(scaling.groups().stream()
                                                .map(GroupFacts::name)
                                                .toList()))
                                        + "."),
                family.baselineHazard().stream()
                        .flatMapToDouble(ArmCalculator::times)
                        .boxed()
                        .toList(),
                family.levels().stream().map(Display::label).toList(),
                family.cutPoints().stream()
                        .flatMap(cuts -> IntStream.rangeClosed(0, cuts.count()).mapToObj(cuts::rankBelow))
                        .toList());
    }

    /** Turns a draw's own parameters into what the page stores: the cumulative hazards, or the cut points. */
    static UnaryOperator<double[]> baseline(OutcomeFamily family) {
        BaselineHazard hazard = family.baselineHazard().orElse(null);
        if (hazard != null) {
            double[] times = times(hazard).toArray();
            return parameters -> Arrays.stream(times)
                    .map(time -> hazard.cumulative(parameters, time))
                    .toArray();
        }
        CutPoints cuts = family.cutPoints().orElseThrow();
        return parameters -> IntStream.range(0, cuts.count())
                .mapToDouble(cut -> cuts.cut(parameters, cut))
                .toArray();
    }

    private static DoubleStream times(BaselineHazard hazard) {
        LongStream knots = IntStream.range(0, hazard.intervals())
                .mapToLong(k -> Math.max(1, Math.round(STEPS * hazard.end(k) / hazard.horizon())));
        return LongStream.concat(knots.filter(step -> step < STEPS), LongStream.of(STEPS))
                .distinct()
                .mapToDouble(step -> hazard.horizon() * step / STEPS);
    }
}

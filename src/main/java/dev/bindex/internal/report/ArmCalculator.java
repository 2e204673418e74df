package dev.bindex.internal.report;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.GroupFacts;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.design.StrataFacts;
import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.StepHazard;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * What the calculator needs, beyond the contrast, for each arm's risk by the horizon, its probability of each level, or the expected outcome that decides among several arms.
 *
 * @param assumptions sentences to follow the result, each after a space
 * @param times where the baseline's cumulative hazard is stored; the last is the horizon. Empty for levels.
 * @param ranks those of the levels that some patient reached
 */
record ArmCalculator(
        List<Calculator.PageCovariate> covariates,
        int prognosticTerms,
        List<PageStratum> strata,
        double origin,
        String assumptions,
        List<Double> times,
        List<String> levels,
        List<Integer> ranks,
        String link) {
    /** The knots are patients' times, so they are moved onto a grid of this many steps. No risk changes. */
    private static final int STEPS = 64;

    // The steps for each of a few strata, and for each of more.
    private static final int FINE_STEPS = 32;
    private static final int COARSE_STEPS = 8;
    private static final int FEW_STRATA = 4;

    /** A patient is in the stratum if all its factors hold. A trial without strata has one, with no factor. The shares are those of the arms after the control. */
    record PageStratum(List<Calculator.FieldLevel> factors, List<Double> shares) {}

    /** Whether the calculator gives the outcome in each arm. */
    static boolean isWanted(DrawLayout layout) {
        return layout.outcomeFamily().hasBaseline() || Scorer.recommendsByOutcome(layout);
    }

    static ArmCalculator of(
            Analysis analysis, List<Calculator.PageCovariate> main, List<List<Calculator.FieldLevel>> strata) {
        OutcomeFamily family = analysis.wording().family();
        Scaling scaling = analysis.model().scaling();
        return new ArmCalculator(
                main,
                analysis.layout().extensions().prognosticIndices(),
                strata(scaling, main, strata),
                family.baselineHazard().map(ArmCalculator::origin).orElse(0.0),
                (scaling.propensityVaries() && scaling.strata() == null
                                ? " These figures assume the trial's mean chance of treatment."
                                : "")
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
                        .toList(),
                Text.name(family.link()));
    }

    /** Strata that came from arrays have only their indicators, and a patient who has none of those is in the first. */
    private static List<PageStratum> strata(
            Scaling scaling, List<Calculator.PageCovariate> main, List<List<Calculator.FieldLevel>> factors) {
        StrataFacts strata = scaling.strata();
        if (strata == null) {
            return List.of(new PageStratum(List.of(), scaling.shares().subList(1, scaling.contrasts() + 1)));
        }
        int[] positions = strata.positionsIn(scaling.main());
        return IntStream.range(0, positions.length)
                .mapToObj(k -> new PageStratum(
                        !factors.isEmpty()
                                ? factors.get(k)
                                : k == 0 ? List.of() : main.get(positions[k]).factors(),
                        scaling.sharesIn(k).subList(1, scaling.contrasts() + 1)))
                .toList();
    }

    /** Turns a draw's own parameters into what the page stores: each stratum's cumulative hazards, or any cut points. */
    static UnaryOperator<double[]> baseline(OutcomeFamily family) {
        BaselineHazard hazard = family.baselineHazard().orElse(null);
        if (hazard != null) {
            double[] times = times(hazard).toArray();
            return parameters -> hazard.strata().stream()
                    .flatMapToDouble(stratum -> Arrays.stream(times).map(time -> stratum.cumulative(parameters, time)))
                    .toArray();
        }
        return parameters -> family.cutPoints().stream()
                .flatMapToDouble(cuts -> IntStream.range(0, cuts.count()).mapToDouble(cut -> cuts.cut(parameters, cut)))
                .toArray();
    }

    /** The earliest entry, rounded down so that it is no patient's. */
    private static double origin(BaselineHazard hazard) {
        return hazard.horizon() * Math.floor(STEPS * STEPS * hazard.origin() / hazard.horizon()) / (STEPS * STEPS);
    }

    /** Strata have their knots in different places, so they share an even grid. */
    private static DoubleStream times(BaselineHazard hazard) {
        double origin = origin(hazard);
        double span = hazard.horizon() - origin;
        StepHazard first = hazard.strata().get(0);
        int stride = hazard.strata().size() > FEW_STRATA ? STEPS / COARSE_STEPS : STEPS / FINE_STEPS;
        LongStream knots = hazard.strata().size() > 1
                ? LongStream.iterate(stride, step -> step < STEPS, step -> step + stride)
                : IntStream.range(0, first.intervals())
                        .mapToLong(k -> Math.max(1, Math.round(STEPS * (first.end(k) - origin) / span)));
        return DoubleStream.concat(
                knots.filter(step -> step < STEPS).distinct().mapToDouble(step -> origin + span * step / STEPS),
                DoubleStream.of(hazard.horizon()));
    }
}

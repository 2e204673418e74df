package dev.bindex.internal.report;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.family.CutPoints;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.numeric.Incidence;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.math.BigDecimal;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What was observed in each arm, for all patients and within each recommended group: the risk over time, or the share at
 * each level. The curves are read at round times and have no marks for censoring, so that they hold no patient's time.
 *
 * @param levels null for curves
 * @param times where the curves are read
 * @param ticks where the patients at risk are counted
 */
record ArmFigure(
        @Nullable List<String> levels,
        List<Double> times,
        List<Double> ticks,
        double horizon,
        String axis,
        String estimator,
        List<ArmPanel> groups) {
    private static final int MOST_TICKS = 8;
    private static final int STEPS_A_TICK = 10;

    /** The control comes last. */
    record ArmPanel(String title, List<ArmSeries> arms) {}

    /** The risks, with the numbers at risk; or each level's share, with the number of patients. */
    record ArmSeries(List<Double> shares, List<String> counts) {}

    static ArmFigure of(Analysis analysis, PatientScores patients) {
        OutcomeFamily family = analysis.wording().family();
        Trial trial = patients.trial();
        if (family.horizon().isEmpty()) {
            double[] ranks = CutPoints.ranks(trial);
            return new ArmFigure(
                    family.levels().stream().map(Display::label).toList(),
                    List.of(),
                    List.of(),
                    0,
                    "",
                    "",
                    panels(
                            analysis.wording(),
                            patients,
                            rows -> shares(trial, ranks, family.levels().size(), rows)));
        }
        double horizon = family.horizon().getAsDouble();
        double[] sorted = IntStream.range(0, trial.size())
                .mapToDouble(trial.outcome()::get)
                .sorted()
                .toArray();
        double end = Math.max(horizon, sorted[Math.max(0, sorted.length - 2 * GroupTable.LEAST_SHOWN)]);
        BaselineHazard baseline = family.baselineHazard().orElseThrow();
        BigDecimal tick = roundStep((end - baseline.origin()) / MOST_TICKS);
        BigDecimal start = BigDecimal.valueOf(baseline.origin())
                .divideToIntegralValue(tick)
                .multiply(tick);
        List<Double> ticks = multiples(start, tick, end).boxed().toList();
        List<Double> times = DoubleStream.concat(
                        multiples(start, tick.divide(BigDecimal.valueOf(STEPS_A_TICK)), end), DoubleStream.of(horizon))
                .sorted()
                .distinct()
                .boxed()
                .toList();
        Encoding encoding = analysis.manifest().encoding();
        String name = Display.label(encoding.label(encoding.outcome()));
        return new ArmFigure(
                null,
                times,
                ticks,
                horizon,
                Labels.key(name).contains("time") ? name : "Time (" + name + ")",
                estimator(baseline),
                panels(analysis.wording(), patients, rows -> risks(trial, rows, times, ticks)));
    }

    static String estimator(BaselineHazard baseline) {
        return baseline.observedBy().replace('-', '–');
    }

    private static List<ArmPanel> panels(Wording wording, PatientScores patients, Function<int[], ArmSeries> series) {
        Trial trial = patients.trial();
        int[] all = IntStream.range(0, trial.size()).toArray();
        String everyone = "All " + Labels.count(all.length, "patient");
        Map<String, int[]> groups = new LinkedHashMap<>(Map.of(everyone, all));
        for (int arm : wording.columns().toArray()) {
            int[] members = patients.recommended(arm);
            String name = wording.names().get(arm);
            if (members.length == all.length) {
                groups = Map.of(everyone + ", each of whom is recommended " + name, all);
                break;
            }
            if (wording.columns()
                    .anyMatch(given -> GroupTable.inArm(trial, members, given).length >= GroupTable.LEAST_SHOWN)) {
                groups.put("The " + Numbers.count(members.length) + " who are recommended " + name, members);
            }
        }
        return groups.entrySet().stream()
                .map(group -> new ArmPanel(
                        group.getKey(),
                        wording.columns()
                                .mapToObj(arm -> series.apply(GroupTable.inArm(trial, group.getValue(), arm)))
                                .toList()))
                .toList();
    }

    private static ArmSeries risks(Trial trial, int[] rows, List<Double> times, List<Double> ticks) {
        Incidence curve = Incidence.of(trial, rows);
        List<Double> shares = new ArrayList<>();
        // With late entry few may be at risk early on too, and there the curve holds its last value.
        int shown = 0;
        for (double time : times) {
            boolean enough = curve.atRisk(time) >= GroupTable.LEAST_SHOWN
                    && curve.reaches(time)
                    && (trial.groups().isEmpty() || peopleAtRisk(trial, rows, time) >= GroupTable.LEAST_SHOWN);
            shares.add(enough ? Display.plotted(curve.risk(time)) : shown == 0 ? 0 : shares.get(shown - 1));
            shown = enough ? shares.size() : shown;
        }
        return new ArmSeries(
                shares.subList(0, shown),
                ticks.stream()
                        .map(curve::atRisk)
                        .map(count ->
                                count < GroupTable.LEAST_SHOWN ? "<" + GroupTable.LEAST_SHOWN : Numbers.count(count))
                        .toList());
    }

    private static int peopleAtRisk(Trial trial, int[] rows, double time) {
        DoubleBuffer times = trial.outcome();
        return GroupWords.people(
                trial, Arrays.stream(rows).filter(row -> times.get(row) >= time).toArray());
    }

    private static ArmSeries shares(Trial trial, double[] ranks, int levels, int[] rows) {
        return new ArmSeries(
                GroupWords.people(trial, rows) < GroupTable.LEAST_SHOWN
                        ? List.of()
                        : Arrays.stream(tally(ranks, levels, rows))
                                .mapToObj(count -> Display.plotted((double) count / rows.length))
                                .toList(),
                List.of(Numbers.count(rows.length)));
    }

    /** The number of these rows at each level. */
    static int[] tally(double[] ranks, int levels, int[] rows) {
        int[] counts = new int[levels];
        for (int row : rows) {
            counts[(int) ranks[row] - 1]++;
        }
        return counts;
    }

    /** The least of 1, 2, 5, 10, 20 and so on that is no smaller. */
    private static BigDecimal roundStep(double least) {
        int exponent = (int) Math.floor(Math.log10(least));
        return IntStream.of(1, 2, 5, 10, 20)
                .mapToObj(digits -> BigDecimal.valueOf(digits).scaleByPowerOfTen(exponent))
                .filter(step -> step.doubleValue() >= least)
                .findFirst()
                .orElseThrow();
    }

    private static DoubleStream multiples(BigDecimal start, BigDecimal step, double end) {
        return Stream.iterate(start, step::add)
                .mapToDouble(BigDecimal::doubleValue)
                .takeWhile(time -> time <= end);
    }
}

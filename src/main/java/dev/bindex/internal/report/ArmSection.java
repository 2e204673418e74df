package dev.bindex.internal.report;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.CutPoints;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.prediction.ArmAverages;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The outcome in each arm, by the model and as observed: the risk by the horizon, or the probability of each level.
 *
 * @param grouped whether the figure has a panel for a recommended group
 */
record ArmSection(List<ArmRow> rows, boolean grouped, boolean propensityVaries, String estimator) {
    /** The model's figure for each arm, and then the observed ones. */
    record ArmRow(String name, List<GroupTable.Cell> cells) {
        static ArmRow of(
                Wording wording, String name, IntFunction<GroupTable.Cell> model, IntFunction<GroupTable.Cell> seen) {
            return new ArmRow(
                    name,
                    Stream.concat(
                                    wording.columns().mapToObj(model),
                                    wording.columns().mapToObj(seen))
                            .toList());
        }
    }

    static ArmSection of(Analysis analysis, Trial trial, ArmFigure figure) {
        Wording wording = analysis.wording();
        List<ArmAverages> averages = analysis.findings().arms();
        ArmAverages first = averages.get(0);
        int[] all = IntStream.range(0, trial.size()).toArray();
        List<String> levels = wording.family().levels();
        List<ArmRow> rows = new ArrayList<>();
        if (!levels.isEmpty()) {
            List<List<GroupTable.Cell>> seen = IntStream.rangeClosed(0, averages.size())
                    .mapToObj(arm -> seenAtLevels(trial, levels.size(), GroupTable.inArm(trial, all, arm)))
                    .toList();
            IntStream.range(0, levels.size())
                    .forEach(level -> rows.add(ArmRow.of(
                            wording,
                            Display.label(levels.get(level)),
                            arm -> new GroupTable.Cell(
                                    Numbers.percent((arm == 0
                                                    ? first.levelsControl()
                                                    : averages.get(arm - 1).levelsTreated())
                                            .get(level)),
                                    ""),
                            arm -> seen.get(arm).get(level))));
        }
        String horizon = horizon(wording);
        rows.add(ArmRow.of(
                wording,
                horizon.isEmpty() ? "Mean rank, from 1 to " + levels.size() : "Risk by time " + horizon,
                arm -> cell(
                        wording,
                        arm == 0 ? first.control() : averages.get(arm - 1).treated(),
                        first),
                arm -> GroupTable.observed(wording, trial, all, arm)));
        return new ArmSection(
                rows, figure.groups().size() > 1, analysis.model().scaling().propensityVaries(), figure.estimator());
    }

    /** As the page writes it; empty unless the outcome is a time. */
    static String horizon(Wording wording) {
        OptionalDouble horizon = wording.family().horizon();
        return horizon.isPresent() ? Labels.of(horizon.getAsDouble()) : "";
    }

    /** What is at stake, for the finding. */
    static String sentence(Wording wording, ArmAverages averages) {
        DrawSpread gain = averages.rmstDifference();
        if (gain == null) {
            return ends(wording, averages);
        }
        DrawSpread difference = averages.difference();
        return "The model puts the risk of the event by time " + horizon(wording) + " at "
                + byArm(
                        wording,
                        cell(wording, averages.treated(), averages).value(),
                        cell(wording, averages.control(), averages).value())
                + ", a difference of " + withInterval(difference, 100, " percentage points") + ". Up to that time, "
                + wording.treated()
                + " changes the average time free of the event (the restricted mean survival time) by "
                + withInterval(gain, 1, " units of time") + ".";
    }

    /** A mean rank says little to a reader, so this gives the two ends of the scale. */
    private static String ends(Wording wording, ArmAverages averages) {
        List<String> levels = wording.family().levels();
        int[] reached = IntStream.range(0, levels.size())
                .filter(level -> averages.levelsControl().get(level) > 0)
                .toArray();
        return IntStream.of(reached[reached.length - 1], reached[0])
                .mapToObj(level -> "of the level " + OutcomeView.quoted(levels.get(level)) + " at "
                        + byArm(
                                wording,
                                Numbers.percent(averages.levelsTreated().get(level)),
                                Numbers.percent(averages.levelsControl().get(level))))
                .collect(Collectors.joining(", and that ", "The model puts the probability ", "."));
    }

    private static String byArm(Wording wording, String treated, String control) {
        return treated + " with " + wording.treated() + " and " + control + " with " + wording.control();
    }

    private static String withInterval(DrawSpread of, double factor, String unit) {
        int decimals = Numbers.decimalsFor(factor * of.sd());
        return (of.mean() > 0 ? "+" : "") + Display.number(factor * of.mean(), decimals) + unit + " (95% interval "
                + Display.number(factor * of.lower(), decimals) + " to " + Display.number(factor * of.upper(), decimals)
                + ")";
    }

    private static GroupTable.Cell cell(Wording wording, DrawSpread of, ArmAverages all) {
        DoubleFunction<String> shown =
                value -> wording.view().expected(value, all.difference().sd());
        return new GroupTable.Cell(shown.apply(of.mean()), shown.apply(of.lower()) + " to " + shown.apply(of.upper()));
    }

    private static List<GroupTable.Cell> seenAtLevels(Trial trial, int levels, int[] rows) {
        return Arrays.stream(ArmFigure.tally(CutPoints.ranks(trial), levels, rows))
                .mapToObj(count -> rows.length < GroupTable.LEAST_SHOWN
                        ? new GroupTable.Cell("–", "")
                        : new GroupTable.Cell(
                                Numbers.percent((double) count / rows.length) + " (" + Numbers.count(count) + ")", ""))
                .toList();
    }
}

package dev.bindex.internal.wording.fit;

import dev.bindex.ArmEffect;
import dev.bindex.ArmOutcomes;
import dev.bindex.ArmSummary;
import dev.bindex.Estimate;
import dev.bindex.LevelProbabilities;
import dev.bindex.Model;
import dev.bindex.Summary;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.text.TextTable;
import dev.bindex.model.Family;
import dev.bindex.table.Encoding;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a summary says that depends on the kind of outcome. */
final class OutcomeText {
    private OutcomeText() {}

    /** How the outcome was read. */
    static String describe(Encoding encoding, Model model) {
        String event = quoted(encoding.events());
        return encoding.outcome() + ": " + Text.name(model.family())
                + encoding.status()
                        .map(status -> ", to the event " + status + " = " + (event.isEmpty() ? "1" : event))
                        .orElse(event.isEmpty() ? "" : ", event " + event)
                + (encoding.competing().isEmpty() ? "" : ", competing with " + quoted(encoding.competing()))
                + encoding.entry().map(entry -> "; entry at " + entry).orElse("")
                + (model.horizon().isPresent()
                        ? "; horizon " + Labels.of(model.horizon().getAsDouble())
                        : "")
                + encoding.exposure()
                        .map(time -> ", per unit of " + time.name())
                        .orElse("")
                + (encoding.levels().isEmpty()
                        ? ""
                        : ", from lowest to highest "
                                + Labels.list(
                                        encoding.levels(), encoding.levels().size()))
                + (encoding.strata().isEmpty()
                        ? ""
                        : "; " + encoding.stratumIndicators().size() + " strata by "
                                + String.join(":", encoding.strata()));
    }

    private static String quoted(List<String> labels) {
        return labels.stream().map(label -> "'" + label + "'").collect(Collectors.joining(" or "));
    }

    /** Which way benefit lies. */
    static String preference(Encoding encoding, Model model) {
        boolean higher = model.higherIsBetter();
        List<String> levels = encoding.levels();
        return switch (Families.of(model.family()).kind()) {
            case EVENT -> higher ? "the event is good" : "the event is bad";
            case TIME_TO_EVENT ->
                higher
                        ? "the event is good, so a shorter time is better"
                        : "the event is bad, so a longer time is better";
            case COUNT, MEASUREMENT, LEVEL ->
                (higher ? "higher is better" : "lower is better")
                        + (levels.isEmpty()
                                ? ""
                                : ", so " + Labels.quote(levels.get(higher ? levels.size() - 1 : 0)) + " is best");
        };
    }

    /** What the mean of the outcome is, as a column's heading. */
    static String meanName(Family family, OptionalDouble horizon) {
        return switch (Families.of(family).kind()) {
            case EVENT -> "event rate";
            case TIME_TO_EVENT -> "risk by time " + Labels.of(horizon.orElseThrow());
            case LEVEL -> "expected rank";
            case COUNT, MEASUREMENT -> "mean outcome";
        };
    }

    static void printArms(Summary summary, PrintWriter out) {
        List<ArmOutcomes> outcomes = summary.effects().stream()
                .flatMap(effect -> effect.armOutcomes().stream())
                .toList();
        if (outcomes.isEmpty()) {
            return;
        }
        int decimals = Numbers.decimalsFor(outcomes.get(0).difference().sd());
        out.println("\n" + Text.capitalised(meanName(summary.family(), summary.horizon()))
                + (summary.horizon().isPresent() ? " (the horizon)" : " (the lowest level is 1)")
                + ", averaged over patients");
        TextTable table = new TextTable("", "estimate", SummaryText.INTERVAL)
                .row(SummaryText.cells(
                        "With '" + summary.control() + "'", outcomes.get(0).control(), decimals));
        boolean two = outcomes.size() == 1;
        for (ArmEffect effect : summary.effects()) {
            ArmOutcomes arms = effect.armOutcomes().orElseThrow();
            table.row(SummaryText.cells("With '" + effect.arm() + "'", arms.treated(), decimals))
                    .row(SummaryText.cells(two ? "Difference" : "  difference", arms.difference(), decimals));
            arms.rmstDifference()
                    .ifPresent(gain -> table.row(SummaryText.cells(
                            (two ? "Event" : "  event") + "-free time gained (RMST)",
                            gain,
                            Numbers.decimalsFor(gain.sd()))));
        }
        table.print(out);
        printLevels(
                summary,
                outcomes.stream()
                        .flatMap(arms -> arms.levelProbabilities().stream())
                        .toList(),
                out);
    }

    static void printSecondOpinion(Summary summary, Encoding encoding, PrintWriter out) {
        ArmEffect first = summary.effects().get(0);
        Estimate model = first.difference().orElse(null);
        if (model == null || first.designBased().isEmpty()) {
            return;
        }
        int decimals = Numbers.decimalsFor(model.sd());
        out.println("\nSecond opinion: the difference in " + meanName(summary.family(), summary.horizon())
                + encoding.exposure()
                        .map(time -> ", per unit of " + time.name())
                        .orElse(""));
        TextTable table = new TextTable("", "estimate", SummaryText.INTERVAL);
        for (ArmEffect effect : summary.effects()) {
            String arm = SummaryText.of(summary, effect);
            table.row(SummaryText.cells(
                            "By the model" + arm, effect.difference().orElseThrow(), decimals))
                    .row(SummaryText.cells(
                            "Design-based" + arm, effect.designBased().orElseThrow(), decimals));
        }
        table.print(out);
    }

    /** There is one of the chances for each arm after the control, or none. */
    private static void printLevels(Summary summary, List<LevelProbabilities> chances, PrintWriter out) {
        if (chances.isEmpty()) {
            return;
        }
        out.println();
        TextTable table = new TextTable(Stream.concat(
                        Stream.of("Probability of each level"),
                        summary.arms().stream().map(ArmSummary::name))
                .toArray(String[]::new));
        for (int level = 0; level < summary.levels().size(); level++) {
            List<String> cells = new ArrayList<>(List.of(
                    summary.levels().get(level),
                    Numbers.percent(chances.get(0).control().get(level))));
            for (LevelProbabilities arm : chances) {
                cells.add(Numbers.percent(arm.treated().get(level)));
            }
            table.row(cells.toArray(String[]::new));
        }
        table.print(out);
    }
}

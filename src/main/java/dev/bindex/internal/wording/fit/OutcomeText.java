package dev.bindex.internal.wording.fit;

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
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;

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
        summary.armOutcomes().ifPresent(arms -> {
            int decimals = Numbers.decimalsFor(arms.difference().sd());
            out.println("\n" + Text.capitalised(meanName(summary.family(), summary.horizon()))
                    + (summary.horizon().isPresent() ? " (the horizon)" : " (the lowest level is 1)")
                    + ", averaged over patients");
            TextTable table = new TextTable("", "estimate", SummaryText.INTERVAL)
                    .row(SummaryText.cells("With '" + summary.control() + "'", arms.control(), decimals))
                    .row(SummaryText.cells("With '" + summary.treated() + "'", arms.treated(), decimals))
                    .row(SummaryText.cells("Difference", arms.difference(), decimals));
            arms.rmstDifference()
                    .ifPresent(gain -> table.row(
                            SummaryText.cells("Event-free time gained (RMST)", gain, Numbers.decimalsFor(gain.sd()))));
            table.print(out);
            arms.levelProbabilities().ifPresent(levels -> printLevels(summary, levels, out));
        });
    }

    static void printSecondOpinion(Summary summary, Encoding encoding, PrintWriter out) {
        Estimate model = summary.difference().orElse(null);
        if (model == null || summary.designBased().isEmpty()) {
            return;
        }
        int decimals = Numbers.decimalsFor(model.sd());
        out.println("\nSecond opinion: the difference in " + meanName(summary.family(), summary.horizon())
                + encoding.exposure()
                        .map(time -> ", per unit of " + time.name())
                        .orElse(""));
        new TextTable("", "estimate", SummaryText.INTERVAL)
                .row(SummaryText.cells("By the model", model, decimals))
                .row(SummaryText.cells("Design-based", summary.designBased().get(), decimals))
                .print(out);
    }

    private static void printLevels(Summary summary, LevelProbabilities chances, PrintWriter out) {
        out.println();
        TextTable table = new TextTable("Probability of each level", summary.control(), summary.treated());
        for (int level = 0; level < chances.levels().size(); level++) {
            table.row(
                    chances.levels().get(level),
                    Numbers.percent(chances.control().get(level)),
                    Numbers.percent(chances.treated().get(level)));
        }
        table.print(out);
    }
}

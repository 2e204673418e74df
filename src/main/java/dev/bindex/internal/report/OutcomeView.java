package dev.bindex.internal.report;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.family.CutPoints;
import dev.bindex.internal.numeric.Incidence;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;

/** How the page speaks of one kind of outcome, and sums it up without the model. */
abstract class OutcomeView {
    final Encoding encoding;
    final FittedModel model;

    private OutcomeView(Encoding encoding, FittedModel model) {
        this.encoding = encoding;
        this.model = model;
    }

    static OutcomeView of(Encoding encoding, FittedModel model) {
        return switch (model.settings().outcomeFamily().kind()) {
            case EVENT -> new OfEvents(encoding, model);
            case COUNT -> new OfCounts(encoding, model);
            case MEASUREMENT -> new OfMeasurements(encoding, model);
            case TIME_TO_EVENT -> new OfTimes(encoding, model);
            case LEVEL -> new OfLevels(encoding, model);
        };
    }

    /** What a sentence calls the outcome. */
    String name() {
        return quoted(encoding.label(encoding.outcome()));
    }

    /** The outcome, where it is first named. */
    String definition() {
        return name();
    }

    /** Which way benefit lies. */
    String preference() {
        return (model.higherIsBetter() ? "higher" : "lower") + " values of " + name() + " count as better";
    }

    /** What {@link #observe} gives. */
    abstract String observed();

    /** The unadjusted outcome of some patients. */
    abstract GroupTable.Cell observe(Trial trial, int[] rows);

    /** An expected outcome, or a difference of two, whose posterior has this sd. */
    String expected(double value, double sd) {
        return Display.number(value, Numbers.decimalsFor(sd));
    }

    final String goodOrBad() {
        return name() + " counts as a " + (model.higherIsBetter() ? "good" : "bad") + " outcome";
    }

    static String quoted(String text) {
        return "“" + Display.label(text) + "”";
    }

    private static double sum(DoubleBuffer column, int[] rows) {
        return Arrays.stream(rows).mapToDouble(column::get).sum();
    }

    private static GroupTable.Cell among(int[] rows, String value) {
        return new GroupTable.Cell(value, Labels.count(rows.length, "patient"));
    }

    private static final class OfEvents extends OutcomeView {
        OfEvents(Encoding encoding, FittedModel model) {
            super(encoding, model);
        }

        @Override
        String name() {
            return quoted(encoding.label(encoding.outcome()) + " = "
                    + encoding.event().orElse("1"));
        }

        @Override
        String preference() {
            return goodOrBad();
        }

        @Override
        String observed() {
            return "share of patients with " + name();
        }

        @Override
        GroupTable.Cell observe(Trial trial, int[] rows) {
            return GroupTable.Cell.ofShare((long) sum(trial.outcome(), rows), rows.length);
        }
    }

    private static final class OfCounts extends OutcomeView {
        OfCounts(Encoding encoding, FittedModel model) {
            super(encoding, model);
        }

        @Override
        String observed() {
            return "count of " + name() + " per "
                    + encoding.exposure()
                            .map(source -> "unit of " + quoted(encoding.label(source.name())))
                            .orElse("patient");
        }

        @Override
        GroupTable.Cell observe(Trial trial, int[] rows) {
            double exposure = trial.exposure().map(each -> sum(each, rows)).orElse((double) rows.length);
            return among(rows, Numbers.format(sum(trial.outcome(), rows) / exposure));
        }
    }

    /** Where the model discounts outliers, a mean that they had moved would seem to contradict it. */
    private static final class OfMeasurements extends OutcomeView {
        private final boolean byMedian;

        OfMeasurements(Encoding encoding, FittedModel model) {
            super(encoding, model);
            byMedian = model.settings().outcomeFamily().resistsOutliers();
        }

        @Override
        String observed() {
            return (byMedian ? "median of " : "mean of ") + name();
        }

        @Override
        GroupTable.Cell observe(Trial trial, int[] rows) {
            double centre = byMedian
                    ? Ranking.of(Arrays.stream(rows)
                                    .mapToDouble(trial.outcome()::get)
                                    .toArray())
                            .quantile(0.5)
                    : sum(trial.outcome(), rows) / rows.length;
            return among(rows, expected(centre, model.scaling().outcomeScale() / Math.sqrt(trial.size())));
        }
    }

    /** The event goes by a name of its own, since that of its column may be the opposite, as CNSR is. */
    private static final class OfTimes extends OutcomeView {
        private final BaselineHazard baseline;

        OfTimes(Encoding encoding, FittedModel model) {
            super(encoding, model);
            baseline = model.settings().outcomeFamily().baselineHazard().orElseThrow();
        }

        @Override
        String name() {
            return "the event";
        }

        @Override
        String definition() {
            return "time to the event, where " + super.name() + " is the time and the event is "
                    + status(encoding.events().isEmpty() ? List.of("1") : encoding.events())
                    + (encoding.competing().isEmpty()
                            ? ""
                            : ", with " + status(encoding.competing()) + " as a competing event")
                    + encoding.entry()
                            .map(entry -> ", and each row is at risk from " + quoted(encoding.label(entry)))
                            .orElse("");
        }

        private String status(List<String> labels) {
            return quoted(encoding.label(encoding.status().orElse("status")) + " = " + String.join(" or ", labels));
        }

        @Override
        String preference() {
            return goodOrBad();
        }

        @Override
        String observed() {
            return "risk by time " + Labels.of(baseline.horizon()) + " (" + ArmFigure.estimator(baseline) + ")";
        }

        @Override
        GroupTable.Cell observe(Trial trial, int[] rows) {
            double risk = Incidence.of(trial, rows).risk(baseline.recordedHorizon());
            return among(rows, Double.isNaN(risk) ? "unknown" : Numbers.percent(risk));
        }

        @Override
        String expected(double value, double sd) {
            return Display.number(100 * value, Math.max(1, Numbers.decimalsFor(100 * sd) - 1)) + "%";
        }
    }

    private static final class OfLevels extends OutcomeView {
        private final List<String> levels;

        OfLevels(Encoding encoding, FittedModel model) {
            super(encoding, model);
            levels = model.settings().outcomeFamily().levels();
        }

        @Override
        String definition() {
            return name() + ", with " + levels.size() + " levels from " + quoted(levels.get(0)) + " up to "
                    + quoted(levels.get(levels.size() - 1));
        }

        @Override
        String preference() {
            return (model.higherIsBetter() ? "higher" : "lower") + " levels count as better, so that "
                    + quoted(levels.get(model.higherIsBetter() ? levels.size() - 1 : 0)) + " is the best";
        }

        @Override
        String observed() {
            return "mean rank (1 is the lowest level, " + levels.size() + " the highest)";
        }

        @Override
        GroupTable.Cell observe(Trial trial, int[] rows) {
            return among(rows, Display.number(sum(DoubleBuffer.wrap(CutPoints.ranks(trial)), rows) / rows.length, 2));
        }
    }
}

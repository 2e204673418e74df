package dev.bindex.internal.host;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.Benefit;
import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.Predictions;
import dev.bindex.internal.design.GapColumns;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.wording.Variation;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import dev.bindex.table.Table;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What both hosts draw: each patient's effect and its interval, against the index or, if there are several, the rank. The points of two arms are coloured by the recommendation, and those of more by the arm whose effect they are. */
final class EffectPlot {
    /** More would only hide one another. */
    private static final int MOST_PATIENTS = 1000;

    private static final String RECOMMENDED = "Recommended: ";

    private EffectPlot() {}

    static JsonNode of(Fit fit, @Nullable Table patients, String contrast) {
        List<Benefit> benefits = new ArrayList<>(patients == null ? ofTrial(fit) : ofTable(fit, patients));
        if (benefits.isEmpty()) {
            throw new BadInputException("No patient can be scored, so there is nothing to plot.");
        }
        boolean oneIndex = fit.model().indices() == 1 && !fit.model().additive().inEffect();
        List<String> arms = fit.encoding().arms();
        ObjectNode plot = JsonNodeFactory.instance
                .objectNode()
                .put("x_label", oneIndex ? "Index" : "Patients, by percentile of the effect")
                .put("caveat", fit.summary().effectVaries() ? "" : Variation.verdict(false));
        boolean two = arms.size() == 2;
        plot.put(
                "y_label",
                Text.capitalised(contrast) + ", " + (two ? arms.get(1) : "each arm") + " against " + arms.get(0));
        (two
                        ? Stream.of(RECOMMENDED + arms.get(1), RECOMMENDED + arms.get(0))
                        : arms.stream().skip(1))
                .forEach(plot.putArray("series")::add);
        ArrayNode points = plot.putArray("patients");
        for (int arm = 1; arm < arms.size(); arm++) {
            addPoints(points, benefits, arm, oneIndex);
        }
        return plot;
    }

    private static void addPoints(ArrayNode points, List<Benefit> benefits, int arm, boolean oneIndex) {
        Function<Benefit, Estimate> effect =
                benefit -> benefit.arms().get(arm).contrast().orElseThrow();
        benefits.sort(Comparator.comparingDouble(
                benefit -> oneIndex ? benefit.index() : effect.apply(benefit).mean()));
        for (int rank = 0; rank < benefits.size(); rank++) {
            Benefit benefit = benefits.get(rank);
            points.addObject()
                    .put("x", oneIndex ? benefit.index() : 100 * (rank + 0.5) / benefits.size())
                    .put("mean", effect.apply(benefit).mean())
                    .put("lower", effect.apply(benefit).lower())
                    .put("upper", effect.apply(benefit).upper())
                    .put("recommended", benefit.recommended())
                    .put(
                            "series",
                            benefit.arms().size() == 2
                                    ? RECOMMENDED + benefit.recommended()
                                    : benefit.arms().get(arm).name());
        }
    }

    private static List<Benefit> ofTrial(Fit fit) {
        Trial trial = fit.trial()
                .orElseThrow(() -> new BadInputException("This fit holds no patients. Give the plot some to show."));
        List<DoubleBuffer> columns =
                trial.indexNames().stream().map(trial::covariate).toList();

        // Patients with a gap in the index have an effect of their own, which does not lie on the curve.
        int[] measured = GapColumns.measuredRows(trial, trial.gaps());
        return spread(measured.length)
                .mapToObj(k -> fit.predictor()
                        .benefit(columns.stream()
                                .mapToDouble(column -> column.get(measured[k]))
                                .toArray()))
                .toList();
    }

    private static List<Benefit> ofTable(Fit fit, Table patients) {
        Predictions predictions = fit.predictor().predict(patients);
        return spread(predictions.size())
                .mapToObj(predictions::get)
                .flatMap(Optional::stream)
                .toList();
    }

    private static IntStream spread(int rows) {
        int count = Math.min(rows, MOST_PATIENTS);
        return IntStream.range(0, count).map(k -> (int) ((long) k * rows / count));
    }
}

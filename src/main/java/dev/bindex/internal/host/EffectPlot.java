package dev.bindex.internal.host;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.Benefit;
import dev.bindex.Fit;
import dev.bindex.Predictions;
import dev.bindex.internal.design.GapColumns;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.wording.Variation;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import dev.bindex.table.Table;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What both hosts draw: each patient's effect and its interval, against the index or, if there are several, the rank. */
final class EffectPlot {
    /** More would only hide one another. */
    private static final int MOST_PATIENTS = 1000;

    private EffectPlot() {}

    static JsonNode of(Fit fit, @Nullable Table patients, String contrast) {
        List<Benefit> benefits = new ArrayList<>(patients == null ? ofTrial(fit) : ofTable(fit, patients));
        if (benefits.isEmpty()) {
            throw new BadInputException("No patient can be scored, so there is nothing to plot.");
        }
        boolean oneIndex = fit.model().indices() == 1 && !fit.model().additive().inEffect();
        benefits.sort(Comparator.comparingDouble(
                benefit -> oneIndex ? benefit.index() : benefit.contrast().mean()));
        Encoding encoding = fit.encoding();
        ObjectNode plot = JsonNodeFactory.instance
                .objectNode()
                .put("x_label", oneIndex ? "Index" : "Patients, by percentile of the effect")
                .put(
                        "y_label",
                        Text.capitalised(contrast) + ", " + encoding.treated() + " against " + encoding.control())
                .put("caveat", fit.summary().effectVaries() ? "" : Variation.verdict(false))
                .put("treated", encoding.treated())
                .put("control", encoding.control());
        ArrayNode points = plot.putArray("patients");
        for (int rank = 0; rank < benefits.size(); rank++) {
            Benefit benefit = benefits.get(rank);
            points.addObject()
                    .put("x", oneIndex ? benefit.index() : 100 * (rank + 0.5) / benefits.size())
                    .put("mean", benefit.contrast().mean())
                    .put("lower", benefit.contrast().lower())
                    .put("upper", benefit.contrast().upper())
                    .put("recommended", benefit.recommended());
        }
        return plot;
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

package dev.bindex.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.internal.family.OutcomeShape;
import dev.bindex.internal.family.Visit;
import java.util.List;

/** The field {@code settings.outcome} of {@code fit.json}, which only a family that has a shape writes. */
final class OutcomeShapeJson {
    private static final String FIELD = "outcome";

    /** Present, though it may be empty, where tied events are interval-censored. */
    private static final String VISITS = "visits";

    private OutcomeShapeJson() {}

    static void write(OutcomeShape shape, ObjectNode settings) {
        if (!shape.any()) {
            return;
        }
        ObjectNode json = settings.putObject(FIELD);
        shape.levels().forEach(json.putArray("levels")::add);
        shape.points().forEach(json.putArray("points")::add);
        shape.weights().forEach(json.putArray("weights")::add);
        json.put("horizon", shape.horizon());
        if (shape.intervalCensored()) {
            ArrayNode visits = json.putArray(VISITS);
            shape.visits()
                    .forEach(visit -> visits.addObject()
                            .put("since", visit.since())
                            .put("time", visit.time())
                            .put("drift", visit.drift()));
        }
    }

    static OutcomeShape read(JsonNode settings) {
        JsonNode json = settings.get(FIELD);
        return json == null
                ? OutcomeShape.NONE
                : new OutcomeShape(
                        ManifestJson.list(json, "levels", JsonNode::asText),
                        ManifestJson.list(json, "points", JsonNode::asDouble),
                        ManifestJson.list(json, "weights", JsonNode::asDouble),
                        json.required("horizon").asDouble(),
                        json.has(VISITS),
                        json.has(VISITS) ? ManifestJson.list(json, VISITS, OutcomeShapeJson::visit) : List.of());
    }

    private static Visit visit(JsonNode json) {
        return new Visit(
                json.required("since").asDouble(),
                json.required("time").asDouble(),
                json.required("drift").asDouble());
    }
}

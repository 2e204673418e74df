package dev.bindex.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.internal.family.HazardShape;
import dev.bindex.internal.family.OutcomeShape;
import dev.bindex.internal.family.Visit;
import java.util.List;

/** The field {@code settings.outcome} of {@code fit.json}, which only a family that has a shape writes. */
final class OutcomeShapeJson {
    private static final String FIELD = "outcome";
    private static final String HAZARDS = "hazards";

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
        for (HazardShape hazard : shape.hazards()) {
            ObjectNode written = json.withArrayProperty(HAZARDS)
                    .addObject()
                    .put("origin", hazard.origin())
                    .put("followed_to_horizon", hazard.followedToHorizon());
            hazard.ends().forEach(written.putArray("ends")::add);
            hazard.weights().forEach(written.putArray("weights")::add);
        }
        if (shape.competing()) {
            json.put("competing", true);
        }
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
                        json.has(VISITS) ? ManifestJson.list(json, VISITS, OutcomeShapeJson::visit) : List.of(),
                        json.has(HAZARDS) ? ManifestJson.list(json, HAZARDS, OutcomeShapeJson::hazard) : List.of(),
                        json.path("competing").asBoolean());
    }

    private static HazardShape hazard(JsonNode json) {
        return new HazardShape(
                json.required("origin").asDouble(),
                ManifestJson.list(json, "ends", JsonNode::asDouble),
                ManifestJson.list(json, "weights", JsonNode::asDouble),
                json.required("followed_to_horizon").asBoolean());
    }

    private static Visit visit(JsonNode json) {
        return new Visit(
                json.required("since").asDouble(),
                json.required("time").asDouble(),
                json.required("drift").asDouble());
    }
}

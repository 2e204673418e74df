package dev.bindex.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.internal.family.OutcomeShape;

/** The field {@code settings.outcome} of {@code fit.json}, which only a family that has a shape writes. */
final class OutcomeShapeJson {
    private static final String FIELD = "outcome";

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
    }

    static OutcomeShape read(JsonNode settings) {
        JsonNode json = settings.get(FIELD);
        return json == null
                ? OutcomeShape.NONE
                : new OutcomeShape(
                        ManifestJson.list(json, "levels", JsonNode::asText),
                                ManifestJson.list(json, "points", JsonNode::asDouble),
                        ManifestJson.list(json, "weights", JsonNode::asDouble),
                                json.required("horizon").asDouble());
    }
}

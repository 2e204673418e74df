package dev.bindex.table;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of an {@link Encoding} that says how the trial was laid out and followed. Each of its fields is stored only if
 * it is in use, so other fits are saved as before.
 *
 * @param events the status's values that are the event, if there are several
 * @param competing those that rule it out
 * @param entry the column of times at which rows came under observation, or null
 * @param strata each stratum's indicator. All but the first are main effects.
 */
record StudyRoles(
        List<String> events,
        List<String> competing,
        @Nullable String entry,
        List<Encoding.Covariate> strata) implements Serializable {
    static final StudyRoles NONE = new StudyRoles(List.of(), List.of(), null, List.of());

    void write(JsonGenerator json) throws IOException {
        writeLabels(json, "events", events);
        writeLabels(json, "competing", competing);
        if (entry != null) {
            json.writeStringField("entry", entry);
        }
        if (!strata.isEmpty()) {
            EncodingJson.writeCovariates(json, "strata", strata);
        }
    }

    static StudyRoles read(JsonNode root) {
        return new StudyRoles(
                labels(root, "events"),
                labels(root, "competing"),
                root.path("entry").textValue(),
                root.has("strata") ? EncodingJson.list(root.path("strata"), EncodingJson::covariate) : List.of());
    }

    private static void writeLabels(JsonGenerator json, String field, List<String> labels) throws IOException {
        if (!labels.isEmpty()) {
            json.writeFieldName(field);
            json.writeArray(labels.toArray(String[]::new), 0, labels.size());
        }
    }

    private static List<String> labels(JsonNode root, String field) {
        return root.has(field) ? EncodingJson.list(root.path(field), EncodingJson::text) : List.of();
    }
}

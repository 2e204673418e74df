package dev.bindex.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.internal.state.MoveCounts;
import dev.bindex.internal.state.SamplerReport;

/** A chain's {@link SamplerReport} in {@code fit.json}. */
final class SamplerReportJson {
    private SamplerReportJson() {}

    static void write(SamplerReport report, ObjectNode json) {
        ArrayNode moves = json.put("scans", report.scans()).putArray("moves");
        for (MoveCounts move : report.moves()) {
            moves.addObject()
                    .put("name", move.name())
                    .put("proposed", move.proposed())
                    .put("accepted", move.accepted())
                    .put("failed", move.failed());
        }
    }

    static SamplerReport read(JsonNode json) {
        return new SamplerReport(
                json.required("scans").asInt(),
                ManifestJson.list(
                        json,
                        "moves",
                        move -> new MoveCounts(
                                move.required("name").asText(),
                                move.required("proposed").asLong(),
                                move.required("accepted").asLong(),
                                move.required("failed").asLong())));
    }
}

package dev.bindex.table;

import static dev.bindex.table.EncodingJson.count;
import static dev.bindex.table.EncodingJson.list;
import static dev.bindex.table.EncodingJson.text;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.bindex.table.TableFindings.BaselineRows;
import dev.bindex.table.TableFindings.Losses;
import dev.bindex.table.TableFindings.Strata;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;

/** The {@code findings} of a stored encoding, which earlier releases pass over. */
final class FindingsJson {
    private FindingsJson() {}

    static void write(JsonGenerator json, TableFindings findings) throws IOException {
        json.writeObjectFieldStart("findings");
        Losses losses = findings.losses();
        json.writeObjectFieldStart("losses");
        json.writeFieldName("by_arm");
        json.writeArray(
                losses.byArm().stream().mapToInt(Integer::intValue).toArray(),
                0,
                losses.byArm().size());
        json.writeBooleanField("differ_by_arm", losses.differByArm());
        json.writeNumberField("censored", losses.censored());
        json.writeNumberField("events", losses.events());
        json.writeBooleanField("follow_status", losses.followStatus());
        json.writeEndObject();
        json.writeArrayFieldStart("strata");
        for (Strata strata : findings.strata()) {
            json.writeStartObject();
            json.writeStringField("name", strata.name());
            json.writeNumberField("count", strata.count());
            json.writeStringField("role", strata.role().name().toLowerCase(Locale.ROOT));
            json.writeBooleanField("have_each_arm", strata.haveEachArm());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeStringField("pieces", findings.pieces());
        json.writeStringField("status", findings.status());
        json.writeStringField("entry", findings.entry());
        BaselineRows baseline = findings.baselineRows();
        if (baseline != null) {
            json.writeObjectFieldStart("baseline_rows");
            json.writeStringField("visit", baseline.visit());
            json.writeStringField("first", baseline.first());
            json.writeStringField("last", baseline.last());
            json.writeNumberField("rows", baseline.rows());
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    static TableFindings read(JsonNode findings) {
        JsonNode losses = findings.path("losses");
        JsonNode baseline = findings.path("baseline_rows");
        return new TableFindings(
                new Losses(
                        list(losses.path("by_arm"), EncodingJson::count),
                        losses.path("differ_by_arm").asBoolean(),
                        count(losses.path("censored")),
                        count(losses.path("events")),
                        losses.path("follow_status").asBoolean()),
                list(
                        findings.path("strata"),
                        strata -> new Strata(
                                text(strata.path("name")),
                                count(strata.path("count")),
                                role(strata.path("role")),
                                strata.path("have_each_arm").asBoolean())),
                text(findings.path("pieces")),
                baseline.isMissingNode()
                        ? null
                        : new BaselineRows(
                                text(baseline.path("visit")),
                                text(baseline.path("first")),
                                text(baseline.path("last")),
                                count(baseline.path("rows"))),
                text(findings.path("status")),
                findings.path("entry").asText());
    }

    private static Strata.Role role(JsonNode name) {
        return Arrays.stream(Strata.Role.values())
                .filter(role -> role.name().equalsIgnoreCase(name.asText()))
                .findAny()
                .orElse(Strata.Role.SUSPECTED);
    }
}

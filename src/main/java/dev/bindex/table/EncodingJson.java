package dev.bindex.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.bindex.internal.design.Redundancy;
import dev.bindex.internal.text.JsonTrees;
import dev.bindex.model.BadInputException;
import dev.bindex.table.Encoding.Covariate;
import dev.bindex.table.Encoding.Description;
import dev.bindex.table.Encoding.Factor;
import dev.bindex.table.Encoding.Filter;
import dev.bindex.table.Encoding.GroupColumns;
import dev.bindex.table.Encoding.Source;
import dev.bindex.table.Encoding.State;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An encoding's stored form. The field names are part of the fit folder's format. */
final class EncodingJson {
    private EncodingJson() {}

    static String write(State state, List<RepeatedRows> repeats, @Nullable TableFindings findings) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            json.writeStartObject();
            json.writeStringField("outcome", state.outcome());
            json.writeStringField("event", state.event());
            json.writeStringField("non_event", state.nonEvent());
            json.writeStringField("treatment", state.treatment());
            json.writeStringField("treated", state.treated());
            json.writeStringField("control", state.control());
            json.writeFieldName("exposure");
            writeSource(json, state.exposure());
            json.writeFieldName("propensity");
            writeSource(json, state.propensity());
            json.writeArrayFieldStart("columns");
            for (Source source : state.sources()) {
                writeSource(json, source);
            }
            json.writeEndArray();
            writeCovariates(json, "index", state.index());
            writeCovariates(json, "main", state.main());
            writeDescription(json, state.description());
            if (state.status() != null) {
                json.writeStringField("status", state.status());
            }
            if (!state.levels().isEmpty()) {
                json.writeFieldName("levels");
                json.writeArray(
                        state.levels().toArray(String[]::new), 0, state.levels().size());
            }
            if (!state.listedArms().isEmpty()) {
                json.writeFieldName("arms");
                json.writeArray(
                        state.listedArms().toArray(String[]::new),
                        0,
                        state.listedArms().size());
            }
            writeGroups(json, state.groups());
            writeIncomplete(json, state.incomplete());
            writeRepeats(json, repeats);
            if (!state.gaps().isEmpty()) {
                writeCovariates(json, "gaps", state.gaps());
            }
            writeRedundant(json, state.redundant());
            state.study().write(json);
            if (findings != null) {
                FindingsJson.write(json, findings);
            }
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    static Encoding read(String json) {
        JsonNode root;
        try (JsonParser parser = new JsonFactory().createParser(json)) {
            root = JsonTrees.read(parser);
        } catch (JsonProcessingException e) {
            throw new BadInputException("The column encoding is not valid JSON: " + e.getOriginalMessage(), e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        State state = new State(
                text(root.path("outcome")),
                root.path("event").textValue(),
                root.path("non_event").textValue(),
                root.path("status").textValue(),
                root.has("levels") ? list(root.path("levels"), EncodingJson::text) : List.of(),
                text(root.path("treatment")),
                text(root.path("treated")),
                text(root.path("control")),
                root.has("arms") ? list(root.path("arms"), EncodingJson::text) : List.of(),
                root.hasNonNull("exposure") ? source(root.path("exposure")) : null,
                root.hasNonNull("propensity") ? source(root.path("propensity")) : null,
                list(root.path("columns"), EncodingJson::source),
                list(root.path("index"), EncodingJson::covariate),
                list(root.path("main"), EncodingJson::covariate),
                root.has("groups") ? list(root.path("groups"), group -> group(group, root)) : List.of(),
                description(root),
                root.has("incomplete") ? incomplete(root.path("incomplete")) : null,
                root.has("gaps") ? list(root.path("gaps"), EncodingJson::covariate) : List.of(),
                root.has("redundant") ? list(root.path("redundant"), EncodingJson::redundant) : List.of(),
                StudyRoles.read(root));
        Stream.of(state.index(), state.main(), state.gaps(), state.study().strata())
                .flatMap(List::stream)
                .flatMap(covariate -> covariate.factors().stream())
                .forEach(factor -> require(state.sources().stream().anyMatch(source -> provides(source, factor))));
        IncompleteRows incomplete = state.incomplete();
        for (Source source : incomplete == null ? List.<Source>of() : state.sources()) {
            require(Objects.requireNonNull(incomplete)
                            .standIns()
                            .getOrDefault(source.name(), List.of())
                            .size()
                    == Math.max(1, source.levels().size()));
        }
        return new Encoding(
                state,
                root.has("repeats") ? list(root.path("repeats"), EncodingJson::repeats) : List.of(),
                root.has("findings") ? FindingsJson.read(root.path("findings")) : null);
    }

    private static GroupColumns group(JsonNode columns, JsonNode root) {
        GroupColumns group = new GroupColumns(list(columns, EncodingJson::source));
        boolean asWritten = root.has("groups_as_written")
                && list(root.path("groups_as_written"), EncodingJson::text).contains(group.name());
        return new GroupColumns(group.columns(), asWritten);
    }

    private static boolean provides(Source source, Factor factor) {
        return source.name().equals(factor.column())
                && (factor.level() == null
                        ? !source.categorical()
                        : source.categorical()
                                ? source.levels().contains(factor.level())
                                : factor.level().equals(IncompleteRows.LEVEL));
    }

    private static void writeSource(JsonGenerator json, @Nullable Source source) throws IOException {
        if (source == null) {
            json.writeNull();
            return;
        }
        json.writeStartObject();
        json.writeStringField("name", source.name());
        json.writeFieldName("levels");
        json.writeArray(
                source.levels().toArray(String[]::new), 0, source.levels().size());
        json.writeFieldName("missing");
        json.writeArray(
                source.missingCodes().toArray(String[]::new),
                0,
                source.missingCodes().size());
        if (source.byCode()) {
            json.writeBooleanField("by_code", true);
        }
        json.writeEndObject();
    }

    static void writeCovariates(JsonGenerator json, String field, List<Covariate> covariates) throws IOException {
        json.writeArrayFieldStart(field);
        for (Covariate covariate : covariates) {
            writeCovariate(json, covariate);
        }
        json.writeEndArray();
    }

    private static void writeCovariate(JsonGenerator json, Covariate covariate) throws IOException {
        json.writeStartArray();
        for (Factor factor : covariate.factors()) {
            json.writeStartObject();
            json.writeStringField("column", factor.column());
            if (factor.level() != null) {
                json.writeStringField("level", factor.level());
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static void writeRedundant(JsonGenerator json, List<RedundantCovariate> all) throws IOException {
        if (all.isEmpty()) {
            return;
        }
        json.writeArrayFieldStart("redundant");
        for (RedundantCovariate each : all) {
            json.writeStartObject();
            json.writeFieldName("covariate");
            writeCovariate(json, each.covariate());
            json.writeArrayFieldStart("columns");
            for (Source source : each.sources()) {
                writeSource(json, source);
            }
            json.writeEndArray();
            json.writeNumberField("intercept", each.relation().intercept());
            json.writeObjectFieldStart("slopes");
            for (Map.Entry<String, Double> slope : each.relation().slopes().entrySet()) {
                json.writeNumberField(slope.getKey(), slope.getValue());
            }
            json.writeEndObject();
            json.writeNumberField("sd", each.relation().sd());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static RedundantCovariate redundant(JsonNode node) {
        Covariate covariate = covariate(node.path("covariate"));
        Map<String, Double> slopes = new LinkedHashMap<>();
        node.path("slopes").properties().forEach(slope -> slopes.put(slope.getKey(), number(slope.getValue())));
        return new RedundantCovariate(
                covariate,
                list(node.path("columns"), EncodingJson::source),
                new Redundancy(covariate.name(), number(node.path("intercept")), slopes, number(node.path("sd"))));
    }

    /** Each field is left out when there is nothing to say, so that such a fit is saved as release 0.1.0 saved it. */
    private static void writeDescription(JsonGenerator json, Description description) throws IOException {
        if (!description.labels().isEmpty()) {
            writeTexts(json, "labels", description.labels());
        }
        Filter filter = description.filter();
        if (filter != null) {
            json.writeObjectFieldStart("filter");
            writeTexts(json, "where", filter.conditions());
            json.writeNumberField("rows_read", filter.rowsRead());
            json.writeNumberField("rows_kept", filter.rowsKept());
            if (!filter.comparisons().isEmpty()) {
                json.writeArrayFieldStart("comparisons");
                for (Encoding.Comparison comparison : filter.comparisons()) {
                    json.writeArray(
                            new String[] {comparison.column(), comparison.operator(), comparison.value()}, 0, 3);
                }
                json.writeEndArray();
            }
            json.writeEndObject();
        }
    }

    private static void writeIncomplete(JsonGenerator json, @Nullable IncompleteRows incomplete) throws IOException {
        if (incomplete == null) {
            return;
        }
        json.writeObjectFieldStart("incomplete");
        json.writeNumberField("rows", incomplete.rows());
        json.writeArrayFieldStart("columns");
        for (Map.Entry<String, List<Double>> column : incomplete.standIns().entrySet()) {
            json.writeStartObject();
            json.writeStringField("name", column.getKey());
            json.writeNumberField("gaps", incomplete.gaps().getOrDefault(column.getKey(), 0));
            json.writeArrayFieldStart("stand_ins");
            for (double value : column.getValue()) {
                json.writeNumber(value);
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private static IncompleteRows incomplete(JsonNode node) {
        Map<String, Integer> gaps = new LinkedHashMap<>();
        Map<String, List<Double>> standIns = new LinkedHashMap<>();
        for (JsonNode column : list(node.path("columns"), each -> each)) {
            gaps.put(text(column.path("name")), count(column.path("gaps")));
            standIns.put(text(column.path("name")), list(column.path("stand_ins"), EncodingJson::number));
        }
        gaps.values().removeIf(count -> count == 0);
        return new IncompleteRows(count(node.path("rows")), gaps, standIns);
    }

    private static void writeRepeats(JsonGenerator json, List<RepeatedRows> repeats) throws IOException {
        if (repeats.isEmpty()) {
            return;
        }
        json.writeArrayFieldStart("repeats");
        for (RepeatedRows found : repeats) {
            json.writeStartObject();
            json.writeStringField("identifier", found.identifier());
            json.writeNumberField("count", found.count());
            json.writeBooleanField("clusters", found.clusters());
            json.writeStringField("visit", found.visit());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private static RepeatedRows repeats(JsonNode node) {
        return new RepeatedRows(
                text(node.path("identifier")),
                count(node.path("count")),
                node.path("clusters").asBoolean(),
                text(node.path("visit")));
    }

    static int count(JsonNode node) {
        require(node.isIntegralNumber() && node.canConvertToInt());
        return node.intValue();
    }

    private static double number(JsonNode node) {
        require(node.isNumber());
        return node.doubleValue();
    }

    private static void writeGroups(JsonGenerator json, List<GroupColumns> groups) throws IOException {
        if (groups.isEmpty()) {
            return;
        }
        json.writeArrayFieldStart("groups");
        for (GroupColumns group : groups) {
            json.writeStartArray();
            for (Source source : group.columns()) {
                writeSource(json, source);
            }
            json.writeEndArray();
        }
        json.writeEndArray();
        String[] asWritten = groups.stream()
                .filter(GroupColumns::asWritten)
                .map(GroupColumns::name)
                .toArray(String[]::new);
        if (asWritten.length > 0) {
            json.writeFieldName("groups_as_written");
            json.writeArray(asWritten, 0, asWritten.length);
        }
    }

    private static void writeTexts(JsonGenerator json, String field, Map<String, String> texts) throws IOException {
        json.writeObjectFieldStart(field);
        for (Map.Entry<String, String> text : texts.entrySet()) {
            json.writeStringField(text.getKey(), text.getValue());
        }
        json.writeEndObject();
    }

    private static Description description(JsonNode root) {
        JsonNode filter = root.path("filter");

        return new Description(
                root.has("labels") ? texts(root.path("labels")) : Map.of(),
                filter.isMissingNode()
                        ? null
                        : new Filter(
                                texts(filter.path("where")),
                                count(filter.path("rows_read")),
                                count(filter.path("rows_kept")),
                                filter.has("comparisons")
                                        ? list(filter.path("comparisons"), EncodingJson::comparison)
                                        : List.of()));
    }

    private static Encoding.Comparison comparison(JsonNode parts) {
        return new Encoding.Comparison(text(parts.path(0)), text(parts.path(1)), text(parts.path(2)));
    }

    private static Map<String, String> texts(JsonNode node) {
        require(node.isObject());
        Map<String, String> texts = new LinkedHashMap<>();
        node.fieldNames().forEachRemaining(name -> texts.put(name, text(node.path(name))));
        return texts;
    }

    private static Source source(JsonNode node) {
        return new Source(
                text(node.path("name")),
                list(node.path("levels"), EncodingJson::text),
                list(node.path("missing"), EncodingJson::text),
                node.path("by_code").asBoolean());
    }

    static Covariate covariate(JsonNode node) {
        return new Covariate(list(
                node,
                factor -> new Factor(
                        text(factor.path("column")), factor.path("level").textValue())));
    }

    static <T> List<T> list(JsonNode node, Function<JsonNode, T> element) {
        require(node.isArray());
        return Stream.iterate(0, i -> i < node.size(), i -> i + 1)
                .map(node::path)
                .map(element)
                .toList();
    }

    static String text(JsonNode node) {
        require(node.isTextual());
        return node.textValue();
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new BadInputException("The column encoding is damaged: a field is absent or of the wrong kind.");
        }
    }
}

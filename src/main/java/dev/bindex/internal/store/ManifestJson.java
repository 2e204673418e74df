package dev.bindex.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.GapFacts;
import dev.bindex.internal.design.GroupFacts;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.design.NormalScores;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.design.StrataFacts;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.state.SamplerReport;
import dev.bindex.internal.text.Text;
import dev.bindex.model.Additive;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.table.Encoding;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The fields of {@code fit.json}. Their names are the folder's format, so they are spelled out here and not derived. */
final class ManifestJson {
    private ManifestJson() {}

    static ObjectNode write(Manifest manifest) {
        ObjectNode json = JsonFile.object()
                .put("bindex_version", manifest.version())
                .put("status", name(manifest.status()))
                .put("backend_changed", manifest.backendChanged());
        manifest.origin().arguments().forEach(json.putArray("arguments")::add);
        writeSettings(manifest.settings(), json.putObject("settings"));
        writeData(manifest.origin(), manifest.trial(), json.putObject("data"));
        json.set("encoding", JsonFile.parse(manifest.encoding().toJson()));
        writeScaling(manifest.scaling(), json.putObject("scaling"));
        put(json.putArray("prior_direction"), manifest.priorDirectionArray());
        manifest.layout().names().forEach(json.putArray("parameters")::add);
        ArrayNode chains = json.putArray("chains");
        manifest.chains().forEach(chain -> writeChain(chain, chains.addObject()));
        ChecksJson.write(manifest.checks(), json);
        return json;
    }

    static Manifest read(JsonNode json) {
        JsonNode data = json.required("data");
        return new Manifest(
                text(json, "bindex_version"),
                new Origin(text(data, "path"), text(data, "sha256"), texts(json, "arguments")),
                readTrial(data),
                Encoding.fromJson(new String(JsonFile.format(json.required("encoding")), StandardCharsets.UTF_8)),
                readScaling(json.required("scaling")),
                list(json, "prior_direction", JsonNode::asDouble),
                readSettings(json.required("settings")),
                list(json, "chains", ManifestJson::readChain),
                constant(Manifest.Status.class, json, "status"),
                json.required("backend_changed").asBoolean(),
                ChecksJson.read(json));
    }

    private static void writeSettings(FitSettings settings, ObjectNode json) {
        ModelSettings model = settings.model();
        json.put("family", name(model.family()))
                .put("method", name(model.method()))
                .put("basis", model.basis())
                .put("warmup", model.warmup())
                .put("draws", settings.length().draws())
                .put("thin", settings.thin())
                .put("seed", model.seed())
                .put("until_ess", settings.length().untilEss())
                .put("max_draws", settings.length().maxDraws())
                .put("proposal_concentration", model.proposalConcentration())
                .put("higher_is_better", settings.higherIsBetter())
                .put("threshold", settings.threshold());
        writePrior(model.prior(), json.putObject("prior"));
        OutcomeShapeJson.write(model.outcomeShape(), json);
        if (model.arms().size() > 2) {
            model.arms().forEach(json.putArray("arms")::add);
        }
        if (model.extensions().any()) {
            writeExtensions(model.extensions(), json.putObject("extensions"));
        }
    }

    private static void writeExtensions(Extensions extensions, ObjectNode json) {
        json.put("indices", extensions.indices())
                .put("prognostic_indices", extensions.prognosticIndices())
                .put("sparse", extensions.sparse())
                .put("variance_by_arm", extensions.varianceByArm());
        extensions.normalScores().forEach(json.putArray("normal_scores")::add);
        if (extensions.additive() != Additive.NONE) {
            json.put("additive", name(extensions.additive()));
        }
    }

    private static Extensions readExtensions(JsonNode json) {
        return new Extensions(
                json.required("indices").asInt(),
                json.required("prognostic_indices").asInt(),
                json.required("sparse").asBoolean(),
                json.required("variance_by_arm").asBoolean(),
                texts(json, "normal_scores"),
                json.has("additive") ? constant(Additive.class, json, "additive") : Additive.NONE);
    }

    private static FitSettings readSettings(JsonNode json) {
        ModelSettings model = new ModelSettings(
                constant(Family.class, json, "family"),
                constant(Method.class, json, "method"),
                json.required("basis").asInt(),
                json.required("warmup").asInt(),
                whole(json, "seed"),
                number(json, "proposal_concentration"),
                readPrior(json.required("prior")),
                true,
                json.has("extensions") ? readExtensions(json.get("extensions")) : Extensions.NONE,
                OutcomeShapeJson.read(json),
                json.has("arms") ? texts(json, "arms") : OutcomeFamily.TWO_ARMS);
        return new FitSettings(
                model,
                json.required("thin").asInt(),
                new RunLength(whole(json, "draws"), number(json, "until_ess"), whole(json, "max_draws")),
                json.required("higher_is_better").asBoolean(),
                number(json, "threshold"));
    }

    private static void writePrior(Prior prior, ObjectNode json) {
        prior.direction().forEach(json.putObject("direction")::put);
        json.put("direction_estimated", prior.directionEstimated()).put("concentration", prior.concentration());
        prior.mainNames().forEach(json.putArray("main_names")::add);
        put(json.putArray("main_mean"), prior.mainMean());
        ArrayNode covariance = json.putArray("main_covariance");
        Arrays.stream(prior.mainCovariance()).forEach(row -> put(covariance.addArray(), row));
    }

    private static Prior readPrior(JsonNode json) {
        Prior prior = Prior.defaults()
                .withMainEffects(
                        texts(json, "main_names"),
                        numbers(json.required("main_mean")),
                        list(json, "main_covariance", ManifestJson::numbers).toArray(double[][]::new));
        Map<String, Double> direction = map(json, "direction", JsonNode::asDouble);
        if (json.required("direction_estimated").asBoolean()) {
            return prior.withEstimatedDirection(number(json, "concentration"));
        }
        return direction.isEmpty() ? prior : prior.withDirection(direction, number(json, "concentration"));
    }

    private static void writeData(Origin origin, TrialFacts trial, ObjectNode json) {
        json.put("path", origin.path())
                .put("sha256", origin.sha256())
                .put("n", trial.rows())
                .put("n_dropped", trial.dropped());
        trial.droppedByColumn().forEach(json.putObject("dropped_by_column")::put);
        trial.notes().forEach(json.putArray("notes")::add);
        json.put("encoded_sha256", trial.fingerprint());
        trial.columns().forEach(json.putArray("encoded_columns")::add);
    }

    private static TrialFacts readTrial(JsonNode json) {
        return new TrialFacts(
                json.required("n").asInt(),
                text(json, "encoded_sha256"),
                texts(json, "encoded_columns"),
                json.required("n_dropped").asInt(),
                map(json, "dropped_by_column", JsonNode::asInt),
                texts(json, "notes"));
    }

    private static void writeScaling(Scaling scaling, ObjectNode json) {
        writeColumns(scaling.index(), json.putArray("index"));
        writeColumns(scaling.main(), json.putArray("main"));
        put(json.putArray("index_correlation"), scaling.indexCorrelation());
        json.put("outcome_centre", scaling.outcomeCentre())
                .put("outcome_scale", scaling.outcomeScale())
                .put("propensity", scaling.propensity())
                .put("propensity_varies", scaling.propensityVaries());
        if (scaling.contrasts() > 1) {
            scaling.shares().forEach(json.putArray("shares")::add);
        }
        for (GroupFacts groups : scaling.groups()) {
            ObjectNode written = json.withArrayProperty("groups")
                    .addObject()
                    .put("name", groups.name())
                    .put("count", groups.count())
                    .put("randomised_whole", groups.randomisedWhole());
            if (groups.ownEffects()) {
                ArrayNode drawn = written.putArray("drawn_effects");
                groups.drawn().forEach(group -> drawn.add(group + 1));
            }
        }
        scaling.gaps()
                .forEach(gap -> writeGap(gap, json.withArrayProperty("gaps").addObject()));
        StrataFacts strata = scaling.strata();
        if (strata != null) {
            ObjectNode written = json.putObject("strata").put("name", strata.name());
            strata.names().forEach(written.putArray("names")::add);
            ArrayNode shares = written.putArray("shares");
            strata.shares().forEach(stratum -> stratum.forEach(shares.addArray()::add));
        }
    }

    private static StrataFacts readStrata(JsonNode json) {
        return new StrataFacts(
                text(json, "name"),
                texts(json, "names"),
                list(
                        json,
                        "shares",
                        stratum -> Arrays.stream(numbers(stratum)).boxed().toList()));
    }

    private static void writeGap(GapFacts gap, ObjectNode json) {
        json.put("name", gap.name()).put("share", gap.share());
        gap.covariates().forEach(json.putArray("covariates")::add);
        ArrayNode slopes = json.putArray("slopes");
        gap.slopes()
                .forEach(slope -> slopes.addObject()
                        .put("covariate", slope.covariate() + 1)
                        .put("centre", slope.centre()));
    }

    private static GapFacts readGap(JsonNode json) {
        return new GapFacts(
                text(json, "name"),
                texts(json, "covariates"),
                number(json, "share"),
                list(
                        json,
                        "slopes",
                        slope -> new GapFacts.Slope(slope.required("covariate").asInt() - 1, number(slope, "centre"))));
    }

    private static Scaling readScaling(JsonNode json) {
        return new Scaling(
                list(json, "index", ManifestJson::readColumn),
                list(json, "main", ManifestJson::readColumn),
                numbers(json.required("index_correlation")),
                number(json, "outcome_centre"),
                number(json, "outcome_scale"),
                number(json, "propensity"),
                json.required("propensity_varies").asBoolean(),
                json.has("groups") ? list(json, "groups", ManifestJson::readGroups) : List.of(),
                json.has("gaps") ? list(json, "gaps", ManifestJson::readGap) : List.of(),
                json.has("shares") ? list(json, "shares", JsonNode::asDouble) : List.of(),
                json.has("strata") ? readStrata(json.get("strata")) : null);
    }

    private static GroupFacts readGroups(JsonNode json) {
        return new GroupFacts(
                text(json, "name"),
                json.required("count").asInt(),
                json.required("randomised_whole").asBoolean(),
                json.has("drawn_effects"),
                json.has("drawn_effects") ? list(json, "drawn_effects", group -> group.asInt() - 1) : List.of());
    }

    private static void writeColumns(List<ColumnScale> columns, ArrayNode json) {
        columns.forEach(column -> writeColumn(column, json.addObject()));
    }

    private static void writeColumn(ColumnScale column, ObjectNode json) {
        json.put("name", column.name())
                .put("centre", column.centre())
                .put("scale", column.scale())
                .put("min", column.min())
                .put("max", column.max());
        NormalScores scores = column.normalScores();
        if (scores != null) {
            ObjectNode table = json.putObject("normal_scores");
            put(table.putArray("quantiles"), scores.quantiles());
            put(table.putArray("scores"), scores.scores());
            table.put("centre", scores.centre()).put("scale", scores.scale());
        }
        column.knots().forEach(knot -> json.withArrayProperty("knots").add(knot));
    }

    private static ColumnScale readColumn(JsonNode json) {
        return new ColumnScale(
                text(json, "name"),
                number(json, "centre"),
                number(json, "scale"),
                number(json, "min"),
                number(json, "max"),
                json.has("normal_scores") ? readScores(json.get("normal_scores")) : null,
                json.has("knots") ? list(json, "knots", JsonNode::asDouble) : List.of());
    }

    private static NormalScores readScores(JsonNode json) {
        return new NormalScores(
                numbers(json.required("quantiles")),
                numbers(json.required("scores")),
                number(json, "centre"),
                number(json, "scale"));
    }

    private static void writeChain(ChainRecord chain, ObjectNode json) {
        json.put("chain", chain.chain() + 1)
                .put("draws", chain.draws())
                .put("crc32c", chain.checksum())
                .put("sweeps", chain.effort().sweeps())
                .put("metropolis_steps", chain.effort().directionSteps())
                .put("warmup_seconds", chain.effort().warmupSeconds())
                .put("sampling_seconds", chain.effort().samplingSeconds())
                .put("kernels", chain.kernels())
                .put("backend", chain.backend());
        if (chain.restartedAt() > 0) {
            json.put("restarted_at", chain.restartedAt());
        }
        SamplerReport sampler = chain.effort().sampler();
        if (sampler != null) {
            SamplerReportJson.write(sampler, json.putObject("sampler"));
        }
    }

    private static ChainRecord readChain(JsonNode json) {
        return new ChainRecord(
                json.required("chain").asInt() - 1,
                whole(json, "draws"),
                whole(json, "crc32c"),
                new ChainRecord.Effort(
                        whole(json, "sweeps"),
                        whole(json, "metropolis_steps"),
                        number(json, "warmup_seconds"),
                        number(json, "sampling_seconds"),
                        json.has("sampler") ? SamplerReportJson.read(json.get("sampler")) : null),
                text(json, "kernels"),
                text(json, "backend"),
                json.path("restarted_at").asLong());
    }

    static String name(Enum<?> constant) {
        return Text.name(constant);
    }

    private static <E extends Enum<E>> E constant(Class<E> type, JsonNode json, String field) {
        return Enum.valueOf(type, text(json, field).toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    private static void put(ArrayNode array, double[] values) {
        Arrays.stream(values).forEach(array::add);
    }

    private static String text(JsonNode json, String field) {
        return json.required(field).asText();
    }

    private static long whole(JsonNode json, String field) {
        return json.required(field).asLong();
    }

    private static double number(JsonNode json, String field) {
        return json.required(field).asDouble();
    }

    private static double[] numbers(JsonNode array) {
        // Not valueStream, which the Jackson of Spark 4.0 lacks.
        return IntStream.range(0, array.size())
                .mapToDouble(j -> array.path(j).asDouble())
                .toArray();
    }

    private static List<String> texts(JsonNode json, String field) {
        return list(json, field, JsonNode::asText);
    }

    static <T> List<T> list(JsonNode json, String field, Function<JsonNode, T> element) {
        List<T> list = new ArrayList<>();
        json.required(field).forEach(node -> list.add(element.apply(node)));
        return list;
    }

    private static <T> Map<String, T> map(JsonNode json, String field, Function<JsonNode, T> value) {
        Map<String, T> map = new LinkedHashMap<>();
        json.required(field).properties().forEach(entry -> map.put(entry.getKey(), value.apply(entry.getValue())));
        return map;
    }
}

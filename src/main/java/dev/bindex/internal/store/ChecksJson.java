package dev.bindex.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.internal.advice.AdviceJson;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.checks.SecondOpinion;
import dev.bindex.internal.posterior.checks.Verdict;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.model.Advice;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The {@code checks} of {@code fit.json}, which an unfinished fit and one from release 0.1.0 lack. */
final class ChecksJson {
    private ChecksJson() {}

    static void write(ModelChecks checks, ObjectNode manifest) {
        if (!checks.wereRun()) {
            return;
        }
        ObjectNode json = manifest.putObject("checks");
        ArrayNode results = json.put("effect_varies", checks.effectVaries())
                .put("sandwich_ratio", checks.sandwichRatio())
                .put("time_to_event", checks.timeToEvent())
                .putArray("results");
        for (Verdict verdict : checks.verdicts()) {
            ObjectNode result = results.addObject()
                    .put("name", verdict.name())
                    .put("harm", ManifestJson.name(verdict.harm()))
                    .put("fault", verdict.fault())
                    .put("message", verdict.advice().text());
            if (!verdict.passed()) {
                result.put("symptom", checks.symptoms().contains(verdict.name()));
                result.set("advice", AdviceJson.write(verdict.advice(), UnaryOperator.identity()));
            }
        }
        for (SecondOpinion opinion : checks.opinions()) {
            ObjectNode own = checks.opinions().size() == 1
                    ? json
                    : json.withArrayProperty("arms").addObject();
            write(opinion.difference(), "difference", own);
            write(opinion.designBased(), "design_based", own);
        }
    }

    private static SecondOpinion opinion(JsonNode json) {
        return new SecondOpinion(
                estimate(json.required("difference")),
                json.has("design_based") ? estimate(json.get("design_based")) : null,
                null);
    }

    private static void write(@Nullable DrawSpread estimate, String field, ObjectNode json) {
        if (estimate != null) {
            json.putObject(field)
                    .put("mean", estimate.mean())
                    .put("sd", estimate.sd())
                    .put("lower", estimate.lower())
                    .put("upper", estimate.upper());
        }
    }

    private static DrawSpread estimate(JsonNode json) {
        return new DrawSpread(
                json.required("mean").asDouble(),
                json.required("sd").asDouble(),
                json.required("lower").asDouble(),
                json.required("upper").asDouble());
    }

    static ModelChecks read(JsonNode manifest) {
        JsonNode checks = manifest.get("checks");
        if (checks == null) {
            return ModelChecks.NONE;
        }
        List<Verdict> verdicts = new ArrayList<>();
        List<String> symptoms = new ArrayList<>();
        for (JsonNode result : checks.required("results")) {
            if (result.path("symptom").asBoolean()) {
                symptoms.add(result.required("name").asText());
            }
            verdicts.add(new Verdict(
                    result.required("name").asText(),
                    Verdict.Harm.valueOf(result.required("harm").asText().toUpperCase(Locale.ROOT)),
                    result.required("fault").asText(),
                    result.has("advice")
                            ? AdviceJson.read(result.get("advice"))
                            : new Advice(result.required("message").asText(), "", ""),
                    ""));
        }
        return new ModelChecks(
                verdicts,
                checks.required("effect_varies").asBoolean(),
                checks.required("sandwich_ratio").asDouble(),
                checks.required("time_to_event").asBoolean(),
                checks.has("arms")
                        ? ManifestJson.list(checks, "arms", ChecksJson::opinion)
                        : checks.has("difference") ? List.of(opinion(checks)) : List.of(),
                symptoms,
                0);
    }
}

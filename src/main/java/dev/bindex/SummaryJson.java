package dev.bindex;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.bindex.internal.advice.AdviceJson;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.summary.RunFacts;
import dev.bindex.internal.state.MoveCounts;
import dev.bindex.internal.state.SamplerReport;
import dev.bindex.internal.text.Text;
import dev.bindex.model.Advice;
import dev.bindex.model.Disagreement;
import dev.bindex.table.Encoding;
import dev.bindex.table.IncompleteRows;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Writes a summary as JSON, with the streaming generator because an object mapper takes long to start. */
final class SummaryJson {
    private final JsonGenerator json;
    private final UnaryOperator<String> wording;

    private SummaryJson(JsonGenerator json, UnaryOperator<String> wording) {
        this.json = json;
        this.wording = wording;
    }

    static String write(Summary summary, FittedModel model, Encoding encoding, UnaryOperator<String> wording) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
            SummaryJson writer = new SummaryJson(json, wording);
            json.writeStartObject();
            writer.setting(summary, model, encoding);
            // The keys that speak of one effect are null, or absent, where there are several.
            Optional<ArmEffect> only =
                    summary.arms().size() == 2 ? summary.arms().get(1).effect() : Optional.empty();
            writer.effects(summary, only);
            writer.diagnostics(summary);
            writer.checks(summary);
            writer.extensions(model.settings().extensions());
            if (only.isPresent()) {
                writer.modifiers(only.get());
            }
            writer.data(encoding);
            json.writeNumberField(
                    "n_incomplete",
                    encoding.incomplete().map(IncompleteRows::rows).orElse(0));
            writer.outcome(summary, encoding, only);
            writer.groups(summary);
            writer.advice(summary);
            writer.secondOpinion(only);
            writer.losses(summary);
            writer.sampler(summary);
            writer.disagreement(summary.disagreement().orElse(null));
            json.writeStringField(
                    "additive", Text.name(model.settings().extensions().additive()));
            writer.arms(summary);
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    private void setting(Summary summary, FittedModel model, Encoding encoding) throws IOException {
        json.writeNumberField("n", summary.patients());
        json.writeNumberField("n_dropped", summary.dropped());
        json.writeStringField("family", Text.name(summary.family()));
        json.writeStringField("method", Text.name(summary.method()));
        json.writeStringField("outcome", encoding.outcome());
        json.writeStringField("event", encoding.event().orElse(null));
        json.writeStringField("treatment", encoding.treatment());
        json.writeStringField("treated", summary.arms().size() == 2 ? summary.treated() : null);
        json.writeStringField("control", summary.control());
        json.writeBooleanField("higher_is_better", model.higherIsBetter());
        number("threshold", model.threshold());
        json.writeStringField("kernels", summary.kernels());
        json.writeNumberField("chains", summary.chains());
        json.writeNumberField("total_draws", summary.draws());
        json.writeObjectFieldStart("seconds");
        number("warmup", summary.warmupSeconds());
        number("sampling", summary.samplingSeconds());
        json.writeEndObject();
    }

    private void effects(Summary summary, Optional<ArmEffect> only) throws IOException {
        estimate("average_effect", only.map(ArmEffect::averageEffect));
        estimate("effect_sd", only.map(ArmEffect::effectSpread));
        json.writeObjectFieldStart("share_recommended");
        number("treated", only.isEmpty() ? Double.NaN : summary.treatmentShare().orElse(Double.NaN));
        number("control", summary.controlShare().orElse(Double.NaN));
        json.writeEndObject();
        json.writeBooleanField("direction_determined", summary.directionDetermined());
        parameters("parameters", summary.parameters());
        parameters("beta_raw", summary.rawDirection());
    }

    private void diagnostics(Summary summary) throws IOException {
        parameters("monitored", summary.monitored());
        number("max_rhat", summary.maxRhat());
        number("min_ess_bulk", summary.minEss());
        json.writeBooleanField("converged", summary.converged());
        json.writeBooleanField("partial", summary.partial());
        number("dispersion", summary.dispersion().orElse(Double.NaN));
        sentences("warnings", summary.warnings());
        sentences("notes", summary.notes());
    }

    private void checks(Summary summary) throws IOException {
        json.writeBooleanField("effect_varies", summary.effectVaries());
        json.writeArrayFieldStart("checks");
        for (Check check : summary.checks()) {
            json.writeStartObject();
            json.writeStringField("name", check.name());
            json.writeBooleanField("passed", check.passed());
            json.writeStringField("message", wording.apply(check.message()));
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void advice(Summary summary) throws IOException {
        json.writeArrayFieldStart("advice");
        for (Advice advice : summary.advice()) {
            JsonParser tree = AdviceJson.write(advice, wording).traverse();
            tree.nextToken();
            json.copyCurrentStructure(tree);
        }
        json.writeEndArray();
    }

    private void extensions(Extensions extensions) throws IOException {
        json.writeNumberField("indices", extensions.indices());
        json.writeNumberField("prognostic_indices", extensions.prognosticIndices());
        json.writeBooleanField("sparse", extensions.sparse());
        json.writeBooleanField("variance_by_arm", extensions.varianceByArm());
        json.writeFieldName("normal_scores");
        json.writeArray(
                extensions.normalScores().toArray(String[]::new),
                0,
                extensions.normalScores().size());
    }

    /** Absent where they were not measured, since an empty list would say that nothing matters. */
    private void modifiers(ArmEffect effect) throws IOException {
        if (effect.leastInfluence().isEmpty()) {
            return;
        }
        number("least_influence", effect.leastInfluence().getAsDouble());
        json.writeArrayFieldStart("effect_modifiers");
        for (EffectModifier modifier : effect.effectModifiers()) {
            json.writeStartObject();
            json.writeStringField("name", modifier.name());
            number("probability", modifier.probability());
            estimate("influence", modifier.influence());
            json.writeArrayFieldStart("subgroups");
            for (EffectModifier.Subgroup group : modifier.subgroups()) {
                json.writeStartObject();
                json.writeStringField("label", group.label());
                json.writeNumberField("patients", group.patients());
                estimate("effect", group.effect());
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void data(Encoding encoding) throws IOException {
        texts("reference_levels", encoding.references());
        Encoding.Filter filter = encoding.filter().orElse(null);
        if (filter == null) {
            json.writeNullField("filter");
            return;
        }
        json.writeObjectFieldStart("filter");
        texts("where", filter.conditions());
        json.writeNumberField("rows_read", filter.rowsRead());
        json.writeNumberField("rows_kept", filter.rowsKept());
        if (!filter.comparisons().isEmpty()) {
            json.writeArrayFieldStart("comparisons");
            for (Encoding.Comparison comparison : filter.comparisons()) {
                json.writeStartObject();
                json.writeStringField("column", comparison.column());
                json.writeStringField("operator", comparison.operator());
                json.writeStringField("value", comparison.value());
                json.writeEndObject();
            }
            json.writeEndArray();
        }
        json.writeEndObject();
    }

    /** Each key is present only for the kind of outcome that has it. */
    private void outcome(Summary summary, Encoding encoding, Optional<ArmEffect> only) throws IOException {
        if (summary.horizon().isPresent()) {
            json.writeStringField("status", encoding.status().orElse(null));
            number("horizon", summary.horizon().getAsDouble());
        }
        if (!summary.levels().isEmpty()) {
            json.writeFieldName("levels");
            json.writeArray(
                    summary.levels().toArray(String[]::new), 0, summary.levels().size());
        }
        ArmOutcomes arms = only.flatMap(ArmEffect::armOutcomes).orElse(null);
        if (arms == null) {
            return;
        }
        estimate("mean_control", arms.control());
        estimate("mean_treated", arms.treated());
        estimate("difference", arms.difference());
        if (arms.rmstDifference().isPresent()) {
            estimate("rmst_difference", arms.rmstDifference().get());
        }
        if (arms.levelProbabilities().isPresent()) {
            numbers("p_control", arms.levelProbabilities().get().control());
            numbers("p_treated", arms.levelProbabilities().get().treated());
        }
    }

    private void secondOpinion(Optional<ArmEffect> only) throws IOException {
        if (only.flatMap(ArmEffect::armOutcomes).isEmpty()) {
            estimate("difference", only.flatMap(ArmEffect::difference));
        }
        estimate("design_based", only.flatMap(ArmEffect::designBased));
    }

    private void arms(Summary summary) throws IOException {
        json.writeArrayFieldStart("arms");
        for (ArmSummary arm : summary.arms()) {
            json.writeStartObject();
            json.writeStringField("name", arm.name());
            count("patients", arm.patients());
            count("n_dropped", arm.dropped());
            number("share_recommended", arm.shareRecommended().orElse(Double.NaN));
            number("p_best", arm.probabilityBest());
            boolean control = arm.effect().isEmpty();
            ArmEffect effect = arm.effect().orElse(summary.effects().get(0));
            if (!control) {
                estimate("average_effect", effect.averageEffect());
                estimate("effect_sd", effect.effectSpread());
                estimate("difference", effect.difference());
                estimate("design_based", effect.designBased());
                modifiers(effect);
            }
            if (effect.armOutcomes().isPresent()) {
                ownOutcome(effect.armOutcomes().get(), control);
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void ownOutcome(ArmOutcomes both, boolean control) throws IOException {
        estimate("mean", control ? both.control() : both.treated());
        if (!control && both.rmstDifference().isPresent()) {
            estimate("rmst_difference", both.rmstDifference().get());
        }
        LevelProbabilities levels = both.levelProbabilities().orElse(null);
        if (levels != null) {
            numbers("p", control ? levels.control() : levels.treated());
        }
    }

    private void count(String field, OptionalInt count) throws IOException {
        json.writeObjectField(field, count.isPresent() ? count.getAsInt() : null);
    }

    private void losses(Summary summary) throws IOException {
        if (summary.arms().size() > 2 || summary.droppedTreated().isEmpty()) {
            json.writeNullField("n_dropped_by_arm");
            return;
        }
        json.writeObjectFieldStart("n_dropped_by_arm");
        json.writeNumberField("treated", summary.droppedTreated().orElseThrow());
        json.writeNumberField("control", summary.droppedControl().orElseThrow());
        json.writeEndObject();
    }

    private void groups(Summary summary) throws IOException {
        json.writeArrayFieldStart("groups");
        for (GroupEffect groups : summary.groups()) {
            json.writeStartObject();
            json.writeStringField("name", groups.name());
            json.writeNumberField("count", groups.count());
            json.writeBooleanField("randomised_whole", groups.randomisedWhole());
            estimate("sd", groups.sd().estimate());
            estimate("effect_sd", groups.effectSd().map(Parameter::estimate));
            json.writeArrayFieldStart("effects");
            for (GroupEffect.Member member : groups.members()) {
                json.writeStartObject();
                json.writeStringField("name", member.label());
                json.writeNumberField("n", member.rows());
                for (int k = 0; k < member.effects().size(); k++) {
                    estimate(
                            member.effects().size() == 1
                                    ? "effect"
                                    : "effect[" + summary.arms().get(k + 1).name() + "]",
                            member.effects().get(k));
                }
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void sampler(Summary summary) throws IOException {
        json.writeArrayFieldStart("sampler");
        for (RunFacts.ChainSampler chain : summary.samplers()) {
            SamplerReport report = chain.report();
            json.writeStartObject();
            json.writeNumberField("chain", chain.chain() + 1);
            json.writeObjectField("scans_per_sweep", report == null ? null : report.scans());
            json.writeObjectField("numerical_failures", report == null ? null : report.failures());
            json.writeArrayFieldStart("moves");
            for (MoveCounts move : report == null ? List.<MoveCounts>of() : report.moves()) {
                json.writeStartObject();
                json.writeStringField("name", move.name());
                json.writeNumberField("proposed", move.proposed());
                json.writeNumberField("accepted", move.accepted());
                number("acceptance_rate", move.acceptanceRate());
                json.writeNumberField("numerical_failures", move.failed());
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void disagreement(@Nullable Disagreement found) throws IOException {
        if (found == null) {
            json.writeNullField("disagreement");
            return;
        }
        json.writeObjectFieldStart("disagreement");
        json.writeBooleanField("separate_modes", found.separateModes());
        json.writeBooleanField("about_average", found.aboutAverage());
        numbers("average_by_chain", found.averageByChain());
        json.writeNumberField("patients", found.patients());
        json.writeNumberField("disputed", found.disputed());
        json.writeFieldName("most_disputed");
        json.writeArray(
                found.mostDisputed().stream().mapToInt(Integer::intValue).toArray(),
                0,
                found.mostDisputed().size());
        boolean marked = !found.covariate().isEmpty();
        json.writeStringField("covariate", marked ? found.covariate() : null);
        json.writeObjectField("high_values", marked ? found.highValues() : null);
        json.writeNumberField("recommendations_differ", found.recommendationsDiffer());
        json.writeNumberField("recommendations_opposed", found.recommendationsOpposed());
        json.writeEndObject();
    }

    private void numbers(String field, List<Double> values) throws IOException {
        json.writeFieldName(field);
        json.writeArray(values.stream().mapToDouble(Double::doubleValue).toArray(), 0, values.size());
    }

    private void texts(String field, Map<String, String> texts) throws IOException {
        json.writeObjectFieldStart(field);
        for (Map.Entry<String, String> text : texts.entrySet()) {
            json.writeStringField(text.getKey(), text.getValue());
        }
        json.writeEndObject();
    }

    private void parameters(String field, List<Parameter> parameters) throws IOException {
        json.writeArrayFieldStart(field);
        for (Parameter parameter : parameters) {
            json.writeStartObject();
            json.writeStringField("name", parameter.name());
            figures(parameter.estimate());
            number("rhat", parameter.rhat());
            number("ess_bulk", parameter.essBulk());
            number("ess_tail", parameter.essTail());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void estimate(String field, Estimate estimate) throws IOException {
        json.writeObjectFieldStart(field);
        figures(estimate);
        json.writeEndObject();
    }

    private void estimate(String field, Optional<Estimate> estimate) throws IOException {
        if (estimate.isPresent()) {
            estimate(field, estimate.get());
        } else {
            json.writeNullField(field);
        }
    }

    private void figures(Estimate estimate) throws IOException {
        number("mean", estimate.mean());
        number("sd", estimate.sd());
        number("lower", estimate.lower());
        number("upper", estimate.upper());
    }

    private void sentences(String field, List<String> sentences) throws IOException {
        json.writeFieldName(field);
        json.writeArray(sentences.stream().map(wording).toArray(String[]::new), 0, sentences.size());
    }

    private void number(String field, double value) throws IOException {
        if (Double.isFinite(value)) {
            json.writeNumberField(field, value);
        } else {
            json.writeNullField(field);
        }
    }
}

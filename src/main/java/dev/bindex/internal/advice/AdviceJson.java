package dev.bindex.internal.advice;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.model.Advice;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Advice as a summary and a saved fit hold it. */
public final class AdviceJson {
    private AdviceJson() {}

    public static ObjectNode write(Advice advice, UnaryOperator<String> wording) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("cause", wording.apply(advice.cause()))
                .put("consequence", wording.apply(advice.consequence()))
                .put("remedy", wording.apply(advice.remedy()));
        ObjectNode settings = json.putObject("settings");
        advice.settings().forEach((name, values) -> values.forEach(settings.putArray(name)::add));
        return json;
    }

    public static Advice read(JsonNode json) {
        Map<String, List<String>> settings = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> setting : json.required("settings").properties()) {
            List<String> values = new ArrayList<>();
            setting.getValue().forEach(value -> values.add(value.asText()));
            settings.put(setting.getKey(), values);
        }
        return new Advice(
                json.required("cause").asText(),
                json.required("consequence").asText(),
                json.required("remedy").asText(),
                settings);
    }
}

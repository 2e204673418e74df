package dev.bindex.internal.host;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bindex.internal.text.Text;
import java.util.ArrayList;
import java.util.List;

/** A JSON document as parallel arrays of its nodes, each before its children. R then needs no parser. */
public final class FlatJson {
    private final List<JsonNode> nodes = new ArrayList<>();
    private final List<String> keys = new ArrayList<>();
    private final List<Integer> parents = new ArrayList<>();

    public FlatJson(String json) {
        add("", Arguments.parse(json), 0);
    }

    /** Each is object, array, string, number, boolean or null. */
    public String[] kinds() {
        return nodes.stream().map(node -> Text.name(node.getNodeType())).toArray(String[]::new);
    }

    public String[] keys() {
        return keys.toArray(String[]::new);
    }

    /** Positions from 1, and 0 for the root. */
    public int[] parents() {
        return parents.stream().mapToInt(Integer::intValue).toArray();
    }

    public String[] strings() {
        return nodes.stream().map(node -> node.isTextual() ? node.asText() : "").toArray(String[]::new);
    }

    /** True is 1. */
    public double[] numbers() {
        return nodes.stream()
                .mapToDouble(node -> node.isTextual() ? 0 : node.asDouble())
                .toArray();
    }

    private void add(String key, JsonNode node, int parent) {
        nodes.add(node);
        keys.add(key);
        parents.add(parent);
        int position = nodes.size();
        if (node.isArray()) {
            node.forEach(item -> add("", item, position));
        } else {
            node.properties().forEach(entry -> add(entry.getKey(), entry.getValue(), position));
        }
    }
}

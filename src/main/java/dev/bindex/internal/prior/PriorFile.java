package dev.bindex.internal.prior;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.bindex.internal.text.FileFaults;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the JSON file of {@code --prior}, whose form is in docs/commands.md. */
public final class PriorFile {
    private static final List<String> KEYS = List.of("direction", "concentration", "m0", "Q");

    private PriorFile() {}

    public static void apply(Path file, PriorEditor editor) {
        try (InputStream stream = Files.newInputStream(file)) {
            apply(
                    JsonMapper.builder()
                            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                            .build()
                            .readTree(stream),
                    editor);
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            String place = at == null ? "" : ", line " + at.getLineNr() + ", column " + at.getColumnNr();
            String fault = e.getOriginalMessage().split(":| \\(", 2)[0];
            throw new BadInputException(file + place + ": This is not valid JSON (" + fault + ").", e);
        } catch (IOException e) {
            throw new BadInputException("Cannot read " + file + ": " + FileFaults.reason(e) + ".", e);
        } catch (BadInputException e) {
            throw new BadInputException(file + ": " + e.getMessage(), e);
        }
    }

    /** The same for the content of such a file. */
    public static void apply(JsonNode root, PriorEditor editor) {
        for (Map.Entry<String, JsonNode> entry : entries(root, "The prior")) {
            if (!KEYS.contains(entry.getKey())) {
                throw new BadInputException(
                        "The key '" + entry.getKey() + "' is unknown. Use " + String.join(", ", KEYS) + ".");
            }
        }
        if (root.path("direction").asText().equalsIgnoreCase(PriorEditor.ESTIMATE)) {
            editor.estimatedDirection();
        } else if (root.has("direction")) {
            editor.direction(numbers(root.path("direction"), "direction"));
        }
        if (root.has("concentration")) {
            editor.concentration(number(root.path("concentration"), "concentration"));
        }
        if (root.has("m0") || root.has("Q")) {
            mainEffects(root, editor);
        }
    }

    private static void mainEffects(JsonNode root, PriorEditor editor) {
        if (!root.has("Q")) {
            throw new BadInputException("m0 needs Q, the prior variance of each of its main effects.");
        }
        List<String> names = new ArrayList<>();
        List<Map<String, Double>> rows = new ArrayList<>();
        for (Map.Entry<String, JsonNode> row : entries(root.path("Q"), "Q")) {
            String where = "Q." + row.getKey();
            names.add(editor.mainName(row.getKey()));
            rows.add(
                    row.getValue().isObject()
                            ? numbers(row.getValue(), where)
                            : Map.of(row.getKey(), number(row.getValue(), where)));
        }
        double[][] covariance = new double[names.size()][];
        Arrays.setAll(covariance, i -> inOrder(rows.get(i), names, editor));
        for (int i = 0; i < names.size(); i++) {
            for (int j = 0; j < names.size(); j++) {
                // A covariance may be given once, in either row.
                covariance[i][j] = covariance[i][j] == 0 ? covariance[j][i] : covariance[i][j];
            }
        }
        Map<String, Double> means = root.has("m0") ? numbers(root.path("m0"), "m0") : Map.of();
        editor.mainEffects(names, inOrder(means, names, editor), covariance);
    }

    private static double[] inOrder(Map<String, Double> values, List<String> names, PriorEditor editor) {
        double[] ordered = new double[names.size()];
        values.forEach((name, value) -> {
            int position = names.indexOf(editor.mainName(name));
            if (position < 0) {
                throw new BadInputException("Q gives no variance for '" + name + "'.");
            }
            ordered[position] = value;
        });
        return ordered;
    }

    private static Map<String, Double> numbers(JsonNode node, String where) {
        Map<String, Double> numbers = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : entries(node, where)) {
            numbers.put(entry.getKey(), number(entry.getValue(), where + "." + entry.getKey()));
        }
        return numbers;
    }

    private static Set<Map.Entry<String, JsonNode>> entries(JsonNode node, String where) {
        if (!node.isObject()) {
            throw new BadInputException(where + " must be a JSON object: {\"name\": value, ...}.");
        }
        return node.properties();
    }

    private static double number(JsonNode node, String where) {
        if (!node.isNumber()) {
            throw new BadInputException(where + " must be a number, without quotes.");
        }
        return node.doubleValue();
    }
}

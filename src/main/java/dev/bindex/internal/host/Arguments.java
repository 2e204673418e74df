package dev.bindex.internal.host;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.text.JsonTrees;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The named arguments of one call, which arrive as a JSON object. Null leaves a default. */
final class Arguments {
    // R has no JSON writer, so its package writes the least that will do.
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private final Map<String, Argument> given = new HashMap<>();

    Arguments(String json, Collection<String> known) {
        for (Map.Entry<String, JsonNode> entry : parse(json).properties()) {
            String name = entry.getKey();
            if (entry.getValue().isNull()) {
                continue;
            }
            if (!known.contains(name)) {
                throw new BadInputException("There is no argument `" + name + "` here. "
                        + Names.suggest(name, known.stream().sorted().toList()));
            }
            given.put(name, new Argument(name, entry.getValue()));
        }
    }

    static JsonNode parse(String json) {
        try (JsonParser parser = JSON.createParser(json)) {
            return JsonTrees.read(parser);
        } catch (JsonProcessingException e) {
            throw new BadInputException("The arguments cannot be read: " + e.getOriginalMessage() + ".", e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Optional<Argument> get(String name) {
        return Optional.ofNullable(given.get(name));
    }

    Argument require(String name) {
        return get(name).orElseThrow(() -> new BadInputException("`" + name + "` is missing."));
    }

    boolean has(String name) {
        return given.containsKey(name);
    }

    boolean isOn(String name) {
        return get(name).map(Argument::isOn).orElse(false);
    }

    List<String> texts(String name) {
        return get(name).map(argument -> List.of(argument.texts())).orElse(List.of());
    }

    /** The target after the setter of each argument that was given, in the setters' order. */
    <T> T applyTo(T target, List<Setter<T>> setters) {
        T result = target;
        for (Setter<T> setter : setters) {
            Argument argument = given.get(setter.name());
            result = argument == null ? result : setter.action().apply(result, argument);
        }
        return result;
    }
}

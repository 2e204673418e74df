package dev.bindex.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A script written for any release finds its commands, flags, CSV columns and JSON keys where they were. */
class ReleasedSurfaceTest {
    private static final String RESOURCES = "src/test/resources/";

    static Stream<Arguments> commandLines() throws IOException {
        return Stream.concat(commandLines("0.1.0", "fit-v1"), commandLines("0.2.0", "fit-v2"));
    }

    private static Stream<Arguments> commandLines(String release, String fits) throws IOException {
        return Stream.of(Files.readString(Path.of(RESOURCES + "released-" + release + ".txt"))
                        .split("\\R\\$ ", -1))
                .skip(1)
                .map(entry -> entry.strip().lines().toList())
                .map(lines -> Arguments.of(
                        release, lines.get(0).replace("FILES", RESOURCES + fits), lines.subList(1, lines.size())));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("commandLines")
    void itStillHasWhatItHad(String release, String commandLine, List<String> released, @TempDir Path folder)
            throws IOException {
        Object[] words = Stream.of(commandLine.split(" ", -1))
                .map(word -> word.equals("OUT") ? folder : word)
                .toArray();
        String printed = SmallTrial.succeed(words).out();
        boolean saved = commandLine.endsWith("OUT");
        String output = saved ? Files.readString(folder.resolve("fit.json")) : printed;

        assertThat(released).isNotEmpty();
        for (String line : released) {
            String part = line.substring(0, line.indexOf(": "));
            String[] old = line.substring(part.length() + 2).split(" ", -1);
            // Help groups its flags by topic, and fit.json ends in its checksum, so there the new may come between.
            if (saved || commandLine.endsWith("--help")) {
                assertThat(names(part, output)).as("%s of %s", part, release).containsSubsequence(old);
            } else {
                assertThat(names(part, output)).as("%s of %s", part, release).startsWith(old);
            }
        }
    }

    private static List<String> names(String part, String output) throws IOException {
        return switch (part) {
            case "commands" -> matches("(?m)^  ([a-z]+)  ", output);
            case "flags" -> matches("(?m)^(?:  -\\w, | {6})(--[\\w-]+=?)", output);
            case "columns" -> List.of(output.lines().findFirst().orElseThrow().split(",", -1));
            default -> keys(new ObjectMapper().readTree(output).at(part.equals("/") ? "" : part));
        };
    }

    private static List<String> matches(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    private static List<String> keys(JsonNode object) {
        return object.propertyStream()
                .map(field -> field.getKey()
                        + (field.getValue().isObject() ? "{}" : field.getValue().isArray() ? "[]" : ""))
                .toList();
    }
}

package dev.bindex.internal.store;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.internal.text.JsonTrees;
import dev.bindex.model.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.zip.CRC32C;

/** A JSON document with a format version and a checksum. No ObjectMapper is used, since one is slow to start. */
final class JsonFile {
    private static final String VERSION = "format_version";
    private static final String CHECKSUM = "checksum";
    /** A sampler's state is one string, which grows with the number of groups. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private JsonFile() {}

    static ObjectNode object() {
        return NODES.objectNode();
    }

    static byte[] seal(ObjectNode content, int formatVersion) {
        ObjectNode document = object().put(VERSION, formatVersion);
        document.setAll(content);
        return format(document.put(CHECKSUM, checksum(document)));
    }

    /**
     * Reads what {@link #seal} made.
     *
     * @throws DamagedFileException if it is anything else
     * @throws BadInputException if a newer release made it
     */
    static JsonNode read(Path path) {
        JsonNode document;
        try (JsonParser parser = FACTORY.createParser(Files.readAllBytes(path))) {
            document = JsonTrees.read(parser);
        } catch (JsonProcessingException | CharConversionException e) {
            throw new DamagedFileException(path + " is cut off or corrupted: it is not valid JSON.");
        } catch (IOException e) {
            throw Faults.cannotRead(path, e);
        }
        int version = document.path(VERSION).asInt();
        if (version > FormatVersion.NEWEST) {
            throw new BadInputException(path + " has format version " + version + ", from a newer release; this one"
                    + " reads versions up to " + FormatVersion.NEWEST + ". Upgrade bindex to use this fit.");
        }
        if (document instanceof ObjectNode fields && fields.has(CHECKSUM)) {
            if (fields.remove(CHECKSUM).asLong() == checksum(fields)) {
                return fields;
            }
        }
        throw new DamagedFileException(path + " is corrupted or was edited: its checksum does not match.");
    }

    static JsonNode parse(String json) {
        try (JsonParser parser = FACTORY.createParser(json)) {
            return JsonTrees.read(parser);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static byte[] format(JsonNode node) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator out = FACTORY.createGenerator(bytes)) {
            out.setPrettyPrinter(new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n")));
            write(node, out);
            out.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void write(JsonNode node, JsonGenerator out) throws IOException {
        if (node.isObject()) {
            out.writeStartObject();
            for (Map.Entry<String, JsonNode> field : node.properties()) {
                out.writeFieldName(field.getKey());
                write(field.getValue(), out);
            }
            out.writeEndObject();
        } else if (node.isArray()) {
            out.writeStartArray();
            for (JsonNode element : node) {
                write(element, out);
            }
            out.writeEndArray();
        } else if (node.isTextual()) {
            out.writeString(node.asText());
        } else {
            out.writeRawValue(node.asText());
        }
    }

    /** Covers the names and values, not their text: line endings and the way a JDK prints a double do not matter. */
    private static long checksum(JsonNode document) {
        CRC32C checksum = new CRC32C();
        digest(document, checksum);
        return checksum.getValue();
    }

    private static void digest(JsonNode node, CRC32C checksum) {
        if (node.isNumber()) {
            checksum.update(ByteBuffer.allocate(Double.BYTES + Long.BYTES)
                    .putDouble(node.asDouble())
                    .putLong(node.asLong())
                    .array());
        } else if (node.isValueNode()) {
            checksum.update(node.asText().getBytes(StandardCharsets.UTF_8));
        }
        node.fieldNames().forEachRemaining(name -> checksum.update(name.getBytes(StandardCharsets.UTF_8)));
        node.forEach(child -> digest(child, checksum));
        checksum.update(0);
    }
}

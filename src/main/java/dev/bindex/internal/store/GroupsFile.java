package dev.bindex.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;

/** The groups' labels, in the order of their numbers. They may identify patients, so they are kept out of the manifest. */
final class GroupsFile {
    private static final String FINGERPRINT = "encoded_sha256";
    private static final String LABELS = "labels";

    private GroupsFile() {}

    static List<List<String>> labelsOf(Trial trial) {
        return trial.groups().stream()
                .map(groups -> IntStream.range(0, groups.count())
                        .mapToObj(groups::label)
                        .toList())
                .toList();
    }

    static void write(List<List<String>> labels, Manifest manifest, OutputStream out) throws IOException {
        ObjectNode json = JsonFile.object().put(FINGERPRINT, manifest.trial().fingerprint());
        ArrayNode groupings = json.putArray(LABELS);
        labels.forEach(grouping -> grouping.forEach(groupings.addArray()::add));
        out.write(JsonFile.seal(json, manifest.formatVersion()));
    }

    /** One list for each grouping; none if the file was deleted, or is another user's. */
    static List<List<String>> read(FolderFiles files, Manifest manifest) {
        if (manifest.scaling().groups().isEmpty() || !Files.isReadable(files.groups())) {
            return List.of();
        }
        try {
            JsonNode json = JsonFile.read(files.groups());
            if (!json.path(FINGERPRINT).asText().equals(manifest.trial().fingerprint())) {
                throw new DamagedFileException(files.groups() + " is another fit's.");
            }
            List<List<String>> labels = new ArrayList<>();
            for (JsonNode grouping : json.path(LABELS)) {
                labels.add(StreamSupport.stream(grouping.spliterator(), false)
                        .map(JsonNode::asText)
                        .toList());
            }
            return List.copyOf(labels);
        } catch (DamagedFileException e) {
            throw new BadInputException(
                    e.problem() + " Restore it from a copy, or delete it: predictions then take every group as new.",
                    e);
        }
    }
}

package dev.bindex.internal.store;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The contents of {@code bindex.checkpoint}: a copy of the manifest, and each chain's sampler state. */
record Checkpoint(Manifest manifest, List<ChainMark> marks) {
    private static final String STATES = "sampler_states";

    Checkpoint {
        manifest = manifest.withChains(marks.stream().map(ChainMark::record).toList());
    }

    /** The folder's sound checkpoints, newest first. What is wrong with the others goes to {@code damage}. */
    static List<Checkpoint> readAll(FolderFiles files, Consumer<String> damage) {
        List<Checkpoint> sound = new ArrayList<>();
        for (Path path : List.of(files.checkpoint(), files.previousCheckpoint())) {
            try {
                sound.add(read(JsonFile.read(path)));
            } catch (DamagedFileException e) {
                damage.accept(e.problem());
            } catch (UncheckedIOException e) {
                // It is absent, or a running fit is just replacing it.
                if (!(e.getCause() instanceof NoSuchFileException)) {
                    damage.accept(String.valueOf(e.getMessage()));
                }
            }
        }
        return sound;
    }

    /** The marks of this chain, newest first, that do not run ahead of the record. */
    static List<ChainMark> marksUpTo(List<Checkpoint> checkpoints, Manifest fit, ChainRecord record) {
        return checkpoints.stream()
                .flatMap(checkpoint -> checkpoint.marks.stream()
                        .filter(mark -> mark.record().chain() == record.chain()
                                && mark.record().draws() <= record.draws()
                                && Merging.difference(fit, checkpoint.manifest).isEmpty()))
                .toList();
    }

    /** The record, with the newest state from which its chain can go on. */
    static ChainMark markOf(List<Checkpoint> checkpoints, Manifest fit, ChainRecord record) {
        return new ChainMark(
                record,
                marksUpTo(checkpoints, fit, record).stream()
                        .filter(mark -> mark.record().restartedAt() == record.restartedAt())
                        .map(ChainMark::state)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null));
    }

    /** Stages {@code fit.json} and the checkpoint, without touching those in place. */
    void stage(FolderFiles files, Staging staging) {
        ObjectNode json = ManifestJson.write(manifest);
        int formatVersion = manifest.formatVersion();
        staging.write(files.manifest(), out -> out.write(JsonFile.seal(json, formatVersion)));
        ArrayNode states = json.putArray(STATES);
        for (ChainMark mark : marks) {
            SamplerState state = mark.state();
            if (state == null) {
                states.addNull();
            } else {
                states.addObject()
                        .put("version", state.version())
                        .put("base64", Base64.getEncoder().encodeToString(state.bytes()));
            }
        }
        Staging.FileBody content = out -> out.write(JsonFile.seal(json, formatVersion));
        if (manifest.scaling().groups().isEmpty()) {
            staging.write(files.checkpoint(), content);
        } else {
            // The states hold the groups' intercepts.
            staging.writeOwnerOnly(files.checkpoint(), content);
        }
    }

    /** Replaces the manifest, then the checkpoint, so that a state on disk is never ahead of the draws. */
    void commit(FolderFiles files) {
        try (Staging staging = new Staging(files)) {
            stage(files, staging);
            if (InterceptsFile.stage(manifest, marks, files, staging)) {
                staging.install(files.intercepts());
            }
            staging.install(files.manifest());
            if (Files.exists(files.checkpoint())) {
                Staging.rename(files.checkpoint(), files.previousCheckpoint());
            }
            staging.install(files.checkpoint());
        }
    }

    private static Checkpoint read(JsonNode json) {
        Manifest manifest = ManifestJson.read(json);
        List<ChainMark> marks = new ArrayList<>();
        for (ChainRecord record : manifest.chains()) {
            marks.add(new ChainMark(record, readState(json.path(STATES).path(marks.size()))));
        }
        return new Checkpoint(manifest, marks);
    }

    private static @Nullable SamplerState readState(JsonNode json) {
        return json.isObject()
                ? new SamplerState(
                        json.path("version").asInt(),
                        Base64.getDecoder().decode(json.path("base64").asText()))
                : null;
    }
}

package dev.bindex.internal.store;

import static dev.bindex.Fits.DRAWS;
import static dev.bindex.Fits.MODEL;
import static dev.bindex.Fits.TRIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedFolderTest {
    private static final int EARLIER_DRAWS = DRAWS - 20;

    @TempDir
    static Path sound;

    @TempDir
    static Path extended;

    @TempDir
    Path folder;

    /** The newest checkpoint is at the fit's end, and the one before it at {@link #EARLIER_DRAWS}. */
    @BeforeAll
    static void fit() {
        MODEL.draws(EARLIER_DRAWS).fit(TRIAL, sound);
        Bindex.resume(sound).checkpointSeconds(1000).draws(DRAWS).run();
        MODEL.draws(DRAWS + 10).fit(TRIAL, extended);
    }

    @BeforeEach
    void copyFit() throws IOException {
        Fits.copy(sound, folder, "*");
    }

    @ParameterizedTest
    @CsvSource({
        "chain-2.npy, cut end,   is cut off,        Its first 100 draws are sound",
        "chain-2.npy, cut half,  is cut off,        put aside as bindex.damaged.chain-2.npy",
        "chain-2.npy, empty,     is cut off,        runs again from its start",
        "chain-2.npy, flip,      checksum,          put aside",
        "chain-1.npy, header,    corrupted header,  Its first 120 draws are sound",
        "chain-1.npy, delete,    is missing,        runs again from its start",
        "fit.json,    cut half,  cut off,           rebuilt from the last checkpoint",
        "fit.json,    empty,     cut off,           rebuilt from the last checkpoint",
        "fit.json,    edit,      checksum,          rebuilt from the last checkpoint",
        "fit.json,    delete,    is missing,        rebuilt from the last checkpoint"
    })
    void aDamagedFileIsNamedAndResumeRebuildsIt(String name, String damage, String problem, String repair)
            throws IOException {
        damage(name, damage);
        assertThatThrownBy(() -> Fit.open(folder))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(name, problem, "Bindex.resume");

        assertThat(Fits.notices(Bindex.resume(folder))).contains(name, problem, repair);
        Fits.assertSameChains(folder, sound);
        assertThat(Fit.open(folder).isComplete()).isTrue();
    }

    @Test
    void aChainThatIsPutAsideKeepsItsBytes() throws IOException {
        byte[] damaged = Files.readAllBytes(damage("chain-1.npy", "flip"));
        Bindex.resume(folder).run();
        assertThat(folder.resolve("bindex.damaged.chain-1.npy")).hasBinaryContent(damaged);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit.json", "chain-1.npy"})
    void noFlippedBitIsMisread(String name) throws IOException {
        Path file = folder.resolve(name);
        byte[] original = Files.readAllBytes(file);
        byte[] manifest =
                JsonFile.seal(ManifestJson.write(FitFolder.read(folder).manifest()), 1);
        Random random = new Random(5);
        for (int flip = 0; flip < 300; flip++) {
            byte[] bytes = original.clone();
            int place = flip < Npy.HEADER_BYTES ? flip : random.nextInt(bytes.length);
            bytes[place] = (byte) (bytes[place] ^ (1 << random.nextInt(8)));
            Files.write(file, bytes);
            Throwable thrown = catchThrowable(() -> FitFolder.read(folder));
            if (thrown == null && name.equals("fit.json")) {
                // Such as a number's 17th digit, which can leave the double as it was.
                assertThat(JsonFile.seal(
                                ManifestJson.write(FitFolder.read(folder).manifest()), 1))
                        .isEqualTo(manifest);
            } else {
                assertThat(thrown).as("byte %d", place).isInstanceOf(BadInputException.class);
            }
        }
    }

    @Test
    void windowsLineEndingsAndATornLastRowAreHarmless() throws IOException {
        Path manifest = folder.resolve("fit.json");
        Files.writeString(manifest, Files.readString(manifest).replace("\n", "\r\n"));
        Files.write(folder.resolve("chain-1.npy"), new byte[9_001], StandardOpenOption.APPEND);
        assertThat(Fits.draws(Fit.open(folder))).isEqualTo(Fits.draws(Fit.open(sound)));
        assertThat(extend()).isEmpty();
    }

    @Test
    void aDamagedCheckpointFallsBackOnThePreviousOne() throws IOException {
        damage("bindex.checkpoint", "flip");
        assertThat(Fit.open(folder).drawCount(0)).isEqualTo(DRAWS);
        assertThat(extend()).contains("bindex.checkpoint is").doesNotContain("from its start");
    }

    @Test
    void withBothCheckpointsDamagedTheChainsReplay() throws IOException {
        damage("bindex.checkpoint", "cut half");
        damage("bindex.checkpoint.old", "empty");
        assertThat(extend()).contains("Chain 1 has no checkpoint", "120 draws are kept");
    }

    @Test
    void anotherFitsCheckpointIsNotUsed(@TempDir Path other) throws IOException {
        MODEL.seed(8).fit(TRIAL, other);
        Files.write(folder.resolve("bindex.checkpoint"), Files.readAllBytes(other.resolve("bindex.checkpoint")));
        extend();
    }

    @Test
    void aSamplerStateThatCannotBeReadLeavesTheFitWhole() throws IOException {
        Path checkpoint = folder.resolve("bindex.checkpoint");
        ObjectNode json = (ObjectNode) JsonFile.read(checkpoint);
        json.get("sampler_states")
                .forEach(state -> ((ObjectNode) state).put("version", -1).put("base64", "AAAA"));
        Files.write(checkpoint, JsonFile.seal(json, 1));

        assertThat(Fit.open(folder).summary().toJson())
                .isEqualTo(Fit.open(sound).summary().toJson());
        assertThat(extend()).contains("no checkpoint that can be used", "120 draws are kept");
    }

    @Test
    void aNewerFormatIsRefusedAndLeftAlone() throws IOException {
        Path manifest = folder.resolve("fit.json");
        Files.writeString(
                manifest, Files.readString(manifest).replace("\"format_version\" : 1", "\"format_version\" : 4"));
        Map<String, String> before = Fits.hashes(folder, "*");
        assertThatThrownBy(() -> Fit.open(folder)).hasMessageContaining("format version 4, from a newer release");
        assertThatThrownBy(Bindex.resume(folder)::run).hasMessageContaining("Upgrade bindex");
        assertThat(Fits.hashes(folder, "*")).isEqualTo(before);
    }

    @Test
    void damagedPatientsStopOnlyWhatNeedsThem() throws IOException {
        damage("bindex.patients", "flip");
        Fit fit = Fit.open(folder);
        assertThat(fit.predictor().benefit(1, 0, 0).tbi())
                .isEqualTo(Fit.open(sound).predictor().benefit(1, 0, 0).tbi());
        assertThatThrownBy(fit::summary).hasMessageContainingAll("bindex.patients", "checksum");
        assertThatThrownBy(this::extend).hasMessageContainingAll("bindex.patients", "checksum");
        Fits.assertSameChains(folder, sound);
    }

    @Test
    void whatIsNoFitIsToldSoAndLeftAlone(@TempDir Path empty) {
        assertThatThrownBy(() -> Fit.open(empty.resolve("absent"))).hasMessageContaining("does not exist");
        assertThatThrownBy(() -> Fit.open(folder.resolve("fit.json"))).hasMessageContaining("is a file");
        assertThatThrownBy(Bindex.resume(empty)::run).hasMessageContaining("holds no fit");
        assertThat(empty).isEmptyDirectory();
    }

    /** Extends the fit, checks that it then equals an unbroken run, and returns what the user was told. */
    private String extend() {
        String notices = Fits.notices(Bindex.resume(folder).draws(DRAWS + 10));
        Fits.assertSameChains(folder, extended);
        return notices;
    }

    private Path damage(String name, String kind) throws IOException {
        Path file = folder.resolve(name);
        byte[] bytes = Files.readAllBytes(file);
        switch (kind) {
            case "cut end" -> Files.write(file, Arrays.copyOf(bytes, bytes.length - 1));
            case "cut half" -> Files.write(file, Arrays.copyOf(bytes, bytes.length / 2));
            case "empty" -> Files.write(file, new byte[0]);
            case "flip", "header" -> {
                int place = kind.equals("flip") ? bytes.length / 2 : 20;
                bytes[place] = (byte) ~bytes[place];
                Files.write(file, bytes);
            }
            case "edit" -> Files.writeString(file, Files.readString(file).replace("\"seed\" : 7", "\"seed\" : 8"));
            case "delete" -> Files.delete(file);
            default -> throw new IllegalArgumentException(kind);
        }
        return file;
    }
}

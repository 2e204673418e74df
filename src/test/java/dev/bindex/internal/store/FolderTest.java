package dev.bindex.internal.store;

import static dev.bindex.Fits.MODEL;
import static dev.bindex.Fits.TRIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.Model;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderTest {
    @TempDir
    Path folder;

    @Test
    void anOldFitSurvivesARefusalAndBadInput() {
        MODEL.fit(TRIAL, folder);
        Map<String, String> before = Fits.hashes(folder, "*");
        assertThatThrownBy(() -> MODEL.seed(8).fit(TRIAL, folder))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("already holds a fit", "Model.replace");
        assertThatThrownBy(() -> MODEL.replace(true).fit(Fits.trial(Family.GAUSSIAN, 1), folder))
                .isInstanceOf(BadInputException.class);
        assertThat(Fits.hashes(folder, "*")).isEqualTo(before);
    }

    @Test
    void replacingRemovesTheOldFitsFilesAndNoOthers() throws IOException {
        MODEL.chains(3).fit(TRIAL, folder);
        for (String name : List.of("notes.txt", "report.html", "chain-9.npy")) {
            Files.writeString(folder.resolve(name), "mine");
        }
        MODEL.chains(1).replace(true).fit(TRIAL, folder);
        assertThat(Fits.hashes(folder, "*"))
                .containsKeys("notes.txt", "report.html", "chain-9.npy", "chain-1.npy")
                .doesNotContainKeys("chain-2.npy", "chain-3.npy");
        assertThat(Fit.open(folder).chains()).containsExactly(0);
    }

    @Test
    void aFitWithADamagedManifestCanStillBeReplaced() throws IOException {
        MODEL.fit(TRIAL, folder);
        Files.writeString(folder.resolve("fit.json"), "{");
        MODEL.seed(8).replace(true).fit(TRIAL, folder);
        assertThat(Fit.open(folder).model().seed()).isEqualTo(8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit.json", "chain-2.npy"})
    void somebodyElsesFileOfTheSameNameIsNeverReplaced(String name) throws IOException {
        Path mine = Files.writeString(folder.resolve(name), "{\"mine\": 1}");
        assertThatThrownBy(() -> MODEL.replace(true).fit(TRIAL, folder))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(name + " is in the way");
        assertThatThrownBy(() -> MODEL.replace(true).fit(TRIAL, mine)).hasMessageContaining("is a file");
        assertThat(mine).hasContent("{\"mine\": 1}");
        assertThat(Fits.hashes(folder, "*")).containsOnlyKeys(name);
    }

    @Test
    void onlyTheOwnerCanReadThePatients() throws IOException {
        assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"), "no POSIX permissions");
        MODEL.fit(TRIAL, folder);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("bindex.patients"))))
                .isEqualTo("rw-------");
    }

    @Test
    @Timeout(120)
    void aRunningFitCanBeOpenedAtAnyMomentAndShowsTheStartOfItsChains() {
        List<StoredFit> seen = new ArrayList<>();
        Model watched = MODEL.draws(1_000_000_000)
                .threads(2)
                .checkpointSeconds(0.001)
                .progress(progress -> {
                    StoredFit now = FitFolder.read(folder);
                    if (now.length(1)
                            > (seen.isEmpty() ? 0 : seen.get(seen.size() - 1).length(1))) {
                        seen.add(now);
                    }
                    if (seen.size() == 20) {
                        throw new CancellationException();
                    }
                });
        assertThatThrownBy(() -> watched.fit(TRIAL, folder)).isInstanceOf(CancellationException.class);

        double[] all = values(FitFolder.read(folder));
        for (StoredFit earlier : seen) {
            double[] start = values(earlier);
            assertThat(start).isEqualTo(Arrays.copyOf(all, start.length));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 370, 1000})
    void stridedReadsFromDiskAndMemoryGiveTheSameRows(int stride) {
        int width = 23;
        ChainFile file = new ChainFile(folder.resolve("chain.npy"), width);
        MemoryChain memory = new MemoryChain(width);
        memory.reserve(2500);
        try (ChainAppender appender = new ChainAppender(file, 0, new CRC32C())) {
            for (int row = 0; row < 2500; row++) {
                int first = row * width;
                double[] draw = new double[width];
                Arrays.setAll(draw, j -> first + j);
                appender.append(draw);
                memory.append(draw);
            }
            appender.flush();
        }
        int count = (2499 - 3) / stride + 1;
        double[] expected = new double[count * width];
        Arrays.setAll(expected, i -> (3 + i / width * stride) * width + i % width);
        for (ChainDraws draws : List.of(memory, file.open(2500))) {
            double[] read = new double[expected.length];
            draws.read(3, count, stride, read);
            assertThat(read).isEqualTo(expected);
        }
    }

    @Test
    void aFailedResumeFreesTheFolder() {
        MODEL.fit(TRIAL, folder);
        assertThatThrownBy(Bindex.resume(folder).draws(1)::run).isInstanceOf(BadInputException.class);
        assertThat(Bindex.resume(folder).draws(130).run().drawCount(0)).isEqualTo(130);
    }

    private static double[] values(StoredFit fit) {
        double[] values = new double[(int) fit.length(1) * fit.layout().size()];
        fit.read(1, 0, (int) fit.length(1), 1, values);
        return values;
    }
}

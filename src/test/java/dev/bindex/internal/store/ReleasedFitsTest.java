package dev.bindex.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.Progress;
import dev.bindex.Resumption;
import dev.bindex.internal.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Folders that a release left finished, or was killed in: 0.1.0's in fit-v1, and 0.2.0's in fit-v2. Their files never
 * change. No test expects the new draws to be those that the release would have made.
 */
class ReleasedFitsTest {
    private static final Path FILES = Path.of("src/test/resources");
    private static final int DRAWS = 110;

    @TempDir
    Path root;

    static List<String> fits() throws IOException {
        List<String> fits = new ArrayList<>();
        for (String release : List.of("fit-v1", "fit-v2")) {
            try (Stream<Path> folders = Files.list(FILES.resolve(release))) {
                folders.filter(folder -> Files.exists(folder.resolve("fit.json")))
                        .sorted()
                        .forEach(folder -> fits.add(release + "/" + folder.getFileName()));
            }
        }
        return fits;
    }

    /** Each fit whose predictions were kept, with their file. */
    static Stream<Arguments> predictions() throws IOException {
        return Stream.concat(
                Stream.of(Arguments.of("fit-v1/fit", "fit-v1/predictions.csv")),
                fits().stream()
                        .filter(name -> name.startsWith("fit-v2") && !name.endsWith("warming-up"))
                        .map(name -> Arguments.of(name, name.replace("/", "/predictions/") + ".csv")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("predictions")
    void itPredictsWhatItDidWhenItWasMade(String name, String predictions) throws IOException {
        List<NamedCsvRecord> actual = predict(FILES.resolve(name));
        List<NamedCsvRecord> expected = rows(Files.readString(FILES.resolve(predictions)));
        assertThat(actual).isNotEmpty().hasSameSizeAs(expected);

        for (int row = 0; row < expected.size(); row++) {
            for (String column : expected.get(row).getHeader()) {
                String wanted = expected.get(row).getField(column);
                String found = actual.get(row).getField(column);
                if (wanted.matches("-?\\d.*")) {
                    assertThat(Double.parseDouble(found))
                            .as("%s in row %d", column, row + 1)
                            .isCloseTo(Double.parseDouble(wanted), within(1e-8));
                } else if (!column.equals("note")) {
                    assertThat(found).as("%s in row %d", column, row + 1).isEqualTo(wanted);
                }
            }
        }
    }

    @ParameterizedTest
    @MethodSource("fits")
    void itOpensAndExtendsAndKeepsEveryDraw(String name) throws IOException {
        assertExtends(name, Fits.copy(FILES.resolve(name), root, "*"));
    }

    @ParameterizedTest
    @MethodSource("fits")
    void soItDoesAfterTheSamplerHasChanged(String name) throws IOException {
        assertExtends(name, asOfAnotherSampler(name, root));
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit-v1/exact-finished", "fit-v1/paper-finished"})
    void anotherSamplersChainCostsOneWarmUpAndNoReplay(String name) throws IOException {
        Path folder = asOfAnotherSampler(name, root);
        assertThat(Fits.notices(Bindex.resume(folder).draws(35))).contains("warms up again", "30 draws are kept");
        assertThat(FitFolder.read(folder).manifest().chains())
                .extracting(chain -> chain.effort().sweeps())
                .containsExactly(205L, 205L);

        List<Progress> reports = new ArrayList<>();
        Bindex.resume(folder).draws(40).progress(reports::add).run();
        assertThat(reports).isNotEmpty().allMatch(report -> report.totalSweeps() == 420 && report.sweeps() >= 410);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fit-v1/exact-finished", "fit-v1/paper-finished", "fit-v2/groups-finished"})
    void aRestartGivesTheSameBytesHoweverItIsInterrupted(String name) throws IOException {
        Path unbroken = asOfAnotherSampler(name, root.resolve("unbroken"));
        Bindex.resume(unbroken).draws(DRAWS).run();

        Path folder = asOfAnotherSampler(name, root.resolve("broken"));
        byte[] oldCheckpoint = Files.readAllBytes(folder.resolve("bindex.checkpoint"));
        Resumption resume = Bindex.resume(folder).checkpointSeconds(0.001).threads(1);
        Fits.interruptAfter(0, stop -> resume.draws(50).progress(stop).run());
        Fits.interruptAfter(20, stop -> resume.progress(stop).run());
        resume.run();
        assertThat(Fits.notices(resume.draws(70))).isEmpty();

        // As after a crash between the renames of the manifest and of the checkpoint.
        Files.write(folder.resolve("bindex.checkpoint"), oldCheckpoint);
        Files.delete(folder.resolve("bindex.checkpoint.old"));
        resume.draws(DRAWS).run();
        Fits.assertSameChains(folder, unbroken);
    }

    private static void assertExtends(String name, Path folder) throws IOException {
        Fit before = Fit.open(folder);
        JsonNode recorded = JsonFile.read(FILES.resolve(name).resolve("fit.json"));
        assertThat(before.isComplete())
                .isEqualTo(recorded.path("status").asText().equals("complete"));

        long draws = before.model().draws() + (before.isComplete() ? 10 : 0);
        Fit after = (before.isComplete() ? Bindex.resume(folder).draws(draws) : Bindex.resume(folder)).run();

        assertThat(after.isComplete()).isTrue();
        List<String> rows = new ArrayList<>();
        for (int chain : after.chains()) {
            int kept = recorded.path("chains").path(chain).path("draws").asInt();
            assertThat(before.drawCount(chain)).isEqualTo(kept);
            assertThat(after.drawCount(chain)).isEqualTo(draws);
            int bytes = kept * after.parameterNames().size() * Double.BYTES;
            assertThat(firstRows(folder, chain, bytes)).isEqualTo(firstRows(FILES.resolve(name), chain, bytes));
            rows.addAll(statesVisited(folder, chain));
        }
        assertThat(rows).hasSizeGreaterThan((int) draws).doesNotHaveDuplicates();
        assertThat(Fit.open(folder).summary().averageEffect().mean()).isFinite();
        assertThat(folder).isDirectoryNotContaining("glob:**bindex.damaged*");
        JsonNode resumed = JsonFile.read(folder.resolve("fit.json"));
        for (String key : List.of("format_version", "parameters", "encoding", "scaling")) {
            assertThat(resumed.path(key)).as(key).isEqualTo(recorded.path(key));
        }
    }

    private static List<NamedCsvRecord> predict(Path folder) throws IOException {
        Cli.Result result = Cli.run("predict", folder, folder.resolveSibling("patients.csv"));
        assertThat(result.exit()).as(result.err()).isZero();
        return rows(result.out());
    }

    private static List<NamedCsvRecord> rows(String csv) throws IOException {
        try (CsvReader<NamedCsvRecord> reader = CsvReader.builder().ofNamedCsvRecord(csv)) {
            return reader.stream().toList();
        }
    }

    /** A chain's draws, less those that equal the one before because every proposal was rejected. */
    private static List<String> statesVisited(Path folder, int chain) {
        List<String> states = new ArrayList<>();
        FitFolder.read(folder).forEachDraw(chain, draw -> {
            String state = Arrays.toString(rounded(draw));
            if (states.isEmpty() || !states.get(states.size() - 1).equals(state)) {
                states.add(state);
            }
        });
        return states;
    }

    /** A draw that is made again on another processor differs in its last bits. */
    private static long[] rounded(double[] draw) {
        return Arrays.stream(draw).mapToLong(value -> Math.round(value * 1e5)).toArray();
    }

    private static byte[] firstRows(Path folder, int chain, int bytes) throws IOException {
        byte[] file = Files.readAllBytes(folder.resolve("chain-" + (chain + 1) + ".npy"));
        return Arrays.copyOfRange(file, Npy.HEADER_BYTES, Npy.HEADER_BYTES + bytes);
    }

    /** Copies a fit, and labels its sampler with a version that no release has. */
    private static Path asOfAnotherSampler(String name, Path folder) throws IOException {
        Fits.copy(FILES.resolve(name), folder, "*");
        for (String file : List.of("fit.json", "bindex.checkpoint", "bindex.checkpoint.old")) {
            Path path = folder.resolve(file);
            if (Files.exists(path)) {
                ObjectNode json = (ObjectNode) JsonFile.read(path);
                for (JsonNode chain : json.path("chains")) {
                    ((ObjectNode) chain)
                            .put("backend", chain.path("backend").asText().replaceFirst("sampler \\d+", "sampler 0"));
                }
                for (JsonNode state : json.path("sampler_states")) {
                    if (state instanceof ObjectNode fields) {
                        fields.put("version", 0);
                    }
                }
                Files.write(
                        path, JsonFile.seal(json, json.path("format_version").asInt()));
            }
        }
        return folder;
    }
}

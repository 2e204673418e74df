package dev.bindex.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A fit of a simulated trial. Users have folders like it, so every release must pass these tests with its files unchanged. */
class FormatVersion1Test {
    private static final Path FIT = Path.of("src/test/resources/fit-v1/fit");

    @Test
    void itKeepsItsSettingsAndItsSummary() {
        Fit fit = Fit.open(FIT);
        assertThat(fit.model().threshold()).isEqualTo(0.1);
        assertThat(fit.model().prior().direction()).containsKey("age");
        Summary summary = fit.summary();
        assertThat(summary.patients()).isEqualTo(149);
        assertThat(summary.dropped()).isOne();
        assertThat(summary.treated()).isEqualTo("drug");
        // NumPy's mean of that column of the chain files.
        assertThat(summary.averageEffect().mean()).isCloseTo(0.9481363161785279, within(1e-9));
    }

    @Test
    void relabelledAsVersion2ItIsReadAlike(@TempDir Path folder) throws IOException {
        Fits.copy(FIT, folder, "*");
        Path manifest = folder.resolve("fit.json");
        ObjectNode json = (ObjectNode) JsonFile.read(manifest);
        json.remove("format_version");
        Files.write(manifest, JsonFile.seal(json, 2));
        assertThat(manifest).content().contains("\"format_version\" : 2");
        assertThat(Fit.open(folder).summary().toJson())
                .isEqualTo(Fit.open(FIT).summary().toJson());
    }

    @ParameterizedTest
    @CsvSource({"BINOMIAL,EXACT", "GAUSSIAN,EXACT", "POISSON,EXACT", "BINOMIAL,PAPER", "GAUSSIAN,PAPER", "POISSON,PAPER"
    })
    void aFitWithOnlyItsFeaturesIsStillWrittenInIt(Family family, Method method, @TempDir Path folder) {
        Fits.model(family).method(method).warmup(0).draws(1).fit(Fits.trial(family, 1), folder);
        for (String file : List.of("fit.json", "bindex.checkpoint")) {
            assertThat(JsonFile.read(folder.resolve(file))
                            .path("format_version")
                            .asInt())
                    .isOne();
        }
    }

    @Test
    void anExtensionThatAddsNoColumnIsNotOfIt(@TempDir Path folder) {
        Fit fit = Fits.MODEL.normalScores("x1").warmup(0).draws(1).fit(Fits.TRIAL, folder);
        assertThat(fit.parameterNames()).isEqualTo(Fits.MODEL.parameterNames(Fits.TRIAL));
        for (String file : List.of("fit.json", "bindex.checkpoint")) {
            assertThat(JsonFile.read(folder.resolve(file))
                            .path("format_version")
                            .asInt())
                    .isEqualTo(2);
        }
    }

    @Test
    void drawsWithOtherColumnsAreNotOfIt() {
        Manifest manifest = FitFolder.read(FIT).manifest();
        List<String> columns = new ArrayList<>();
        JsonFile.read(FIT.resolve("fit.json")).path("parameters").forEach(name -> columns.add(name.asText()));
        assertThat(FormatVersion.hasFirstModel(manifest, columns)).isTrue();
        columns.add("group_sd");
        assertThat(FormatVersion.hasFirstModel(manifest, columns)).isFalse();
    }
}

package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.bindex.internal.numeric.Moments;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The flexible model on trials that the paper's gets wrong, and through each command. */
class FlexibleCommandsTest {
    private static final String SHORT = " --chains 1 --warmup 100 --draws 100 --threads 1";

    @TempDir
    Path root;

    @Test
    void twoModifiersAreNamedAndCovered() throws IOException {
        String printed = ModelCase.TWO_MODIFIERS.fit(root, "--flexible").out();
        JsonNode summary = ModelCase.summary(root);
        String predicted =
                succeed("predict", root, ModelCase.TWO_MODIFIERS.file()).out();
        double[] truth = column(Files.readString(ModelCase.TWO_MODIFIERS.file()), "truth");

        assertThat(coverage(predicted, truth, IntStream.range(0, truth.length))).isGreaterThan(0.9);
        assertThat(ModelCase.checks(summary, false)).isEmpty();
        assertThat(likely(summary)).containsExactlyInAnyOrder("x1", "x2");
        assertThat(printed)
                .contains("Model    3 indices", "x1: up to", "under treatment")
                .doesNotContain("Index coefficients");
        assertThat(summary.get("parameters").findValuesAsText("name"))
                .contains("beta[x1]", "phi[treated]")
                .doesNotContain("beta2[x1]");
        assertThat(summary.get("warnings").toString()).doesNotContain("direction");
    }

    @Test
    void theEffectFollowsASkewedMarkerIntoItsTail() throws IOException {
        ModelCase.SKEWED_MARKER.fit(root, "--flexible");
        String data = Files.readString(ModelCase.SKEWED_MARKER.file());
        double[] marker = column(data, "x1");
        double[] truth = column(data, "truth");
        double far = Moments.mean(marker) + 3 * Math.sqrt(Moments.variance(marker));

        String predicted =
                succeed("predict", root, ModelCase.SKEWED_MARKER.file()).out();

        assertThat(ModelCase.summary(root).get("normal_scores").toString()).isEqualTo("[\"x1\"]");
        assertThat(coverage(predicted, truth, IntStream.range(0, truth.length).filter(i -> marker[i] > far)))
                .isGreaterThan(0.8);
    }

    @Test
    void aSparseFitOfFewPatientsCoversTheEffect() throws IOException {
        ModelCase.FEW_PATIENTS_MANY_COVARIATES.fit(root, "--sparse");
        JsonNode summary = ModelCase.summary(root);

        assertThat(-0.7)
                .isBetween(
                        summary.at("/average_effect/lower").asDouble(),
                        summary.at("/average_effect/upper").asDouble());
        assertThat(summary.at("/average_effect/sd").asDouble()).isLessThan(0.7);
        assertThat(summary.get("effect_modifiers")).hasSize(30);
        assertThat(likely(summary)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"--flexible", "--indices 2 --variance-by-arm"})
    void noCovariateMattersUnderAConstantEffect(String flags) throws IOException {
        ModelCase.UNEQUAL_VARIANCE.fit(root, flags.split(" "));
        JsonNode summary = ModelCase.summary(root);

        assertThat(summary.get("effect_modifiers")).hasSize(3);
        assertThat(likely(summary)).isEmpty();
        assertThat(ModelCase.checks(summary, false)).isEmpty();
    }

    @Test
    void drawsHasEveryTermAndTheContrastsOfPredict() throws IOException {
        Path data = simulated();
        Path fit = root.resolve("fit");
        run("fit --outcome y --treatment a --index x1,x2,x3 --flexible" + SHORT + " --out", fit, data);

        String draws = succeed("draws", fit, "--contrast", data).out();

        assertThat(draws.lines().findFirst().orElseThrow()).contains("beta3[x1]", "alpha2[x3]", "term_sd[3]");
        assertThat(Moments.mean(column(draws, "delta[7]")))
                .isCloseTo(column(succeed("predict", fit, data).out(), "delta_mean")[6], within(1e-9));
    }

    @Test
    void validateStudyAndBenchTakeTheFlags() throws IOException {
        JsonNode validated = json(
                "validate --outcome y --treatment a --index x1,x2 --flexible --folds 2 --json" + SHORT, simulated());
        String study = "study --design two-curves --n 600 --replicates 1 --test-patients 300 --json" + SHORT;
        JsonNode timed = json("bench --n 100 --p 3 --flexible --no-sparse --rehearse-seconds 0 --json" + SHORT);

        assertThat(validated.at("/gain_over_treat_all/mean").asDouble()).isPositive();
        assertThat(json(study + " --flexible").at("/scenarios/0/rmse/mean").asDouble())
                .isLessThan(0.8 * json(study).at("/scenarios/0/rmse/mean").asDouble());
        assertThat(timed.get("indices").asInt()).isEqualTo(3);
        assertThat(timed.get("sparse").asBoolean()).isFalse();
        assertThat(timed.at("/sweeps/count").asInt()).isEqualTo(100);
    }

    @ParameterizedTest
    @CsvSource({
        "--indices 5, from 1 to 4",
        "--sparse --no-sparse, not both",
        "--normal-scores height, height",
        "--flexible --method paper, --method exact",
        "--prognostic-indices 1 --main none, main"
    })
    void badFlagsAreNamed(String flags, String cause) {
        Cli.Result result = Cli.run(words(
                "fit --outcome y --treatment a --index x1,x2 " + flags + " --out", root.resolve("fit"), simulated()));

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains(cause);
    }

    private Path simulated() {
        Path data = root.resolve("trial.csv");
        run("simulate --design skewed-marker --n 200 --strength 3 --out", data);
        return data;
    }

    private static List<String> likely(JsonNode summary) {
        return summary.get("effect_modifiers")
                .valueStream()
                .filter(modifier -> modifier.get("probability").asDouble() >= 0.5)
                .map(modifier -> modifier.get("name").asText())
                .toList();
    }

    private static double coverage(String predicted, double[] truth, IntStream rows) {
        double[] lower = column(predicted, "delta_lower");
        double[] upper = column(predicted, "delta_upper");
        return rows.map(i -> lower[i] <= truth[i] && truth[i] <= upper[i] ? 1 : 0)
                .average()
                .orElseThrow();
    }

    private static double[] column(String csv, String name) {
        return CsvReader.builder().ofNamedCsvRecord(csv).stream()
                .mapToDouble(row -> Double.parseDouble(row.getField(name)))
                .toArray();
    }

    private static JsonNode json(String command, Path... files) throws IOException {
        return new JsonMapper().readTree(run(command, files));
    }

    private static String run(String command, Path... files) {
        return succeed(words(command, files)).out();
    }

    private static Object[] words(String command, Path... files) {
        return Stream.concat(Arrays.stream(command.split(" ")), Arrays.stream(files))
                .toArray();
    }
}

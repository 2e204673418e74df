package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.number;
import static dev.bindex.internal.cli.SmallTrial.refuse;
import static dev.bindex.internal.cli.SmallTrial.rows;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A trial whose effect has a step in dose, a parabola in age and a shift by sex, which no one index can follow. */
class AdditiveCommandsTest {
    private static final int PATIENTS = 800;
    private static final String USUAL =
            "--outcome y --treatment arm --index age,dose,sex,marker --warmup 200 --draws=200 --chains 1 ";

    @TempDir
    static Path root;

    private static Path data;
    private static Path fit;

    private static double effect(double age, double dose, boolean male) {
        return Math.pow((age - 60) / 12, 2) + (dose > 5 ? 2 : 0) - (male ? 1.5 : 0);
    }

    private static double prognosis(double dose) {
        return 2 * Math.sin(dose);
    }

    @BeforeAll
    static void fitOnce() throws IOException {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>(List.of("y,arm,age,dose,sex,marker,site"));
        for (int i = 0; i < PATIENTS; i++) {
            int age = 40 + random.nextInt(41);
            double dose = 10 * random.nextDouble();
            boolean male = random.nextBoolean();
            double y = prognosis(dose)
                    + i % 7 * 0.1
                    + (i % 2 - 0.5) * effect(age, dose, male)
                    + 0.5 * random.nextGaussian();
            String marker = i % 11 == 0 ? "" : String.valueOf(random.nextDouble());
            lines.add(
                    y + "," + i % 2 + "," + age + "," + dose + "," + (male ? "M" : "F") + "," + marker + ",S" + i % 7);
        }
        data = Files.write(root.resolve("trial.csv"), lines);
        fit = fit("both", "--additive both");
    }

    private static Object[] command(String name, String flags) {
        return Stream.concat(
                        Stream.of("fit", data, "--out", root.resolve(name)), Stream.of((USUAL + flags).split(" ", -1)))
                .toArray();
    }

    private static Path fit(String name, String flags) {
        succeed(command(name, flags));
        return root.resolve(name);
    }

    private static JsonNode summary(Path folder) throws IOException {
        return new ObjectMapper().readTree(succeed("summary", folder, "--json").out());
    }

    /** Root mean squared, over the trial's patients who can be scored. */
    private static double error(Path folder) throws IOException {
        List<NamedCsvRecord> patients = rows(Files.readString(data));
        List<NamedCsvRecord> predicted = rows(succeed("predict", folder, data).out());
        return Math.sqrt(IntStream.range(0, PATIENTS)
                .filter(i -> !predicted.get(i).getField("delta_mean").isEmpty())
                .mapToDouble(i -> number(predicted.get(i), "delta_mean")
                        - effect(
                                number(patients.get(i), "age"),
                                number(patients.get(i), "dose"),
                                patients.get(i).getField("sex").equals("M")))
                .map(miss -> miss * miss)
                .average()
                .orElseThrow());
    }

    @Test
    void theTermsFindWhatOneIndexCannot() throws IOException {
        assertThat(error(fit)).isLessThan(0.35);
        assertThat(error(fit("main", "--additive main"))).isGreaterThan(0.6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--keep-incomplete --group site", "--sparse --variance-by-arm", "--family student"})
    void soDoTheyBesideOtherParts(String flags) throws IOException {
        Path folder = fit("beside", "--force --additive both " + flags);
        double mean = rows(succeed("predict", folder, data).out()).stream()
                .filter(row -> !row.getField("delta_mean").isEmpty())
                .mapToDouble(row -> number(row, "delta_mean"))
                .average()
                .orElseThrow();

        assertThat(error(folder)).isLessThan(0.38);
        assertThat(summary(folder).at("/average_effect/mean").asDouble()).isCloseTo(mean, within(1e-4));
    }

    @Test
    void theSummaryNamesTheCovariatesThatMatterAndTheMoves() throws IOException {
        JsonNode summary = summary(fit);
        Map<String, Double> influence = new HashMap<>();
        summary.get("effect_modifiers")
                .forEach(each -> influence.put(
                        each.get("name").asText(), each.at("/influence/mean").asDouble()));

        assertThat(summary.get("additive").asText()).isEqualTo("both");
        assertThat(influence.get("dose")).isCloseTo(1, within(0.15));
        assertThat(influence.get("age")).isCloseTo(0.87, within(0.15));
        assertThat(influence.get("sex")).isCloseTo(0.75, within(0.15));
        assertThat(influence.get("marker")).isLessThan(0.1);
        assertThat(summary.get("sampler").findValuesAsText("name")).contains("additive.shape", "additive.correction");
        assertThat(summary.get("parameters").toString()).doesNotContain("additive_");
        assertThat(succeed("summary", fit).out()).contains("additive terms").doesNotContain("Index coefficients");
    }

    @Test
    void eachArmsOutcomeFollowsTheCurveAndAFarPatientStaysNearTheEdge() throws IOException {
        Path patients = Files.writeString(
                root.resolve("new.csv"), "age,dose,sex,marker\n60,1.57,F,0.5\n60,4,F,0.5\n80,2,F,0.5\n500,2,F,0.5\n");
        List<NamedCsvRecord> rows = rows(succeed("predict", fit, patients).out());

        assertThat(number(rows.get(0), "mean_control") - number(rows.get(1), "mean_control"))
                .isCloseTo(prognosis(1.57) - prognosis(4), within(0.4));
        assertThat(number(rows.get(3), "delta_mean")).isCloseTo(number(rows.get(2), "delta_mean"), within(2.0));
        assertThat(rows.get(3).getField("note")).contains("outside the trial's range");
    }

    @Test
    void aFitResumesToTheBytesOfOneRun() throws IOException {
        Path stopped = root.resolve("stopped");
        succeed(Stream.of(command("stopped", "--additive both"))
                .map(word -> word.equals("--draws=200") ? "--draws=70" : word)
                .toArray());
        succeed("resume", stopped, "--draws", 200);

        assertThat(stopped.resolve("chain-1.npy")).hasSameBinaryContentAs(fit.resolve("chain-1.npy"));
        assertThat(Files.readString(stopped.resolve("fit.json"))).contains("\"format_version\" : 3", "\"knots\"");
        assertThat(succeed("draws", stopped).out().lines().findFirst().orElseThrow())
                .contains("additive_main[dose@1]", "additive_effect[sex=M@2]")
                .doesNotContain("additive_main[sex");
    }

    @Test
    void whatCannotWorkIsRefused() {
        assertThat(refuse(command("refused", "--additive all"))).contains("main", "effect", "both", "none");
        assertThat(refuse(command("refused", "--additive main --method paper"))).contains("--method exact");
        assertThat(refuse(
                        "merge",
                        fit,
                        fit("other", "--additive effect --first-chain 2"),
                        "--out",
                        root.resolve("refused")))
                .contains("additive is effect, not both");
    }
}

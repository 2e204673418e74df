package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.refuse;
import static dev.bindex.internal.cli.SmallTrial.rows;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Times, levels, overdispersed counts and heavy tails through the command line. */
class OutcomeCommandsTest {
    private static final String SHORT = " --chains 1 --warmup 100 --draws 120";
    private static final String ROLES = " --outcome y --treatment a --index x1,x2";

    @TempDir
    Path root;

    /** The words of a command, in which @name is a file in the test's folder. */
    private Object[] words(String line) {
        return Stream.of(line.split(" ", -1))
                .map(word -> word.startsWith("@") ? root.resolve(word.substring(1)) : word)
                .toArray();
    }

    private JsonNode json(String line) throws IOException {
        return new JsonMapper().readTree(succeed(words(line + " --json")).out());
    }

    /** 120 patients, with the outcome and the status that a function gives for each row. Odd rows are treated. */
    private void write(IntFunction<String> outcomeAndStatus) throws IOException {
        Random random = new Random(1);
        Files.writeString(
                root.resolve("trial.csv"),
                IntStream.range(0, 120)
                        .mapToObj(i -> outcomeAndStatus.apply(i) + "," + i % 2 + "," + random.nextGaussian() + ","
                                + random.nextGaussian())
                        .collect(Collectors.joining("\n", "y,s,a,x1,x2\n", "\n")));
    }

    /** Fits, predicts and reports, and returns the summary. */
    private JsonNode runThrough(String flags) throws IOException {
        succeed(words("fit @trial.csv --out @fit --force" + ROLES + SHORT + " " + flags));
        String predicted = succeed(words("predict @fit @trial.csv")).out();
        assertThat(rows(predicted))
                .allSatisfy(row -> row.getHeader().stream()
                        .filter(name -> !name.equals("note"))
                        .forEach(name -> assertThat(Double.parseDouble(row.getField(name)))
                                .isFinite()));
        succeed(words("report @fit"));
        assertThat(Jsoup.parse(root.resolve("fit/report.html").toFile()).body().text())
                .doesNotContain("NaN", "Inf ");
        return json("summary @fit");
    }

    private static double mean(JsonNode summary, String name) {
        return summary.required(name).get("mean").asDouble();
    }

    @ParameterizedTest
    @CsvSource({
        "mistyped_outcome, --family student, -4.2, 0.6",
        "overdispersed_counts, --family negative-binomial, -0.3, 0.25",
        "exponential_survival, --outcome time --status y, -0.279, 0.06"
    })
    void theRightFamilyMendsACase(String name, String flags, double effect, double tolerance) throws IOException {
        succeed(words("fit src/test/resources/model-cases/" + name
                + ".csv --out @fit --treatment a --index x1,x2 --chains 1 --warmup 200 --draws 400 "
                + (flags.contains("--outcome") ? flags : flags + " --index x3 --outcome y")));
        JsonNode summary = json("summary @fit");
        double truth =
                Double.parseDouble(rows(Files.readString(Path.of("src/test/resources/model-cases", name + ".csv")))
                        .get(0)
                        .getField("truth"));

        assertThat(mean(summary, "average_effect")).isCloseTo(effect, within(tolerance));
        assertThat(truth)
                .isBetween(
                        summary.at("/average_effect/lower").asDouble(),
                        summary.at("/average_effect/upper").asDouble());
        assertThat(summary.get("effect_varies").asBoolean()).isFalse();
        assertThat(ModelCase.checks(summary, false)).isEmpty();
    }

    @Test
    void tiedTimesAndTimesOfZero() throws IOException {
        write(i -> i / 2 % 4 + "," + (i / 8 % 3 == 0 ? 0 : 1));
        JsonNode summary = runThrough("--status s --horizon 2");

        // In each arm, 10 have the event and 5 are censored at each of the times 0 to 3.
        assertThat(mean(summary, "mean_control")).isCloseTo(1 - (50.0 / 60) * (35.0 / 45) * (20.0 / 30), within(0.05));
        assertThat(mean(summary, "average_effect")).isCloseTo(0, within(0.15));
    }

    @Test
    void heavyCensoringAndAnArmWithNoEvents() throws IOException {
        write(i -> i % 14 == 0 ? (1 + i / 2) + ",1" : "100,0");
        JsonNode summary = runThrough("--status s");

        assertThat(summary.get("horizon").asDouble()).isEqualTo(100);
        assertThat(mean(summary, "mean_control")).isCloseTo(9.0 / 60, within(0.05));
        assertThat(mean(summary, "mean_treated")).isLessThan(0.05);
        assertThat(mean(summary, "rmst_difference")).isPositive();
        assertThat(summary.at("/share_recommended/treated").asDouble()).isGreaterThan(0.9);
        assertThat(runThrough("--status s --higher-is-better")
                        .at("/share_recommended/treated")
                        .asDouble())
                .isLessThan(0.1);
    }

    @Test
    void aLevelThatOneArmNeverReachesAndOneThatNeitherDoes() throws IOException {
        write(i -> List.of("poor", "fair", "good").get(i / 2 % (2 + i % 2)) + ",0");
        JsonNode summary = runThrough("--levels dead,poor,fair,good --higher-is-better");

        assertThat(summary.get("levels").toString()).isEqualTo("[\"dead\",\"poor\",\"fair\",\"good\"]");
        assertThat(summary.at("/p_treated/0").asDouble()).isZero();
        assertThat(mean(summary, "mean_control")).isCloseTo(2.5, within(0.15));
        assertThat(mean(summary, "mean_treated")).isCloseTo(3, within(0.15));
    }

    @Test
    void countsThatAreNotOverdispersedGiveThePoissonAnswer() throws IOException {
        write(i -> (2 + 2 * (i % 2) + i / 2 % 3) + ",0");
        JsonNode summary = runThrough("--family negative-binomial");

        assertThat(summary.get("family").asText()).isEqualTo("negative-binomial");
        assertThat(Files.readString(root.resolve("fit/fit.json"))).contains("\"negative-binomial\"");
        assertThat(mean(summary, "average_effect")).isCloseTo(Math.log(5.0 / 3), within(0.05));
        assertThat(summary.at("/average_effect/sd").asDouble())
                .isCloseTo(Math.sqrt(1.0 / 300 + 1.0 / 180), within(0.025));
    }

    @Test
    void badTimesStatusesHorizonsAndLevelsGetTheirRemedy() throws IOException {
        String fit = "fit @trial.csv --out @fit" + ROLES;
        write(i -> (i == 5 ? -2 : i) + "," + i / 2 % 2);
        assertThat(refuse(words(fit + " --status s"))).contains("line 7", "negative time", "--missing");
        write(i -> i + "," + i % 3);
        assertThat(refuse(words(fit + " --status s --event 1"))).contains("'0', '1', '2'", "--competing");
        write(i -> i + "," + i / 2 % 2);
        assertThat(refuse(words(fit + " --status s --horizon 120"))).contains("longest follow-up, 119", "--horizon");
        assertThat(refuse(words(fit + " --horizon 20"))).contains("survival");
        assertThat(refuse(words(fit + " --status s --method paper"))).contains("--method exact");
        Files.writeString(root.resolve("prior.json"), "{\"m0\": {\"Intercept\": 1}, \"Q\": {\"Intercept\": 1}}");
        assertThat(refuse(words(fit + " --status s --prior @prior.json"))).contains("this trial's own baseline");
        write(i -> List.of("poor", "fair", "good").get(i % 3) + ",0");
        assertThat(refuse(words(fit + " --family ordinal"))).contains("--levels");
        assertThat(root.resolve("fit")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "survival, --status status, hazard[1], rmst_difference_upper",
                "ordinal, --higher-is-better, cut[1], p_treated[5]",
        "negative-binomial, --seed 2, shape, note", "student, --seed 2, df, note"
    })
    void aSimulatedTrialGoesThroughEveryCommand(String family, String flags, String parameter, String lastColumn)
            throws IOException {
        succeed(words("simulate --n 150 --p 2 --out @trial.csv --family " + family));
        String model = " @trial.csv --family " + family + " " + flags + ROLES + " --warmup 60";
        succeed(words("fit" + model + " --chains 2 --draws 60 --out @whole --quiet"));
        succeed(words("fit" + model + " --chains 1 --draws 60 --out @first --quiet"));
        succeed(words("fit" + model + " --chains 1 --first-chain 2 --draws 25 --out @second --quiet"));
        succeed(words("resume @second --draws 60 --quiet"));
        succeed(words("merge @first @second --out @merged --quiet"));

        assertThat(succeed(words("draws @merged")).out())
                .contains(parameter)
                .isEqualTo(succeed(words("draws @whole")).out());
        assertThat(succeed(words("predict @merged @trial.csv"))
                        .out()
                        .lines()
                        .findFirst()
                        .orElseThrow())
                .endsWith(lastColumn);
        assertThat(succeed(words("fit" + model
                                + " --chains 1 --draws 40 --prior-from @whole --prior-weight 0.5 --out @next"))
                        .out())
                .contains("given for 2 of the main effects");
        assertThat(json("validate" + model + " --chains 1 --draws 40 --folds 2")
                        .at("/rule/se")
                        .asDouble())
                .isPositive();
        assertThat(json("bench --n 100 --p 2 --rehearse-seconds 0 --chains 1 --warmup 20 --draws 20 --family " + family)
                        .get("family")
                        .asText())
                .isEqualTo(family);
    }

    @Test
    void theSummaryAveragesWhatPredictGives() throws IOException {
        succeed(words("simulate --n 150 --p 2 --out @trial.csv --family survival --baseline bathtub --censoring 0.5"));
        JsonNode summary = runThrough("--status status --flexible");
        List<NamedCsvRecord> rows =
                rows(succeed(words("predict @fit @trial.csv")).out());

        for (String name : List.of("mean_control", "mean_treated", "difference", "rmst_difference")) {
            assertThat(rows.stream()
                            .mapToDouble(row -> Double.parseDouble(row.getField(name)))
                            .average()
                            .orElseThrow())
                    .isCloseTo(mean(summary, name), within(1e-6));
        }
        succeed(words("fit @trial.csv --status status --flexible --horizon 0.1 --first-chain 2 --out @other" + ROLES
                + SHORT));
        assertThat(refuse(words("merge @fit @other --out @merged"))).contains("horizon is 0.1");
    }

    @Test
    void aStudyTakesTheBaselineOnlyForSurvival() throws IOException {
        String study =
                "study --design constant --n 100 --p 5 --replicates 1 --test-patients 20 --baseline bathtub" + SHORT;

        assertThat(json(study + " --family survival").get("baseline").asText()).isEqualTo("bathtub");
        assertThat(refuse(words(study))).contains("only to a survival outcome");
    }

    @Test
    void priorsAreRefusedAcrossReversedLevels() throws IOException {
        write(i -> List.of("poor", "fair", "good").get(i % 3) + ",0");
        succeed(words("fit @trial.csv --out @fit --levels poor,fair,good" + ROLES + SHORT));

        assertThat(refuse(words("fit @trial.csv --out @next --levels good,fair,poor --prior-from @fit" + ROLES)))
                .contains("same order with --levels");
    }
}

package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.number;
import static dev.bindex.internal.cli.SmallTrial.rows;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.bindex.ArmEffect;
import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.Summary;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeveralArmsTest {
    private static final List<String> ARMS = List.of("placebo", "low", "high");
    private static final String SHORT = " --chains 2 --warmup 100 --draws 100";
    private static final int PATIENTS = 600;

    @TempDir
    Path root;

    private Path file;
    private int fits;

    /** Arms in the ratio 1:2:3. Low helps where x1 is negative and high where it is positive, each by |x1|. */
    @BeforeEach
    void writeTrial() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder csv = new StringBuilder("y,event,count,time,seen,level,arm,x1,x2,gappy,site,band\n");
        for (int i = 0; i < PATIENTS; i++) {
            int arm = new int[] {0, 1, 1, 2, 2, 2}[i % 6];
            double x1 = random.nextGaussian();
            double x2 = random.nextGaussian();
            double mean = 0.5 * x2 + (arm == 0 ? 0 : arm == 1 ? x1 : -x1);
            double y = mean + random.nextGaussian();
            double time = random.nextExponential() * Math.exp(-mean);
            csv.append(Stream.of(
                            y,
                            y > 0 ? 1 : 0,
                            (int) Math.exp(y / 2),
                            Math.min(time, 3),
                            time < 3 ? 1 : 0,
                            Math.round(Math.max(-2, Math.min(2, y))) + 3,
                            ARMS.get(arm),
                            x1,
                            x2,
                            random.nextInt(8) == 0 ? "" : random.nextGaussian(),
                            "s" + random.nextInt(12),
                            random.nextInt(3) > arm ? "a" : random.nextBoolean() ? "a" : "b")
                    .map(String::valueOf)
                    .collect(Collectors.joining(",", "", "\n")));
        }
        file = Files.writeString(root.resolve("trial.csv"), csv);
    }

    private Object[] command(String name, Path data, String flags) {
        return Stream.concat(Stream.of(name, data), Stream.of(flags.split(" ", -1)))
                .toArray();
    }

    private Path fit(Path data, String flags) {
        Path folder = root.resolve("fit" + fits++);
        succeed(Stream.concat(Stream.of(command("fit", data, flags)), Stream.of("--out", folder))
                .toArray());
        return folder;
    }

    private Path fit(String flags) {
        return fit(file, "--treatment arm " + flags);
    }

    private static JsonNode summary(Path folder) throws IOException {
        return new ObjectMapper().readTree(succeed("summary", folder, "--json").out());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y --family gaussian --variance-by-arm",
                "y --family student --group site",
                "event --strata band",
                "count --family poisson --sparse",
                "count --family negative-binomial",
                "time --status seen",
                "level --family ordinal",
                "y --family gaussian --flexible"
            })
    void eachArmGoesToThoseItHelps(String outcome) throws IOException {
        Path folder = fit("--arms placebo,low,high --index x1,x2,gappy --keep-incomplete --outcome " + outcome + SHORT);
        List<NamedCsvRecord> rows =
                rows(succeed("predict", folder, file, "--id", "x1").out());

        assertThat(rows.stream()
                        .filter(row -> Math.abs(number(row, "x1")) > 1
                                && !row.getField("recommended").equals(number(row, "x1") < 0 ? "low" : "high")))
                .hasSizeLessThan(10);
        JsonNode summary = summary(folder);
        assertThat(summary.get("average_effect").isNull()).isTrue();
        assertThat(summary.get("arms").findValuesAsText("patients")).startsWith("100", "200");
        for (int k = 0; k < ARMS.size(); k++) {
            String arm = ARMS.get(k);
            JsonNode own = summary.get("arms").get(k);
            assertThat(own.get("name").asText()).isEqualTo(arm);
            assertThat(own.get("share_recommended").asDouble())
                    .isCloseTo(
                            rows.stream()
                                            .filter(row ->
                                                    row.getField("recommended").equals(arm))
                                            .count()
                                    / (double) PATIENTS,
                            within(0.01));
            if (k > 0) {
                assertThat(rows.stream()
                                        .mapToDouble(row -> number(row, "delta_mean[" + arm + "]"))
                                        .sum()
                                / PATIENTS)
                        .isCloseTo(own.at("/average_effect/mean").asDouble(), within(1e-3));
            }
        }
        for (NamedCsvRecord row : rows) {
            assertThat(ARMS.stream()
                            .mapToDouble(arm -> number(row, "p_best[" + arm + "]"))
                            .sum())
                    .isCloseTo(1, within(1e-5));
            assertThat(ARMS)
                    .allMatch(arm -> number(row, "mean[" + row.getField("recommended") + "]")
                            <= number(row, "mean[" + arm + "]"));
        }
        assertThat(succeed("summary", folder).out()).contains("'low'", "'high'").doesNotContain("NaN");
        succeed("report", folder, "--out", root.resolve("report.html"));
    }

    @Test
    void thePosteriorDoesNotDependOnTheControl() {
        List<List<NamedCsvRecord>> both = Stream.of("placebo,low,high", "high,placebo,low")
                .map(arms ->
                        rows(succeed("predict", fit("--outcome event --index x1,x2 --draws 2500 --arms " + arms), file)
                                .out()))
                .toList();

        for (int i = 0; i < PATIENTS; i++) {
            NamedCsvRecord first = both.get(0).get(i);
            NamedCsvRecord second = both.get(1).get(i);
            double sd = number(first, "delta_sd[high]");
            assertThat(-number(second, "delta_mean[placebo]"))
                    .isCloseTo(number(first, "delta_mean[high]"), within(0.15 * sd));
            assertThat(number(second, "delta_sd[placebo]")).isCloseTo(sd, within(0.12 * sd));
            for (String column : List.of("p_best[placebo]", "p_best[low]", "mean[low]")) {
                assertThat(number(second, column)).isCloseTo(number(first, column), within(0.045));
            }
        }
    }

    @Test
    void predictionsAreThoseOfTheDraws() {
        Path folder =
                fit("--outcome y --family gaussian --index x1,x2 --arms all --control placebo --threshold 0.5" + SHORT);
        List<NamedCsvRecord> draws =
                rows(succeed("draws", folder, "--contrast", file).out());
        List<NamedCsvRecord> rows = rows(succeed("predict", folder, file).out());

        for (int i = 0; i < 40; i++) {
            String low = "delta[low][" + (i + 1) + "]";
            String high = "delta[high][" + (i + 1) + "]";
            NamedCsvRecord row = rows.get(i);
            assertThat(number(row, "p_best[low]") * draws.size())
                    .isCloseTo(
                            (double) draws.stream()
                                    .filter(draw -> number(draw, low) < Math.min(0, number(draw, high)))
                                    .count(),
                            within(0.01));
            assertThat(number(row, "tbi[high]") * draws.size())
                    .isCloseTo(
                            (double) draws.stream()
                                    .filter(draw -> number(draw, high) < -0.5)
                                    .count(),
                            within(0.01));
            assertThat(row.getField("recommended").equals("placebo"))
                    .isEqualTo(Math.max(number(row, "tbi[low]"), number(row, "tbi[high]")) <= 0.5);
        }
    }

    @Test
    void aResumedFitHasTheBytesOfAnUnbrokenOne() {
        String flags =
                "--outcome y --family gaussian --index x1,x2 --flexible --arms placebo,low,high --chains 1 --warmup 60 --draws ";
        Path resumed = fit(flags + 30);
        succeed("resume", resumed, "--draws", 60);

        Fits.assertSameChains(resumed, fit(flags + 60));
    }

    @Test
    void pooledArmsAreOneArm() throws IOException {
        String flags = "--outcome event --treatment arm --index x1,x2" + SHORT;
        Path pooled = fit(file, flags + " --treated low --treated high");
        Path recoded = Files.writeString(
                root.resolve("recoded.csv"), Files.readString(file).replaceAll("low|high", "drug"));

        Fits.assertSameChains(pooled, fit(recoded, flags));
        assertThat(summary(pooled).get("treated").asText()).isEqualTo("low or high");
    }

    @Test
    void twoListedArmsAreTheUsualFit() {
        String flags = "--outcome event --index x1,x2" + SHORT;
        Path listed = fit(flags + " --arms placebo,high");

        Fits.assertSameChains(listed, fit(flags + " --treated high"));
        assertThat(rows(succeed("predict", listed, file).out()))
                .allMatch(row -> row.getField("tbi").equals(row.getField("tbi[high]")));
    }

    @Test
    void methodsThatSpeakOfTwoArmsSayWhatToUse() {
        Summary summary = Fit.open(fit("--outcome event --index x1,x2 --arms placebo,low,high" + SHORT))
                .summary();

        assertThat(summary.effects()).extracting(ArmEffect::arm).containsExactly("low", "high");
        assertThatThrownBy(summary::averageEffect)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("is for two arms, and there are 3");
    }

    @Test
    void validateJudgesTheRuleAgainstEachArm() throws IOException {
        JsonNode result = new ObjectMapper()
                .readTree(succeed(command(
                                "validate",
                                file,
                                "--outcome y --family gaussian --treatment arm --index x1,x2 --arms placebo,low,high --folds 3 --json"
                                        + SHORT))
                        .out());

        // Every arm's mean is 0, and the best rule gains the mean of |x1|.
        assertThat(result.get("arms"))
                .hasSize(3)
                .allSatisfy(arm ->
                        assertThat(arm.at("/gain/mean").asDouble()).isCloseTo(Math.sqrt(2 / Math.PI), within(0.3)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "--seed 1; --arms",
                "--arms all; needs --control",
                "--arms placebo; leaves only",
                "--arms placebo,low,low; twice",
                "--arms placebo,low,top; 'high'",
                "--arms placebo,low,high --control low; List the control first",
                "--arms placebo,low,high --treated low; Leave out one",
                "--treated low --treated high --control high; both name",
                "--arms placebo,low,high --propensity 0.3; --strata",
                "--arms placebo,low,high --method paper; two arms"
            })
    void badInputGetsItsRemedy(String flags, String remedy) {
        Cli.Result result = Cli.run(command(
                "fit", file, "--outcome event --treatment arm --index x1 --out " + root.resolve("fit") + " " + flags));

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains(remedy);
    }

    /** Against R's coxph with the same covariates. */
    @Test
    void byarsDosesAgreeWithCoxRegression() throws IOException {
        Path data = Path.of("..", "shared", "data", "byar.csv");
        assumeTrue(Files.exists(data), "the real trials in ../shared/data are absent");
        Path folder = fit(
                data,
                "--outcome dtime --status status --censored alive --treatment rx --arms all --control placebo --index age,hx,hg,bm");

        Map<String, Double> cox =
                Map.of("0.2 mg estrogen", 0.030, "1.0 mg estrogen", -0.381, "5.0 mg estrogen", -0.015);
        assertThat(Fit.open(folder).summary().effects())
                .hasSize(3)
                .allSatisfy(effect ->
                        assertThat(effect.averageEffect().mean()).isCloseTo(cox.get(effect.arm()), within(0.6 * 0.15)));
    }
}

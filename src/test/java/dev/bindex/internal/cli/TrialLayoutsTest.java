package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.bindex.ArmOutcomes;
import dev.bindex.Benefit;
import dev.bindex.Check;
import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.Predictions;
import dev.bindex.Summary;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import dev.bindex.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Late entry, competing events, strata and effects by group on the command line, against R's survival and lme4. */
class TrialLayoutsTest {
    private static final String CASES = "src/test/resources/model-cases/";
    private static final String SHORT = " --chains 1 --warmup 200 --draws 500 --force --out ";
    private static final String STRATA =
            CASES + "strata.csv --treatment arm --outcome months --status status --index age,marker,type --horizon 12";
    private static final String ENTRY = CASES
            + "delayed_entry.csv --treatment arm --outcome exit --status status --index marker,sex --horizon 65.7";

    private static final String POOLED =
            CASES + "ecological.csv --treatment arm --outcome score --index age,marker,sex";
    private static final String SITES =
            CASES + "site_effects.csv --treatment arm --outcome score --index age,marker,beds";

    @TempDir
    Path root;

    /** A tilde stands for a space within an argument. */
    private static Cli.Result run(String command) {
        return succeed(Arrays.stream(command.split(" ", -1))
                .map(word -> word.replace('~', ' '))
                .toArray());
    }

    private Fit fit(String arguments) {
        run("fit " + arguments + SHORT + root.resolve("fit"));
        return Fit.open(root.resolve("fit"));
    }

    private static List<String> failed(Fit fit) {
        return fit.summary().checks().stream()
                .filter(check -> !check.passed())
                .map(Check::name)
                .toList();
    }

    private static void assertAgrees(Estimate estimate, double reference, double error) {
        assertThat(estimate.mean()).isCloseTo(reference, within(0.4 * error));
        assertThat(estimate.sd()).isCloseTo(error, within(0.25 * error));
    }

    private static String real(String file) {
        Path data = Path.of("..", "shared", "data", file);
        assumeTrue(Files.exists(data), "the real trials in ../shared/data are absent");
        return data.toString();
    }

    @Test
    void anUnusedColumnIsJudgedWithinTheStrata() throws IOException {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>(List.of("site,region,half,arm,age,y"));
        for (int i = 0; i < 900; i++) {
            int site = i % 12;
            int arm = site < 6 && random.nextBoolean() ? 0 : random.nextInt(3);
            lines.add("S" + site + ",R" + site / 6 + ",H" + site % 2 + ",A" + arm + "," + random.nextGaussian() + ","
                    + random.nextGaussian());
        }
        String trial = Files.write(root.resolve("trial.csv"), lines)
                + " --outcome y --treatment arm --arms A0,A1,A2 --index age --strata ";

        assertThat(failed(fit(trial + "region"))).doesNotContain("allocation");
        Fit wrong = fit(trial + "half");
        assertThat(failed(wrong)).contains("allocation");
        assertThat(wrong.summary().warnings()).noneMatch(warning -> warning.contains("propensity"));
    }

    @Test
    void aCovariateWhoseHazardsCrossIsNamedAndItsStrataMendTheRisks() throws IOException {
        assertThat(fit(STRATA).summary().warnings())
                .anyMatch(warning -> warning.contains("hazards of 'type'") && warning.contains("Columns.strata"));

        Fit fit = fit(STRATA + " --strata type");

        assertThat(failed(fit)).isEmpty();
        assertAgrees(fit.summary().averageEffect(), -0.6195, 0.0672);
        List<Table> batches = new ArrayList<>();
        TableReader.of(Path.of(CASES, "strata.csv"), ReadOptions.DETECT)
                .batches(fit.encoding(), null, 2000, batch -> batches.add(batch.table()));
        Table table = batches.get(0);
        Predictions predictions = fit.predictor().predict(table);
        String[] type = table.text("type");
        Map.of("A", 0.494, "B", 0.111)
                .forEach((stratum, observed) -> assertThat(IntStream.range(0, type.length)
                                .filter(row -> stratum.equals(type[row]))
                                .mapToDouble(row -> predictions
                                        .get(row)
                                        .orElseThrow()
                                        .meanControl()
                                        .orElseThrow())
                                .average()
                                .orElseThrow())
                        .isCloseTo(observed, within(0.03)));
    }

    @Test
    void anUnusedEntryIsNamedAndThenTheRisksAreCoxs() {
        assertThat(fit(ENTRY).summary().advice())
                .anyMatch(advice -> List.of("entry").equals(advice.settings().get("entry")));

        Fit fit = fit(ENTRY + " --entry entry");

        assertThat(failed(fit)).isEmpty();
        Summary summary = fit.summary();
        assertAgrees(summary.averageEffect(), -0.515, 0.105);
        assertThat(summary.armOutcomes().orElseThrow().control().mean()).isCloseTo(0.795, within(0.025));
        assertThat(summary.armOutcomes().orElseThrow().treated().mean()).isCloseTo(0.620, within(0.025));
        assertThat(summary.designBased().orElseThrow().mean()).isCloseTo(0.1323379 - 0.4399252, within(1e-6));
    }

    /** The effect varies with bone metastases, so those are kept out of the index, as they are out of R's interactions. */
    @Test
    void deathsFromProstateCancerAgreeWithFineAndGray() {
        Summary summary = fit(real("byar.csv")
                        + " --outcome dtime --status status --treatment rx --treated 1.0~mg~estrogen --control placebo"
                        + " --index hx --main age,hx,hg,bm --event dead~-~prostatic~ca --censored alive --horizon 36")
                .summary();

        assertAgrees(summary.averageEffect(), -0.553, 0.264);
        assertThat(summary.designBased().orElseThrow().mean()).isCloseTo(0.136 - 0.2125984, within(1e-6));
        assertThat(summary.armOutcomes().orElseThrow().control().mean()).isCloseTo(0.213, within(0.03));
        assertThat(summary.armOutcomes().orElseThrow().treated().mean()).isCloseTo(0.136, within(0.03));
    }

    @Test
    void allOfThemTogetherResumeToTheSameBytesAndValidate() throws IOException {
        Path data = root.resolve("all.csv");
        run(
                "simulate --family survival --n 900 --p 2 --strength 0 --shift -0.5 --strata 3 --sites 8 --competing 0.4 --entry 0.5 --out "
                        + data);
        String trial = data
                + " --outcome y --treatment a --index x1,x2 --status status --event 1 --competing 2 --entry entry --strata stratum"
                + " --effect-by site --horizon 1 --chains 1 --warmup 100";

        run("fit " + trial + " --draws 200 --out " + root.resolve("whole"));
        run("fit " + trial + " --draws 80 --out " + root.resolve("parts"));
        run("resume " + root.resolve("parts") + " --draws 200");

        assertThat(run("draws " + root.resolve("parts")).out())
                .isEqualTo(run("draws " + root.resolve("whole")).out());
        assertThat(Files.readString(root.resolve("whole/fit.json"))).containsPattern("\"format_version\" ?: 3");
        assertThat(run("report " + root.resolve("whole") + " --out " + root.resolve("page.html"))
                        .exit())
                .isZero();
        assertThat(Files.readString(root.resolve("page.html")))
                .contains("Aalen–Johansen curves")
                .doesNotContain("Kaplan");
        JsonNode values = new JsonMapper()
                .readTree(run("validate " + trial + " --draws 100 --folds 2 --json")
                        .out());
        ArmOutcomes risks =
                Fit.open(root.resolve("whole")).summary().armOutcomes().orElseThrow();
        assertThat(values.at("/treat_none/mean").asDouble())
                .isCloseTo(risks.control().mean(), within(0.04));
        assertThat(values.at("/treat_all/mean").asDouble())
                .isCloseTo(risks.treated().mean(), within(0.04));
    }

    @Test
    void aTrendBetweenTrialsIsNotTakenForAnEffectOfAge() throws IOException {
        assertThat(failed(fit(POOLED + " --group trial"))).containsExactly("effect_by_group");

        Fit fit = fit(POOLED + " --effect-by trial");

        assertThat(failed(fit)).isEmpty();
        assertThat(fit.summary().effectVaries()).isFalse();
        Benefit young = fit.predictor().benefit(Map.of("age", 45, "marker", 0, "sex", "F", "trial", "t1"));
        Benefit old = fit.predictor().benefit(Map.of("age", 75, "marker", 0, "sex", "F", "trial", "T1"));
        assertThat(young.contrast().mean())
                .isCloseTo(-0.7, within(0.15))
                .isCloseTo(old.contrast().mean(), within(0.15));
        assertThat(young.contrast().sd()).isLessThan(0.2);
        Benefit elsewhere = fit.predictor().benefit(Map.of("age", 45, "marker", 0, "sex", "F", "trial", "T9"));
        assertThat(elsewhere.tbi()).isBetween(0.35, 0.65);
        assertThat(elsewhere.contrast().sd())
                .isGreaterThan(fit.summary()
                        .groups()
                        .get(0)
                        .effectSd()
                        .orElseThrow()
                        .estimate()
                        .mean());
        assertThat(fit.withoutTrial()
                        .predictor()
                        .benefit(Map.of("age", 45, "marker", 0, "sex", "F", "trial", "T1"))
                        .tbi())
                .isEqualTo(elsewhere.tbi());
        JsonNode groups = ModelCase.summary(root.resolve("fit")).at("/groups/0");
        assertThat(groups.at("/effect_sd/mean").asDouble()).isBetween(0.4, 0.9);
        assertThat(groups.get("effects").findValuesAsText("name")).containsExactly("T1", "T2", "T3", "T4", "T5");
        run("report " + root.resolve("fit") + " --out " + root.resolve("page.html"));
        assertThat(Jsoup.parse(root.resolve("page.html").toFile())
                        .select("#by-group tbody th")
                        .eachText())
                .containsExactly("T1", "T2", "T3", "T4", "T5");
        assertThat(fit.withoutTrial().summary().toJson()).doesNotContain("T1");
    }

    @Test
    void sitesEffectsAgreeWithARandomSlope() {
        Summary summary = fit(SITES + " --effect-by site").summary();

        assertAgrees(summary.averageEffect(), -0.22, 0.2);
        assertAgrees(summary.designBased().orElseThrow(), -0.22, 0.2);
        assertThat(summary.effectVaries()).isFalse();
    }

    /** Each site is then too small to be in a draw or to be shown, and its effect comes from its moments. */
    @Test
    void smallSitesAreNotShownButKeepTheirEffects() throws IOException {
        Path data = root.resolve("sites.csv");
        run("simulate --family gaussian --n 360 --p 2 --strength 0 --sites 40 --site-effect-sd 2 --truth --out "
                + data);
        String trial = data + " --outcome y --treatment a --index x1,x2 --effect-by site";
        Fit fit = fit(trial);
        assertThat(fit.summary().groups().get(0).members()).isEmpty();

        List<String[]> rows = run("predict " + root.resolve("fit") + " " + data)
                .out()
                .lines()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        List<String> truths = Files.readAllLines(data);
        long covered = IntStream.range(0, rows.size())
                .filter(row -> {
                    String line = truths.get(row + 1);
                    return Math.abs(Double.parseDouble(line.substring(line.lastIndexOf(',') + 1))
                                    - Double.parseDouble(rows.get(row)[2]))
                            < 2 * Double.parseDouble(rows.get(row)[3]);
                })
                .count();
        assertThat(covered).isGreaterThan(300);
        assertThat(rows)
                .allMatch(row -> Double.parseDouble(row[3]) < 2)
                .anyMatch(row -> Double.parseDouble(row[3]) < 0.7);
        JsonNode values = new JsonMapper()
                .readTree(run("validate " + trial + " --chains 1 --warmup 100 --draws 100 --folds 2 --json")
                        .out());
        assertThat(values.at("/rule/mean").asDouble())
                .isLessThan(values.at("/treat_all/mean").asDouble() - 0.2);
    }

    @Test
    void groupsThatEachHaveOneArmAreRefused() {
        Cli.Result refused = Cli.run(
                "fit",
                CASES + "cluster_randomised.csv",
                "--outcome=y",
                "--treatment=a",
                "--index=x1",
                "--effect-by=clinic",
                "--out",
                root.resolve("fit"));

        assertThat(refused.exit()).isEqualTo(2);
        assertThat(refused.err()).contains("more than one arm", "--group");
    }

    @Test
    void theGastricTrialsAgreeWithAStratifiedCoxModel() {
        Fit fit = fit(
                real("gastadv.csv")
                        + " --outcome timeT --status statusT --treatment trt --treated 0.5 --index trialref --strata trialref --horizon 365");

        assertThat(failed(fit)).doesNotContain("allocation");
        assertAgrees(fit.summary().averageEffect(), -0.144, 0.034);
        assertThat(fit.summary().armOutcomes().orElseThrow().control().mean()).isCloseTo(0.693, within(0.03));
        assertThat(fit.summary().armOutcomes().orElseThrow().treated().mean()).isCloseTo(0.648, within(0.03));
    }
}

package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.Summary;
import dev.bindex.internal.study.FaultyTrial;
import dev.bindex.internal.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files with a fault in their data or design, as a user meets them, and real trials that have none. */
class DesignCasesTest {
    private static final String SHORT = " --chains 1 --warmup 150 --draws 400 --force --out ";

    @TempDir
    Path root;

    private Path folder() {
        return root.resolve("fit");
    }

    /** A tilde stands for a space within an argument. */
    private Cli.Result run(String command) {
        return succeed(Arrays.stream(command.split(" ", -1))
                .map(word -> word.replace('~', ' '))
                .toArray());
    }

    private Cli.Result fit(FaultyTrial fault, String flags) {
        return run("fit src/test/resources/model-cases/" + Text.name(fault).replace('-', '_') + ".csv --treatment arm "
                + (flags.contains("--index") ? "" : "--index age,marker,sex ") + flags + SHORT + folder());
    }

    private Summary summary() {
        return Fit.open(folder()).summary();
    }

    private List<String> failed() throws IOException {
        return ModelCase.checks(ModelCase.summary(folder()), false);
    }

    private static List<String> commands(Cli.Result fit) {
        return fit.err()
                .lines()
                .filter(line -> line.startsWith("  bindex fit "))
                .distinct()
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            RARE_BIG_COSTS | --outcome cost --family student              | -660
            STEPPED_WEDGE  | --outcome score --group clinic               | 0
            STEPPED_WEDGE  | --outcome score                              | 0
            POOLED_RATIOS  | --outcome relapse                            | 0
            POOLED_RATIOS  | --outcome relapse --method paper             | 0
            BASELINE_ROWS  | --outcome score --group id                   | -4
            BASELINE_ROWS  | --outcome score                              | -4
            MEDIATOR       | --outcome score --index age,marker,crp_week4 | -0.6
            ARM_COPY       | --outcome score --index age,marker,dose_mg   | -0.5
            START_STOP        | --outcome stop --status status | -0.49
            START_STOP        | --outcome stop --status status --group id | -0.49
            """)
    void theOneAdvisedCommandMendsTheFault(FaultyTrial fault, String flags, double truth) throws IOException {
        List<String> commands = commands(fit(fault, flags));
        assertThat(fault.leads(summary())).isTrue();
        assertThat(commands).hasSize(1);

        String command = commands.get(0);
        run(command.substring("  bindex ".length(), command.lastIndexOf(" --out ")) + " --force --out " + folder());
        assertThat(failed()).doesNotContain(fault.check, "average_effect");
        Estimate effect = summary().averageEffect();
        assertThat(truth).isBetween(effect.lower(), effect.upper());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DISPERSION_BY_ARM | --outcome attacks --family negative-binomial
            ONE_ARM_LOSES     | --outcome score
            BLANK_IF_CENSORED | --outcome months --status status
            """)
    void aFaultThatNoSettingMendsIsNamedAndNoneIsAdvised(FaultyTrial fault, String flags) {
        Cli.Result fit = fit(fault, flags);
        assertThat(fault.leads(summary())).as(fit.err()).isTrue();
        assertThat(fit.err()).doesNotContain("--group", "  bindex fit ");
    }

    @Test
    void aSymptomKeepsItsPlaceAmongTheChecksButFollowsItsCause() throws IOException {
        fit(FaultyTrial.BASELINE_ROWS, "--outcome score --group id");
        assertThat(failed()).containsExactly("equal_variance", "independent_rows");
        succeed("resume", folder(), "--draws", 4000);
        Path page = root.resolve("report.html");
        succeed("report", folder(), "--out", page);
        assertThat(Jsoup.parse(page.toFile()).text())
                .contains("as they stand: some rows seem to be from before treatment. ")
                .doesNotContain("variance-by-arm");

        Path shared = root.resolve("shared");
        Fit.open(folder()).withoutTrial().save(shared);
        assertThat(Fit.open(shared).summary().warnings())
                .filteredOn(warning -> warning.contains("before treatment"))
                .satisfiesExactly(
                        cause -> assertThat(cause).contains("dilutes"),
                        symptom -> assertThat(symptom).contains("variances differ", "only a symptom"));
    }

    @Test
    void bothEstimatesAreInTheSummaryAndInASharedCopy() throws IOException {
        Cli.Result fit = fit(FaultyTrial.DISPERSION_BY_ARM, "--outcome attacks --family negative-binomial");
        assertThat(fit.out()).containsPattern("Design-based +-0.56 +-1.42 to +0.30");
        JsonNode summary = ModelCase.summary(folder());
        assertThat(summary.at("/design_based/sd").asDouble()).isCloseTo(0.436098, within(1e-6));
        assertThat(summary.at("/difference/upper").asDouble()).isBetween(-0.2, 0.0);

        Path shared = root.resolve("shared");
        Fit.open(folder()).withoutTrial().save(shared);
        for (String key : List.of("difference", "design_based", "checks")) {
            assertThat(ModelCase.summary(shared).get(key)).isEqualTo(summary.get(key));
        }
    }

    @Test
    void droppedRowsAreCountedByArm() throws IOException {
        assertThat(fit(FaultyTrial.ONE_ARM_LOSES, "--outcome score").out()).contains("117 on 'drug', 0 on 'placebo'");
        JsonNode summary = ModelCase.summary(folder());
        assertThat(summary.get("n_dropped_by_arm")).hasToString("{\"treated\":117,\"control\":0}");
        assertThat(summary.get("warnings").get(0).asText()
                        + summary.get("warnings").get(1).asText())
                .contains("117 of 595", "0 of 605");
    }

    @Test
    void blankTimesOfTheCensoredGetNoGeneralWarning() {
        fit(FaultyTrial.BLANK_IF_CENSORED, "--outcome months --status status");
        assertThat(summary().warnings()).noneMatch(warning -> warning.contains("widens every interval"));
    }

    /** The last column has those of the checks of the data and design that rightly fail. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            indo_rct.csv     | outcome --treatment rx --index age,risk,gender,sod,pep,recpanc |
            indo_rct_pep.dta | outcome --treatment group --index age,risk |
            actg175.txt      | cd420 --treatment treat --index age,wtkg,karnof,cd40,cd80 |
            actg175.txt      | days --status cens --event 1 --treatment arms --treated 1 --control 0 --index age,cd40 |
            ist.csv          | ID14 --treatment RXASP --index AGE,RSBP,RDELAY,SEX,RCONSC,RVISINF |
            epilepsy.csv     | y --treatment trt --treated progabide --index base,age --family negative-binomial |
            adtte.xpt        | AVAL --status CNSR --event 0 --treatment TRTP --treated Xanomeline~High~Dose --control Placebo --index AGE,SEX |
            adcibc.xpt       | AVAL --family ordinal --where AVISIT=Week~24 --where ANL01FL=Y --where EFFFL=Y --treatment TRTP --treated Xanomeline~High~Dose --control Placebo --index AGE,SEX |
            veteran.csv      | time --status status --treatment trt --treated 2 --index karno,age,celltype |
            tb_trial.xlsx    | radiologic_6m --family ordinal --treatment arm --index gender,baseline_condition |
            cdystonia.csv    | twstrs --treatment treat --treated 1 --control 3 --index age,sex,week --group site:id |
            gusto.csv        | day30 --treatment tx --treated tPA --control SK --index age,Killip,sysbp |
            hillstrom.csv    | spend --treatment treatment --treated Mens~E-Mail --control No~E-Mail --index recency,mens,womens |
            retinopathy.csv  | futime --status status --treatment trt --index age,type,risk,laser --group id |
            opt.csv          | V5.PD.avg --treatment Group --treated T --index BL.PD.avg,Age,BMI,Use.Tob,Clinic --keep-incomplete |
            gastadv.csv      | timeT --status statusT --treatment trt --treated 0.5 --index trialref | allocation
            """)
    void realTrialsRaiseNoFalseAlarm(String file, String flags, @Nullable String rightly) throws IOException {
        Path data = Path.of("..", "shared", "data", file);
        assumeTrue(Files.exists(data), "the real trials in ../shared/data are absent");
        Cli.Result fit = run("fit " + data + " --outcome " + flags + SHORT + folder());
        assertThat(summary().designBased()).isPresent();
        assertThat(fit.err() + fit.out()).doesNotContain("unused column");
        assertThat(failed())
                .filteredOn(List.of(
                        "average_effect",
                        "missing_outcomes",
                        "allocation",
                        "independent_rows",
                        "outcome_proxy",
                        "censoring")::contains)
                .isEqualTo(Stream.ofNullable(rightly).toList());
    }
}

package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.ModelCase.checks;
import static dev.bindex.internal.cli.ModelCase.summary;
import static dev.bindex.internal.cli.SmallTrial.number;
import static dev.bindex.internal.cli.SmallTrial.rows;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the command line says of trials that break the model's assumptions. */
class ModelCasesTest {
    @TempDir
    Path root;

    private Path folder = Path.of("");

    @BeforeEach
    void nameTheFolder() {
        folder = root.resolve("fit");
    }

    private Document report() throws IOException {
        succeed("report", folder);
        return Jsoup.parse(folder.resolve("report.html").toFile());
    }

    @ParameterizedTest
    @CsvSource({
        "TWO_MODIFIERS, one_index, true, false, --flexible",
        "CURVED_PROGNOSIS, linear_main_effects, false, false, --additive main",
        "UNEQUAL_VARIANCE, equal_variance, false, true, --variance-by-arm",
        "MISTYPED_OUTCOME, outliers, false, true, Look at line 8.",
        "STRATIFIED_ALLOCATION, allocation, false, true, --propensity",
        "FEW_PATIENTS_MANY_COVARIATES, enough_events, false, true, --sparse",
        "OVERDISPERSED_COUNTS, dispersion, false, true, --family negative-binomial",
        "MANY_SMALL_SITES, enough_events, false, true, --group site",
        "REPEATED_VISITS, independent_rows, false, true, --group patient_id"
    })
    void eachCaseFailsItsOwnCheckAlone(
            ModelCase trial, String check, boolean varies, boolean averageInDoubt, String advice) throws IOException {
        Cli.Result fit = trial.fit(folder);
        JsonNode summary = summary(folder);

        // These two faults also make the average's interval far too narrow, which is told as their symptom.
        List<String> failed = List.of("equal_variance", "dispersion").contains(check)
                ? List.of(check, "average_effect")
                : List.of(check);
        assertThat(checks(summary, false)).isEqualTo(failed);
        assertThat(fit.err().contains("only a symptom")).isEqualTo(failed.size() > 1);
        assertThat(summary.get("effect_varies").asBoolean()).isEqualTo(varies);
        assertThat(summary.get("direction_determined").asBoolean()).isEqualTo(varies);
        assertThat(fit.out()).contains("Checks FAILED: " + check);
        assertThat(fit.err()).contains(advice);
        assertThat(fit.err().contains("better guide")).isEqualTo(!varies && !averageInDoubt);

        Document page = report();
        assertThat(page.select("#warnings").text()).contains(advice);
        assertThat(page.select("#checks tr:contains(Failed) th").eachText()).isEqualTo(failed);
        assertThat(page.select("#finding").text().contains("best guide")).isEqualTo(!varies && !averageInDoubt);
        assertThat(page.select("#finding").text().contains("appears to differ")).isEqualTo(varies);
    }

    @Test
    void aSharedFitKeepsItsChecksButNotTheOutliersLine() throws IOException {
        ModelCase.MISTYPED_OUTCOME.fit(folder);
        Files.delete(folder.resolve("bindex.patients"));

        assertThat(checks(summary(folder), false)).containsExactly("outliers");
        assertThat(succeed("summary", folder).err())
                .contains("In 1 patient the outcome lies")
                .doesNotContain("line 8", "better guide");
        assertThat(folder.resolve("fit.json")).content().doesNotContain("line 8");
    }

    @ParameterizedTest
    @CsvSource({"TWO_MODIFIERS, true", "OVERDISPERSED_COUNTS, false"})
    void aSharedFitMakesTheSameClaim(ModelCase trial, boolean varies) throws IOException {
        trial.fit(folder);
        Files.delete(folder.resolve("bindex.patients"));

        assertThat(summary(folder).get("effect_varies").asBoolean()).isEqualTo(varies);
        assertThat(summary(folder).get("direction_determined").asBoolean()).isEqualTo(varies);
    }

    @Test
    void aPropensityColumnMendsTheAllocation() throws IOException {
        ModelCase.STRATIFIED_ALLOCATION.fit(folder, "--propensity", "p");
        JsonNode summary = summary(folder);

        assertThat(checks(summary, false)).isEmpty();
        assertThat(summary.at("/average_effect/lower").asDouble()).isNegative();
        assertThat(summary.at("/average_effect/upper").asDouble()).isPositive();
    }

    @Test
    void aWrongCommonPropensityIsCalledSo() {
        assertThat(ModelCase.UNEQUAL_VARIANCE.fit(folder, "--propensity", "0.5").err())
                .contains("The propensity averages 0.50, but a share of 0.1");
    }

    @Test
    void aClinicThatFixesTheArmIsNamedAndMoreDrawsAreNotAdvised() throws IOException {
        String warnings = ModelCase.CLUSTER_RANDOMISED.fit(folder).err();

        assertThat(checks(summary(folder), false)).containsExactly("allocation");
        assertThat(warnings).contains("The arm is fixed by 'clinic'").doesNotContain("resume", "better guide");
    }

    @Test
    void repeatedCovariatesShowRepeatedPatientsWithoutAnIdentifier() throws IOException {
        List<String> lines = Files.readAllLines(ModelCase.REPEATED_VISITS.file()).stream()
                .map(line -> line.split(",", 3)[2])
                .toList();
        Path data = Files.write(root.resolve("anonymous.csv"), lines);
        assertThat(ModelCase.REPEATED_VISITS.fit(data, folder).err())
                .contains("Rows match in 'x2', 'age'", "--group", "--where");
        assertThat(checks(summary(folder), false)).containsExactly("independent_rows");
        assertThat(summary(folder).get("effect_varies").asBoolean()).isFalse();
    }

    @Test
    void censoredTimesAreNotCalledOverdispersed() throws IOException {
        Cli.Result fit = ModelCase.EXPONENTIAL_SURVIVAL.fit(folder);

        assertThat(checks(summary(folder), true))
                .containsExactly(
                        "one_index",
                        "linear_main_effects",
                        "enough_events",
                        "allocation",
                        "independent_rows",
                        "outcome_proxy",
                        "average_effect",
                        "missing_outcomes");
        assertThat(fit.err()).doesNotContain("overdispersed");
        String command = fit.out()
                .lines()
                .filter(line -> line.startsWith("  bindex fit "))
                .findFirst()
                .orElseThrow();
        assertThat(command).contains("--status y", "--outcome time", "--family survival");
        succeed((Object[]) command.substring("  bindex ".length()).split(" ", -1));
        assertThat(checks(summary(root.resolve("fit-refit")), true)).contains("proportional_hazards");
        assertThat(report().text()).contains("Fit again with --family survival.");
    }

    @Test
    void predictNotesJustTheRowsWhereTheCurveIsFlat() {
        ModelCase.SKEWED_MARKER.fit(folder);

        List<NamedCsvRecord> rows =
                rows(succeed("predict", folder, ModelCase.SKEWED_MARKER.file()).out());

        assertThat(rows).anyMatch(row -> row.getField("note").contains("held flat"));
        assertThat(rows)
                .allMatch(row -> row.getField("note").contains("held flat") == Math.abs(number(row, "index")) > 3);
    }

    @Test
    void anOutliersLineCountsTheRowsThatWereLeftOut() throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(ModelCase.MISTYPED_OUTCOME.file()));
        lines.addAll(3, List.of("NA,0,1,1,1,-5", "140,1,,1,1,-5"));
        Path data = Files.write(root.resolve("gaps.csv"), lines);
        assertThat(ModelCase.MISTYPED_OUTCOME.fit(data, folder).err()).contains("Look at line 10.");

        Files.delete(data);
        assertThat(succeed("summary", folder).err()).contains("Look at line 10.");
        succeed("merge", folder, "--out", root.resolve("copy"));
        assertThat(succeed("summary", root.resolve("copy")).err()).contains("Look at line 10.");

        Files.writeString(folder.resolve("bindex.lines"), "lines of another fit\n2 400\n");
        assertThat(succeed("summary", folder).err()).contains("Look at fitted patient 7.");
    }

    @Test
    void thePaperMethodIsCheckedAndToldToChangeMethodToo() throws IOException {
        String warnings =
                ModelCase.UNEQUAL_VARIANCE.fit(folder, "--method", "paper").err();

        assertThat(summary(folder).get("effect_varies").asBoolean()).isFalse();
        assertThat(warnings)
                .contains(" --method exact --variance-by-arm --out ")
                .doesNotContain("--method paper");
    }

    @ParameterizedTest
    @CsvSource({
        "OVERDISPERSED_COUNTS, dispersion",
        "TWO_MODIFIERS, one_index",
        "CURVED_PROGNOSIS, linear_main_effects",
        "UNEQUAL_VARIANCE, equal_variance",
        "MANY_SMALL_SITES, enough_events",
        "MISTYPED_OUTCOME, outliers",
        "REPEATED_VISITS, independent_rows",
        "CLUSTER_RANDOMISED, allocation"
    })
    void theAdvisedCommandRunsAndMendsTheFault(ModelCase trial, String check) throws IOException {
        String command = trial.fit(folder)
                .err()
                .lines()
                .filter(line -> line.startsWith("  bindex fit "))
                .findFirst()
                .orElseThrow()
                .strip();
        assertThat(report().select("#warnings pre").text())
                .isEqualTo(command.replace(folder + "-refit", "refitted-fit"));

        succeed((Object[]) command.substring("bindex ".length()).split(" ", -1));

        JsonNode refit = summary(root.resolve("fit-refit"));
        assertThat(checks(refit, false)).doesNotContain(check, "independent_rows", "allocation");
        assertThat(refit.get("effect_varies").asBoolean()).isEqualTo(trial == ModelCase.TWO_MODIFIERS);
        assertThat(succeed("summary", folder).err()).contains("fit-refit2");
    }
}

package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.refuse;
import static dev.bindex.internal.cli.SmallTrial.rows;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.Fit;
import dev.bindex.internal.input.DataSets;
import dev.bindex.model.Trial;
import dev.bindex.table.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them, through the command line. Most hold the example trial, of which clean.xlsx is the plain form. */
class FileCasesTest {
    private static final Path CASES = Path.of("src", "test", "resources", "file-cases");
    private static final String EXAMPLE = "--outcome=relapse --treatment=arm --index=age,crp,sex";
    private static final String SHORT_NAMES = "--outcome=y --treatment=a --index=age,sex";

    @TempDir
    Path folder;

    private Object[] fit(Path data, String flags, String... more) {
        List<Object> args = new ArrayList<>(List.of(
                "fit",
                data,
                "--out",
                folder,
                "--force",
                "--method=paper",
                "--chains=1",
                "--warmup=5",
                "--draws=8",
                "--threads=1"));
        args.addAll(List.of(flags.split(" ")));
        args.addAll(List.of(more));
        return args.toArray();
    }

    private Object[] fit(String name, String flags, String... more) {
        return fit(CASES.resolve(name), flags, more);
    }

    private byte[] chain(Object[] fit) throws IOException {
        succeed(fit);
        return Files.readAllBytes(folder.resolve("chain-1.npy"));
    }

    private Trial trial() {
        return Fit.open(folder).trial().orElseThrow();
    }

    private int formatVersion() throws IOException {
        Matcher version =
                Pattern.compile("\"format\\w*\" *: *(\\d+)").matcher(Files.readString(folder.resolve("fit.json")));
        assertThat(version.find()).isTrue();
        return Integer.parseInt(version.group(1));
    }

    @Test
    void workbooksGiveTheCleanFit() throws IOException {
        byte[] clean = chain(fit(Path.of("examples", "simulated_trial.csv"), EXAMPLE));
        for (String name : List.of(
                "clean",
                "cells_without_addresses",
                "escaped_return",
                "strict_ooxml",
                "iso_dates",
                "dates_1904",
                "merged_header")) {
            assertThat(chain(fit(name + ".xlsx", EXAMPLE))).as(name).isEqualTo(clean);
        }
        assertThat(rows(succeed("predict", folder, CASES.resolve("dates_1904.xlsx"), "--id=id")
                                .out())
                        .get(0)
                        .getField("id"))
                .isEqualTo("2021-03-01");
    }

    @Test
    void dataSetsGiveTheChainOfTheirCsv() throws IOException {
        String flags = "--outcome=relapse --treatment=arm --index=age,crp,score,sex,site";
        byte[] csv = chain(fit(DataSets.FOLDER.resolve("trial.csv"), flags));
        assertThat(formatVersion()).isEqualTo(1);
        String predictions = succeed("predict", folder, DataSets.FOLDER.resolve("trial.csv"), "--id=id")
                .out();
        for (String name :
                DataSets.trials().filter(each -> each.startsWith("trial")).toList()) {
            assertThat(chain(fit(DataSets.FOLDER.resolve(name), flags)))
                    .as(name)
                    .isEqualTo(csv);
            assertThat(formatVersion()).isEqualTo(1);
            assertThat(succeed("predict", folder, DataSets.FOLDER.resolve(name), "--id=id")
                            .out())
                    .isEqualTo(predictions);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "formulas_saved_as_zero.xlsx, cell E5 was never calculated",
        "formulas_with_no_value.xlsx, cell E5 was never calculated",
        "error_cell_among_labels.xlsx, column 'sex': '#REF!' is not a number or a label"
    })
    void whatWouldBeMisreadIsRefused(String name, String message) {
        assertThat(refuse(fit(name, EXAMPLE))).contains(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Age:,CRP, mg/L,Sex", "Age:,\"CRP, mg/L\",Sex"})
    void aNameMayHoldAComma(String index) {
        succeed(fit(
                "comma_in_name.csv",
                "--treatment=Arm --event=Checked",
                "--outcome",
                "Relapse (choice=Yes)",
                "--index",
                index,
                "--missing",
                "CRP, mg/L=14"));
        assertThat(trial().indexNames()).containsExactly("Age:", "CRP, mg/L", "Sex=M");
        assertThat(Tables.values(trial().covariate("CRP, mg/L")))
                .startsWith(9.5, 12)
                .doesNotContain(14);
    }

    @Test
    void naMayBeNorthAmerica() throws IOException {
        String flags = "--outcome=relapse --treatment=arm --index=age,region";
        assertThat(succeed(fit("na_is_north_america.csv", flags)).err()).contains("--not-missing region=NA");
        succeed(fit("na_is_north_america.csv", flags, "--not-missing", "region=NA"));
        assertThat(trial().size()).isEqualTo(800);
        assertThat(formatVersion()).isEqualTo(2);
        // A file in which every region is NA must not look like a column of missing numbers.
        Path patient = Files.writeString(folder.resolve("patient.csv"), "age,region\n60,NA\n");
        assertThat(rows(succeed("predict", folder, patient).out()).get(0).getField("tbi"))
                .isNotEmpty();
    }

    @Test
    void anArmCalledNaIsRecommendedByName() throws IOException {
        StringBuilder text = new StringBuilder("y,a,x\n");
        for (int i = 0; i < 60; i++) {
            text.append(i % 7 - 20 * (i % 2))
                    .append(i % 2 == 1 ? ",NA," : ",placebo,")
                    .append(i % 11)
                    .append('\n');
        }
        Path data = Files.writeString(folder.resolve("noradrenaline.csv"), text);
        Path fit = folder.resolve("fit");
        succeed(
                "fit",
                data,
                "--outcome=y",
                "--treatment=a",
                "--index=x",
                "--not-missing=a=NA",
                "--treated=NA",
                "--draws=100",
                "--warmup=50",
                "--out",
                fit);

        assertThat(rows(succeed("predict", fit, data).out()))
                .hasSize(60)
                .allMatch(row -> row.getField("recommended").equals("NA"));
    }

    @Test
    void statasMissingValuesAreNoLevels() {
        assertThat(succeed(fit("stata_missing_among_labels.csv", EXAMPLE)).err())
                .contains("'sex' is missing in");
        assertThat(trial().indexNames()).containsExactly("age", "crp", "sex=M");
    }

    @Test
    void aSecondHeaderRowIsSkipped() throws IOException {
        assertThat(succeed(fit("second_header_row.csv", SHORT_NAMES)).err()).contains("Skipped line 2", "labels");
        assertThat(trial().size())
                .isEqualTo(Files.readAllLines(CASES.resolve("second_header_row.csv"))
                                .size()
                        - 2);
    }

    @Test
    void aPatientOnSeveralRowsIsExplained() {
        assertThat(refuse(fit("redcap_events.csv", SHORT_NAMES)))
                .contains("several rows", "Join them")
                .doesNotContain("Leave out");
    }

    @Test
    void aFlagThatIsYOrBlankCanBeFitted() throws IOException {
        Path example = Path.of("examples", "simulated_trial.csv");
        byte[] clean = chain(fit(example, EXAMPLE));
        Path flags = Files.writeString(
                folder.resolve("flags.csv"),
                Files.readString(example).replace(",yes", ",Y").replace(",no", ","));
        assertThat(refuse(fit(flags, EXAMPLE))).contains("only 'Y' or a blank", "--event Y");
        assertThat(chain(fit(flags, EXAMPLE, "--event=Y"))).isEqualTo(clean);
        assertThat(chain(fit(flags, EXAMPLE, "--not-missing", "relapse="))).isEqualTo(clean);
    }
}

package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.refuse;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.Fit;
import dev.bindex.model.Trial;
import dev.bindex.table.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One trial with value labels, from Stata and from SPSS. The counts are R's. In the second file, arm and smoke are texts
 * with labels, and smoken is smoke as numbers.
 */
class ValueLabelCasesTest {
    private static final Path CASES = Path.of("src", "test", "resources", "file-cases");

    @TempDir
    Path folder;

    /** The flags are parted by semicolons. */
    private Object[] fit(String file, String flags) {
        return Stream.concat(
                        Stream.of(
                                "fit",
                                CASES.resolve(file),
                                "--out",
                                folder,
                                "--force",
                                "--chains=1",
                                "--warmup=5",
                                "--draws=8"),
                        Stream.of(flags.split(";")).map(flag -> "--" + flag))
                .toArray();
    }

    private Trial trial(String file, String flags) {
        succeed(fit(file, flags));
        return Fit.open(folder).trial().orElseThrow();
    }

    private List<String> predictedEffects(Path data) {
        return SmallTrial.rows(succeed("predict", folder, data).out()).stream()
                .map(row -> row.getField("delta_mean"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"labels.dta", "labels.sav"})
    void levelsWithUnitsFollowTheirCodes(String file) {
        assertThat(trial(file, "treatment=a;index=x;outcome=stay;family=ordinal")
                        .levels())
                .containsExactly("12 hours", "2 days", "1 week", "3 months");
    }

    @ParameterizedTest
    @ValueSource(strings = {"labels.dta", "labels.sav"})
    void numericReadsTheCodesInTheFitAndInItsPredictions(String file, @TempDir Path other) throws IOException {
        assertThat(refuse(fit(file, "treatment=a;outcome=y;index=falls"))).contains("--numeric");
        Trial trial = trial(file, "treatment=a;outcome=y;index=falls;numeric=falls");
        assertThat(Arrays.stream(Tables.values(trial.covariate("falls")))
                        .boxed()
                        .collect(Collectors.groupingBy(code -> code, Collectors.counting())))
                .isEqualTo(Map.of(1.0, 69L, 2.0, 90L, 3.0, 74L, 4.0, 67L));

        Path codes = Files.writeString(other.resolve("codes.csv"), "falls\n4\n1\n2\n");
        assertThat(predictedEffects(CASES.resolve(file)).subList(0, 3))
                .doesNotContain("")
                .isEqualTo(predictedEffects(codes));
        // Release 0.2.0 would predict from the labels.
        assertThat(folder.resolve("fit.json")).content().contains("\"format_version\" : 3");
    }

    @ParameterizedTest
    @CsvSource({
        "treated=B, treated=New drug",
        "control=a, control=Usual care",
        "treated=B;missing=smoke=9, treated=B;missing=smoke=Refused",
        "treated=B;main=x;where=smoken=2, treated=B;main=x;where=smoke=2",
        "treated=B;reference=smoke=9, treated=B;reference=smoke=Refused",
        "treated=B;main=smoke;numeric=smoke;missing=9, treated=B;main=smoke;numeric=smoke;missing=Refused"
    })
    void aLabelledTextIsFoundByItsCodeOrItsLabel(String one, String another) {
        String roles = "outcome=y;treatment=arm;index=x;" + (one.contains("main") ? "" : "main=smoke;");
        assertThat(Tables.contents(trial("labels.sav", roles + one)))
                .isEqualTo(Tables.contents(trial("labels.sav", roles + another)));
    }

    @Test
    void soItIsAsAMissingValueAnEventAndALevel() {
        Trial trial = trial("labels.sav", "outcome=y;treatment=arm;treated=B;index=x,smoke;missing=smoke=9");
        assertThat(trial.size()).isEqualTo(203);
        assertThat(trial.indexNames()).containsExactly("x", "smoke=Never");
        assertThat(predictedEffects(CASES.resolve("labels.sav")))
                .filteredOn(String::isEmpty)
                .hasSize(97);

        String roles = "outcome=smoke;treatment=a;index=x;";
        assertThat(Arrays.stream(Tables.values(
                                trial("labels.sav", roles + "missing=9;event=2").outcome()))
                        .sum())
                .isEqualTo(98);
        assertThat(trial("labels.sav", roles + "levels=9,1,2").levels()).containsExactly("Refused", "Never", "Ever");
        assertThat(succeed(fit("labels.sav", roles + "family=ordinal")).err()).contains("9 ('Refused') lies far");
    }

    @ParameterizedTest
    @CsvSource({
        "where=stay>=1 week, 173", "where=stay<3, 127", "where=falls>=1, 231", "where=falls>1;numeric=falls, 231",
        "where=falls>=2-3, 141", "where=smoke!=9, 203", "where=smoke!=never, 195", "where=smoke>1;missing=smoke=9, 98"
    })
    void aComparisonTakesALabelOrACode(String flags, int rows) {
        assertThat(trial("labels.sav", "outcome=y;treatment=a;index=x;" + flags).size())
                .isEqualTo(rows);
    }

    @Test
    void butNotANumberThatCouldBeEither() {
        assertThat(refuse(fit("labels.sav", "outcome=y;treatment=a;index=x;where=falls>=2")))
                .contains("no number behind '2'");
        assertThat(refuse(fit("labels.sav", "outcome=y;treatment=a;index=x;where=arm>A")))
                .contains("= or !=");
    }
}

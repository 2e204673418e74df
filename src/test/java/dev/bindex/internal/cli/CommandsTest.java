package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.fit;
import static dev.bindex.internal.cli.SmallTrial.number;
import static dev.bindex.internal.cli.SmallTrial.refuse;
import static dev.bindex.internal.cli.SmallTrial.rows;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.bindex.Fit;
import dev.bindex.internal.study.DemoTrial;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
    @TempDir
    static Path shared;

    static Path data;
    static Path fitted;
    static Cli.Result fitting;

    @TempDir
    Path scratch;

    @BeforeAll
    static void fitOnce() throws IOException {
        data = SmallTrial.write(shared);
        fitted = shared.resolve("fit");
        fitting = succeed(fit(data, fitted));
    }

    @Test
    void fitPrintsItsChoicesAndWhatSummaryPrintsLater() {
        assertThat(fitting.out())
                .contains("200 patients", "treated 'drug', control 'placebo'", "pain: gaussian", "lower is better")
                .contains("NOT converged")
                .isEqualTo(succeed("summary", fitted).out());
        assertThat(fitting.err()).contains("Warning: ", "bindex resume " + fitted);
    }

    @Test
    void aQuietFitStillSaysWhatItChose() {
        assertThat(succeed(fit(data, scratch, "--outcome", "relapse", "--quiet"))
                        .out())
                .contains("treated 'drug'", "binomial, event 'yes'", "the event is bad")
                .hasLineCount(3);
    }

    @Test
    void predictKeepsEveryRowInOrder() throws IOException {
        Cli.Result result = succeed("predict", fitted, newPatients(), "--id", "name");
        List<NamedCsvRecord> rows = rows(result.out());
        assertThat(rows.get(0).getHeader())
                .startsWith("row", "name", "index", "delta_mean")
                .endsWith("note");
        assertThat(rows).extracting(row -> row.getField("row")).containsExactly("1", "2", "3");
        assertThat(rows).extracting(row -> row.getField("name")).containsExactly("007", "'=1+1", "c");
        assertThat(rows).extracting(row -> row.getField("recommended")).containsExactly("drug", "", "placebo");
        assertThat(number(rows.get(0), "delta_mean")).isCloseTo(-1.5, within(0.5));
        assertThat(rows.get(1).getField("note")).contains("age is missing");
        assertThat(result.err()).contains("No prediction for 1 of 3 rows");
    }

    @Test
    void predictNumbersRowsAcrossBatches() throws IOException {
        Path many = Files.writeString(scratch.resolve("many.csv"), "index,age,sex\n" + "a,50,F\n".repeat(33_000));
        List<String> lines =
                succeed("predict", fitted, many, "--id", "index").out().lines().toList();
        assertThat(lines).hasSize(33_001);
        assertThat(lines.get(0)).startsWith("row,id,index,");
        assertThat(lines.get(33_000)).isEqualTo("33000" + lines.get(1).substring(1));
    }

    @Test
    void directionAndThresholdOfBenefitChangeTheAdvice() throws IOException {
        succeed(fit(data, scratch.resolve("higher"), "--higher-is-better"));
        succeed(fit(data, scratch.resolve("strict"), "--threshold", 5));
        assertThat(advice(scratch.resolve("higher"))).containsExactly("placebo", "", "drug");
        assertThat(advice(scratch.resolve("strict"))).containsExactly("placebo", "", "placebo");
    }

    @Test
    void drawnContrastsAverageToThePrediction() throws IOException {
        Cli.Result result = succeed("draws", fitted, "--contrast", newPatients());
        List<NamedCsvRecord> draws = rows(result.out());
        assertThat(draws).hasSize(200);
        assertThat(draws.get(0).getHeader()).startsWith(".chain", ".iteration", ".draw", "beta[age]");
        assertThat(draws.get(100).getFields()).startsWith("2", "1", "101");
        assertThat(draws).allMatch(draw -> draw.getField("delta[2]").isEmpty());
        assertThat(result.err()).contains("row 2: age is missing");
        double predicted =
                number(rows(succeed("predict", fitted, newPatients()).out()).get(2), "delta_mean");
        assertThat(draws.stream().mapToDouble(draw -> number(draw, "delta[3]")).sum() / 200)
                .isCloseTo(predicted, within(1e-6));
    }

    @Test
    void chainsRunApartExtendedAndMergedEqualOneRun() {
        Path first = scratch.resolve("first");
        Path second = scratch.resolve("second");
        succeed(fit(data, first, "--chains", 1));
        succeed(fit(data, second, "--chains", 1, "--first-chain", 2, "--draws", 40));
        succeed("resume", second, "--draws", 100);
        succeed("merge", second, first, "--out", scratch.resolve("joined"));
        assertThat(succeed("draws", scratch.resolve("joined")).out())
                .isEqualTo(succeed("draws", fitted).out());
        assertThat(refuse("merge", first, first, "--out", scratch.resolve("twice")))
                .containsIgnoringCase("chain 1");
    }

    @Test
    void onlyForceReplacesAFitAndAnOldReportIsPointedOut() {
        succeed(fit(data, scratch));
        assertThat(succeed("report", scratch).out().strip())
                .isEqualTo(scratch.resolve("report.html").toString());
        assertThat(refuse(fit(data, scratch, "--seed", 2))).contains("--force");
        assertThat(succeed(fit(data, scratch, "--seed", 2, "--force")).err()).contains("shows an earlier fit");
        assertThat(Fit.open(scratch).model().seed()).isEqualTo(2);
    }

    @Test
    void noOutputReplacesAnInput() throws IOException {
        String before = Files.readString(data);
        assertThat(refuse("predict", fitted, data, "--out", data)).contains("would destroy");
        assertThat(refuse("report", fitted, "--out", data)).contains("would destroy");
        assertThat(refuse("draws", fitted, "--out", fitted.resolve("chain-1.npy")))
                .contains("would destroy");
        assertThat(data).hasContent(before);
    }

    @Test
    void theDemoLeavesAUsersFitAlone() {
        assertThat(refuse("demo", "--out", fitted)).contains("not the demo's");
        assertThat(fitted.resolve(DemoTrial.FILE_NAME)).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --index agee                 | Did you mean 'age'
            --chain 2                    | --chains
            --draws many                 | 'many' is not a whole number
            --threshold 0,5              | '0,5' is not a number
            --family normal              | negative-binomial or student
            --chains 0                   | chains
            --first-chain 0              | numbered from 1
            --propensity 1.5             | 1.5
            --max-draws 500              | --until-ess
            --prior-weight 0.5           | --prior-from
            --prior-concentration 10     | --prior-direction
            --prior-direction age        | NAME=NUMBER
            --prior-direction age=1,AGE=2| twice
            --prior absent.json          | no such file
            """)
    void badFlagsAreRefusedBeforeAnythingIsWritten(String flags, String message) {
        Path out = scratch.resolve("fit");
        assertThat(refuse(fit(data, out, (Object[]) flags.split(" ", -1)))).contains(message);
        assertThat(out).doesNotExist();
    }

    @Test
    void usageErrorsPointToTheRemedy() {
        assertThat(refuse("predcit")).contains("Did you mean predict");
        assertThat(refuse("fit", data, "--out", scratch)).contains("--outcome is missing");
        assertThat(refuse("summary", scratch)).contains("holds no fit");
        assertThat(refuse()).contains("demo, fit");
    }

    @Test
    void theManualHasEveryCommandAndFlag() throws IOException {
        String reference = Files.readString(Path.of("docs/commands.md"));
        StringBuilder manual = new StringBuilder();
        try (DirectoryStream<Path> pages = Files.newDirectoryStream(Path.of("docs"), "*.md")) {
            for (Path page : pages) {
                manual.append(Files.readString(page));
            }
        }
        Commands.parser(null).getSubcommands().forEach((name, command) -> {
            assertThat(succeed(name, "--help").out()).contains("bindex " + name);
            assertThat(reference).contains("bindex " + name);
            assertThat(command.getCommandSpec().options())
                    .map(flag -> flag.longestName())
                    .as("flags of %s that no page names", name)
                    .allMatch(flag ->
                            Pattern.compile(flag + "(?![\\w-])").matcher(manual).find());
        });
    }

    private List<String> advice(Path fit) throws IOException {
        return rows(succeed("predict", fit, newPatients()).out()).stream()
                .map(row -> row.getField("recommended"))
                .toList();
    }

    private Path newPatients() throws IOException {
        return Files.writeString(scratch.resolve("new.csv"), "sex,name,age\nF,007,75\nM,=1+1,\nM,c,45\n");
    }
}

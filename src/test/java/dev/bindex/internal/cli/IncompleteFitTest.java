package dev.bindex.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Benefit;
import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.Predictor;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import dev.bindex.table.Columns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Missing covariates and the filter, from the flags to the fit folder. */
class IncompleteFitTest {
    @TempDir
    Path folder;

    private Path data = Path.of("");

    /** Of each visit's 200 rows, 40 lack x and another 25 lack z. */
    @BeforeEach
    void writeTrial() throws IOException {
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("visit,y,z,a,x\n");
        for (int row = 0; row < 400; row++) {
            String x = row % 5 == 0 ? "" : "" + random.nextGaussian();
            String z = row % 200 < 125 && row % 5 == 1 ? "" : "" + random.nextGaussian();
            csv.append(row / 200 + "," + random.nextGaussian() + "," + z + "," + row % 2 + "," + x + "\n");
        }
        data = Files.writeString(folder.resolve("trial.csv"), csv);
    }

    private Cli.Result fit(String out, String flags) {
        String fixed = "--treatment a --index x --where visit=1 --chains 1 --warmup 50 ";
        Cli.Result result = Cli.run(Stream.concat(
                        Stream.of("fit", data, "--out", folder.resolve(out)), Stream.of((fixed + flags).split(" ", -1)))
                .toArray());
        assertThat(result.exit()).as(result.err()).isZero();
        return result;
    }

    @Test
    void losingOverATenthIsAWarningWithItsRefit() {
        assertThat(fit("fit", "--outcome y --draws 50").err())
                .contains("Warning: 40 of 200 rows (20%) were dropped", "--draws 50 --keep-incomplete --out");
        assertThat(Cli.run("predict", folder.resolve("fit"), data, "--keep-incomplete")
                        .err())
                .contains("Fit it again with --keep-incomplete");
    }

    @Test
    void aMissingOutcomeIsStillDroppedAndHasAnotherRemedy() {
        Cli.Result result = fit("fit", "--outcome z --draws 50 --keep-incomplete");
        assertThat(result.out()).contains("kept 200 of 400 rows", "kept 40 rows that lack a covariate (x in 40)");
        assertThat(result.err())
                .contains("Warning: 25 of 200 rows", "each arm lost")
                .doesNotContain("Fit again with --keep");
    }

    @Test
    void theFitResumesToTheSameBytesAndPredictsEveryRow() throws IOException {
        fit("whole", "--outcome y --draws 80 --keep-incomplete");
        fit("part", "--outcome y --draws 40 --keep-incomplete");
        assertThat(Cli.run("resume", folder.resolve("part"), "--draws", 80).exit())
                .isZero();
        Fit part = Fit.open(folder.resolve("part"));
        assertThat(part.draws(0))
                .isDeepEqualTo(Fit.open(folder.resolve("whole")).draws(0));
        assertThat(Cli.run("predict", folder.resolve("part"), data).err()).doesNotContain("No prediction");
        assertThat(Cli.run("summary", folder.resolve("part"), "--json").out()).contains("\"n_incomplete\" : 40");
        assertThat(part.predictor().benefit(0.5).meanControl())
                .isPresent()
                .isEqualTo(part.predictor().benefit(Map.of("x", 0.5)).meanControl());
    }

    @Test
    void aMarkerThatIsBlankWhenLowDoesNotReverseTheAdvice() throws IOException {
        Path out = folder.resolve("fit");
        Cli.Result result = Cli.run(
                "fit",
                "src/test/resources/model-cases/blank_when_low.csv",
                "--treatment",
                "arm",
                "--outcome",
                "score",
                "--index",
                "age,marker,sex",
                "--keep-incomplete",
                "--chains",
                1,
                "--out",
                out);
        assertThat(result.out()).contains("Patients who lack a covariate: their effect");
        assertThat(result.err()).doesNotContain("release 0.2.0");
        assertThat(out.resolve("fit.json")).content().contains("\"format_version\" : 3");
        // R's lm, with the arm times each covariate and the gap, gives 0.27 (SE 0.09) and -0.58 (SE 0.12).
        Predictor predictor = Fit.open(out).predictor();
        Benefit measured = predictor.benefit(Map.of("age", 60, "marker", 0.45, "sex", "F"));
        assertThat(measured.contrast().mean()).isCloseTo(0.27, within(0.15));
        assertThat(measured.recommendsTreatment()).isFalse();
        assertThat(predictor
                        .benefit(Map.of("age", 60, "marker", "", "sex", "F"))
                        .contrast()
                        .mean())
                .isCloseTo(-0.58, within(0.15));
    }

    @ParameterizedTest
    @ValueSource(strings = {"finished", "sampling", "warming-up"})
    void aFitOfTheEarlierModelKeepsItAndSaysToFitAgain(String state) throws IOException {
        Path saved = Path.of("src/test/resources/fit-v2");
        Path copy = Fits.copy(saved.resolve("incomplete-" + state), folder.resolve("copy"), "*");
        Path bare = Fits.copy(copy, folder.resolve("bare"), "*");
        long draws = Fit.open(copy).model().draws() + 5;
        assertThat(Cli.run("resume", copy, "--draws", draws).err())
                .contains("model of release 0.2.0", "--keep-incomplete");
        assertThat(Cli.run("predict", copy, saved.resolve("patients.csv")).err())
                .contains("model of release 0.2.0");
        assertThat(Fit.open(copy).parameterNames())
                .contains("beta[sex=(missing)]")
                .noneMatch(name -> name.startsWith("gap["));

        // The trial as this release encodes it stands in for a copy that was deleted.
        Files.delete(bare.resolve("bindex.patients"));

        Columns columns =
                Columns.of("score", "arm").index("age", "sex", "marker").keepIncomplete(true);
        Bindex.resume(bare)
                .draws(draws)
                .trial(TableReader.of(saved.resolve("trial.csv"), ReadOptions.DETECT)
                        .encode(columns)
                        .trial()
                        .trial())
                .run();
        Fits.assertSameChains(bare, copy);
    }

    @Test
    void chainsWithGapsMerge() {
        fit("first", "--outcome y --draws 40 --keep-incomplete");
        fit("second", "--outcome y --draws 40 --keep-incomplete --first-chain 2");
        assertThat(Cli.run(
                                "merge",
                                folder.resolve("first"),
                                folder.resolve("second"),
                                "--out",
                                folder.resolve("merged"))
                        .exit())
                .isZero();
        Fit merged = Fit.open(folder.resolve("merged"));
        assertThat(merged.draws(1))
                .isDeepEqualTo(Fit.open(folder.resolve("second")).draws(1));
        assertThat(merged.summary().parameter("gap[x=(missing)]").estimate().sd())
                .isPositive();
    }

    @Test
    void validateKeepsTheRowsToo() {
        String flags =
                "--outcome y --treatment a --index x --keep-incomplete --chains 1 --warmup 30 --draws 30 --folds 2";
        assertThat(Cli.run(Stream.concat(Stream.of("validate", data), Stream.of(flags.split(" ", -1)))
                                .toArray())
                        .out())
                .contains("400 patients");
    }
}

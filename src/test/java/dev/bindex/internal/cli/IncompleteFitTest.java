package dev.bindex.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.Fit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    void validateKeepsTheRowsToo() {
        String flags =
                "--outcome y --treatment a --index x --keep-incomplete --chains 1 --warmup 30 --draws 30 --folds 2";
        assertThat(Cli.run(Stream.concat(Stream.of("validate", data), Stream.of(flags.split(" ", -1)))
                                .toArray())
                        .out())
                .contains("400 patients");
    }
}

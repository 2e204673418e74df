package dev.bindex.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.Summary;
import dev.bindex.internal.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fit of a simulated trial. Users have folders like it, so every release must pass these tests with its files unchanged. */
class FormatVersion1Test {
    private static final Path FILES = Path.of("src/test/resources/fit-v1");
    private static final Path FIT = FILES.resolve("fit");

    @Test
    void itPredictsWhatItDidWhenItWasMade() throws IOException {
        Cli.Result result = Cli.run("predict", FIT, FILES.resolve("patients.csv"));
        List<List<String>> actual = cells(result.out());
        List<List<String>> expected = cells(Files.readString(FILES.resolve("predictions.csv")));
        assertThat(actual).as(result.err()).hasSameSizeAs(expected);

        List<String> columns = expected.get(0);
        for (int row = 1; row < expected.size(); row++) {
            for (String column : columns.subList(0, columns.indexOf("note"))) {
                String wanted = expected.get(row).get(columns.indexOf(column));
                String found = actual.get(row).get(actual.get(0).indexOf(column));
                if (wanted.matches("-?\\d.*")) {
                    assertThat(Double.parseDouble(found))
                            .as("%s in row %d", column, row)
                            .isCloseTo(Double.parseDouble(wanted), within(1e-8));
                } else {
                    assertThat(found).as("%s in row %d", column, row).isEqualTo(wanted);
                }
            }
        }
    }

    @Test
    void itKeepsItsSettingsAndItsSummary() {
        Fit fit = Fit.open(FIT);
        assertThat(fit.model().threshold()).isEqualTo(0.1);
        assertThat(fit.model().prior().direction()).containsKey("age");
        Summary summary = fit.summary();
        assertThat(summary.patients()).isEqualTo(149);
        assertThat(summary.dropped()).isOne();
        assertThat(summary.treated()).isEqualTo("drug");
        // NumPy's mean of that column of the chain files.
        assertThat(summary.averageEffect().mean()).isCloseTo(0.9481363161785279, within(1e-9));
    }

    @Test
    void itCanBeExtendedWithoutLosingADraw(@TempDir Path folder) throws IOException {
        Fits.copy(FIT, folder, "*");
        assertThat(Bindex.resume(folder).draws(110).run().drawCount(1)).isEqualTo(110);
        assertThat(draws(folder)).startsWith(draws(FIT).toArray(double[][]::new));
    }

    private static List<double[]> draws(Path folder) {
        List<double[]> draws = new ArrayList<>();
        FitFolder.read(folder).forEachDraw(1, draw -> draws.add(draw.clone()));
        return draws;
    }

    private static List<List<String>> cells(String csv) {
        return csv.lines().map(line -> Arrays.asList(line.split(",", -1))).toList();
    }
}

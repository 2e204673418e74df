package dev.bindex.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.grid.ByteSource;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.internal.input.grid.Wanted;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that SAS, Stata and SPSS themselves wrote, cell by cell against R's haven. */
class HavenAgreementTest {
    private static final Path DATA = Path.of("..", "shared", "data");
    private static final String EXPORT = """
            folder <- commandArgs(TRUE)[1]
            examples <- system.file("examples", c("iris.sas7bdat", "iris.dta", "iris.sav"), package = "haven")
            file.copy(examples, folder)
            for (file in list.files(folder, "[.](sas7bdat|xpt|dta|sav)$", full.names = TRUE)) {
              read <- switch(tools::file_ext(file), sas7bdat = haven::read_sas, xpt = haven::read_xpt, dta = haven::read_dta, sav = haven::read_sav)
              cells <- lapply(read(file), function(x) {
                text <- if (haven::is.labelled(x)) as.character(haven::as_factor(x)) else if (is.numeric(x)) sprintf("%.17g", x) else as.character(x)
                ifelse(is.na(x), "", text)
              })
              write.csv(data.frame(cells, check.names = FALSE), paste0(file, ".csv"), row.names = FALSE)
            }
            """;

    @TempDir
    static Path folder;

    @BeforeAll
    static void export() throws IOException, InterruptedException {
        for (String name : List.of("adtte.xpt", "adcibc.xpt", "indo_rct_pep.dta")) {
            if (Files.exists(DATA.resolve(name))) {
                Files.copy(DATA.resolve(name), folder.resolve(name));
            }
        }
        Path script = Files.writeString(
                folder.resolve("export.R"), "if (!requireNamespace('haven')) quit(status = 77)\n" + EXPORT);
        Process r;
        try {
            r = new ProcessBuilder("Rscript", script.toString(), folder.toString())
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("log").toFile())
                    .start();
        } catch (IOException e) {
            throw new org.opentest4j.TestAbortedException("R is not installed", e);
        }
        assertThat(r.waitFor(5, TimeUnit.MINUTES)).isTrue();
        assumeTrue(r.exitValue() != 77, "R's haven is not installed");
        assertThat(r.exitValue()).as(Files.readString(folder.resolve("log"))).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"iris.sas7bdat", "iris.dta", "iris.sav", "adtte.xpt", "adcibc.xpt", "indo_rct_pep.dta"})
    void everyCellIsAsHavenReadsIt(String name) throws IOException {
        Path file = folder.resolve(name);
        assumeTrue(Files.exists(file), "the real trials in ../shared/data are absent");
        List<CsvRecord> expected =
                CsvReader.builder().ofCsvRecord(Files.readString(folder.resolve(name + ".csv"))).stream()
                        .toList();
        try (InputStream in = Files.newInputStream(file)) {
            Grid grid = FileFormats.open(
                    new ByteSource(in, name, file),
                    ReadOptions.DETECT,
                    new Wanted(header -> header, List.of(), Map.of()),
                    new ArrayList<>());
            assertThat(grid.header()).isEqualTo(expected.get(0).getFields());
            BitSet all = new BitSet();
            all.set(0, grid.header().size());
            grid.select(all);
            for (CsvRecord record : expected.subList(1, expected.size())) {
                GridRow row = grid.next();
                for (int cell = 0; cell < record.getFieldCount(); cell++) {
                    String text = grid.valueLabels(cell).getOrDefault(row.storedNumber(cell), row.text(cell));
                    assertThat(comparable(text, name))
                            .as("line %d, %s", row.line(), grid.header().get(cell))
                            .isEqualTo(comparable(record.getField(cell), name));
                }
            }
            assertThat(grid.next()).isNull();
        }
    }

    /** haven widens Stata's 4-byte floats, where bindex takes the decimal that was typed. */
    private static String comparable(String text, String name) {
        double number = Labels.number(text);
        return Double.isNaN(number) ? text : Labels.of(name.endsWith(".dta") ? (float) number : number);
    }
}

package dev.bindex.internal.input;

import static dev.bindex.internal.input.ReadOptions.DETECT;
import static dev.bindex.internal.input.Sample.assertRefused;
import static dev.bindex.internal.input.Sample.assertSameTrial;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;

class WorkbookTest {
    private static byte[] workbook(Consumer<org.dhatim.fastexcel.Workbook> content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (org.dhatim.fastexcel.Workbook book = new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
            content.accept(book);
        }
        return bytes.toByteArray();
    }

    /** Writes the sample with its corner at the given row and column, and its missing value as an absent cell. */
    private static Worksheet fill(Worksheet sheet, int corner) {
        List<String> lines = Sample.CSV.lines().toList();
        for (int row = 0; row < lines.size(); row++) {
            String[] cells = lines.get(row).split(",", -1);
            for (int column = 0; column < cells.length; column++) {
                if (cells[column].matches("[-.\\d]+")) {
                    sheet.value(corner + row, corner + column, Double.valueOf(cells[column]));
                } else if (!cells[column].equals("NA")) {
                    sheet.value(corner + row, corner + column, cells[column]);
                }
            }
        }
        return sheet;
    }

    private static ReadOptions sheet(String name) {
        return new ReadOptions(name, List.of(), null, null, null);
    }

    @Test
    void readsStoredValuesWhateverTheirPlaceAndFormat() throws IOException {
        byte[] bytes = workbook(book -> {
            Worksheet sheet = fill(book.newWorksheet("Data"), 2);
            sheet.value(0, 0, "Trial 7");
            sheet.value(3, 4, " 1.5");
            sheet.value(4, 2, 1);
            sheet.range(4, 4, 7, 4).style().format("[Red]0\\d").set();
        });
        assertThat(assertSameTrial(bytes, DETECT)).contains("Took row 3");
        assertSameTrial(Sample.gzip(bytes), DETECT);
    }

    @Test
    void readsAWorkbookWithNoStyles() throws IOException {
        byte[] styled = workbook(book -> fill(book.newWorksheet("Data"), 0));
        ByteArrayOutputStream bare = new ByteArrayOutputStream();
        try (ZipFile in = ZipFile.builder().setByteArray(styled).get();
                ZipOutputStream out = new ZipOutputStream(bare)) {
            for (ZipArchiveEntry part : Collections.list(in.getEntries())) {
                if (!part.getName().contains("styles")) {
                    out.putNextEntry(new ZipEntry(part.getName()));
                    in.getInputStream(part).transferTo(out);
                }
            }
        }
        assertSameTrial(bare.toByteArray(), DETECT);
    }

    @Test
    void findsTheSheetWithTheColumnsOrAsks() throws IOException {
        assertThat(assertSameTrial(
                        workbook(book -> {
                            book.newWorksheet("Empty");
                            book.newWorksheet("Read me").value(0, 0, "dose");
                            fill(book.newWorksheet("Data"), 0);
                        }),
                        DETECT))
                .contains("sheet 'Data'");
        byte[] two = workbook(book -> {
            fill(book.newWorksheet("Draft"), 0).value(1, 2, "<5");
            fill(book.newWorksheet("Final"), 0);
        });
        assertRefused(two, DETECT, "'Draft', 'Final'", "--sheet");
        assertSameTrial(two, sheet("final"));
        assertSameTrial(two, sheet("2"));
        assertRefused(two, sheet("Draft"), "sheet 'Draft', line 2, column 'dose'", "'<5'");
        assertRefused(two, sheet("Fnial"), "Did you mean 'Final'?");
    }

    @Test
    void datesAndUncalculatedFormulasAreNotTakenForNumbers() throws IOException {
        for (String format : List.of("yyyy-mm-dd", "d-mmm-yy")) {
            assertRefused(
                    workbook(book -> {
                        Worksheet sheet = fill(book.newWorksheet("Data"), 0);
                        for (int row = 1; row <= 5; row++) {
                            sheet.value(row, 2, LocalDate.of(2021, 3, row));
                            sheet.style(row, 2).format(format).set();
                        }
                    }),
                    DETECT,
                    "'2021-03-01' is a date");
        }
        assertRefused(
                workbook(book -> fill(book.newWorksheet("Data"), 0).formula(2, 2, "1+2")), DETECT, "line 3", "'=1+2'");
    }

    @Test
    void refusesDamagedWorkbooksAndOtherArchives() throws IOException {
        byte[] whole = workbook(book -> fill(book.newWorksheet("Data"), 0));
        assertRefused(Arrays.copyOf(whole, whole.length / 2), DETECT, "damaged");
        assertRefused(workbook(book -> book.newWorksheet("Data")), DETECT, "empty");
        assertRefused(zip("trial.csv", 0), DETECT, "zip archive");
        assertRefused(zip("xl/workbook.xml", 110), DETECT, "times its size");
    }

    private static byte[] zip(String entry, int megabytes) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry(entry));
            for (int i = 0; i < megabytes; i++) {
                zip.write(new byte[1 << 20]);
            }
        }
        return bytes.toByteArray();
    }
}

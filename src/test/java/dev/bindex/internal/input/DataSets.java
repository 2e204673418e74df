package dev.bindex.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import dev.bindex.table.Encoding;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The example trial's first patients in each format, as src/test/resources/data-sets/make.R and make.py write them. */
public final class DataSets {
    public static final Path FOLDER = Path.of("src", "test", "resources", "data-sets");

    /** Uses a column of each kind: whole and fractional numbers, short and long texts, labels, dates and times. */
    static final Columns EVERY_COLUMN = Columns.of("relapse", "arm")
            .index("age", "crp", "score", "sex", "site")
            .main("entry", "seen", "id")
            .categorical("entry", "seen", "id");

    private DataSets() {}

    /** The names of the files that hold the trial. */
    public static Stream<String> trials() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files
                    .map(file -> file.getFileName().toString())
                    .filter(name -> name.matches("(?!long|old).*\\.(xpt|sas7bdat|dta|z?sav)"))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    static byte[] bytes(String name) throws IOException {
        return Files.readAllBytes(FOLDER.resolve(name));
    }

    static TableReader reader(String name) {
        return TableReader.of(FOLDER.resolve(name), ReadOptions.DETECT);
    }

    /** A column's cells as the reader passes them on, with "" for missing. */
    static List<String> cells(TableReader reader, String column, String anyNumbers) throws IOException {
        Encoding encoding = Encoding.identity(Trial.builder()
                .outcome(new double[] {0, 1})
                .treated(new double[] {0, 1})
                .index(anyNumbers, new double[] {0, 1})
                .build());
        List<String> cells = new ArrayList<>();
        reader.batches(encoding, column, 7, batch -> cells.addAll(batch.ids()));
        cells.replaceAll(cell -> cell.equals(Labels.MARKED_MISSING) ? "" : cell);
        return cells;
    }

    /** The bytes, with the first place that holds one text changed to another of its length. */
    static byte[] replace(byte[] bytes, String from, String to) {
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        assertThat(text).contains(from);
        return text.replaceFirst(Pattern.quote(from), Matcher.quoteReplacement(to))
                .getBytes(StandardCharsets.ISO_8859_1);
    }
}

package dev.bindex.internal.input;

import static dev.bindex.internal.input.DataSets.EVERY_COLUMN;
import static dev.bindex.internal.input.DataSets.bytes;
import static dev.bindex.internal.input.DataSets.cells;
import static dev.bindex.internal.input.DataSets.reader;
import static dev.bindex.internal.input.DataSets.replace;
import static dev.bindex.internal.input.ReadOptions.DETECT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.internal.input.TableReader.Encoded;
import dev.bindex.model.BadInputException;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Encoding;
import dev.bindex.table.Tables;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataSetsTest {
    private static final String TRIALS = "dev.bindex.internal.input.DataSets#trials";

    private static Encoded assertSameAsCsv(TableReader reader) throws IOException {
        Encoded read = reader.encode(EVERY_COLUMN);
        EncodedTrial csv = reader("trial.csv").encode(EVERY_COLUMN).trial();
        assertThat(Tables.contents(read.trial().trial())).isEqualTo(Tables.contents(csv.trial()));
        assertThat(read.trial().droppedByColumn()).isEqualTo(Map.of("crp", 3, "sex", 1));
        return read;
    }

    private static void assertRefused(byte[] bytes, ReadOptions options, String... parts) {
        assertThatThrownBy(() -> Sample.reader(bytes, options).encode(EVERY_COLUMN))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(parts);
    }

    private static ReadOptions member(String name) {
        return new ReadOptions(name, List.of(), null, null, null);
    }

    @ParameterizedTest
    @MethodSource(TRIALS)
    void eachFormatGivesTheTrialOfItsCsv(String name) throws IOException {
        Encoding encoding = assertSameAsCsv(reader(name)).trial().encoding();
        assertThat(encoding.label("age")).isEqualTo("Age at entry (years)");
        assertThat(encoding.label("relapse")).isEqualTo("Relapse by week 12");
        assertThat(encoding.label("site")).isEqualTo("site");
        for (String column : List.of("remark", "sex", "entry")) {
            assertThat(cells(reader(name), column, "age")).isEqualTo(cells(reader("trial.csv"), column, "age"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"trial-5.xpt", "trial.sas7bdat", "trial-114.dta", "pandas-118.dta", "trial.zsav"})
    void fromAPipeOrGzip(String name, @TempDir Path folder) throws IOException {
        byte[] packed = Sample.gzip(bytes(name));
        Encoded piped = assertSameAsCsv(Sample.reader(packed, DETECT));
        Encoded stored = assertSameAsCsv(TableReader.of(Files.write(folder.resolve("trial"), packed), DETECT));
        assertThat(piped.sha256()).isEqualTo(stored.sha256());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            trial-5.xpt | '.A', '.Z'
            trial.sas7bdat | '.A', '.Z'
            compress-binary.sas7bdat | '.A', '.Z'
            trial-113.dta | '.a', '.z'
            trial-byte.sav | '-9', '999'
            """)
    void markedMissingValuesAreNoted(String name, String codes) throws IOException {
        assertThat(reader(name).encode(EVERY_COLUMN).notes())
                .contains("Column 'crp': took 2 values as missing, as the file marks them (" + codes + ").");
    }

    @ParameterizedTest
    @ValueSource(strings = {"trial-8.xpt", "trial-117.dta", "trial-none.sav", "trial.sas7bdat"})
    void longLabelsAreWholeAndDatesAreNoCovariates(String name) throws IOException {
        assertThat(reader(name).encode(EVERY_COLUMN).trial().encoding().label("crp"))
                .isEqualTo("C-reactive protein, measured at screening (mg/L)");
        assertThatThrownBy(
                        () -> reader(name).encode(Columns.of("relapse", "arm").index("entry")))
                .hasMessageContainingAll("line 1", "'2021-03-01' is a date");
    }

    @ParameterizedTest
    @ValueSource(strings = {"long.sav", "long.dta", "long.xpt"})
    void longNamesAndTexts(String name) throws IOException {
        assertThat(cells(reader(name), "text", "a_name_longer_than_eight"))
                .containsExactly("x" + "é".repeat(1200) + "y", "", "short");
        assertThat(cells(reader(name), "after", "after")).containsExactly("4", "5", "6");
    }

    @Test
    void longTextsHaveValueLabelsAndMissingValuesToo() throws IOException {
        assertThat(cells(reader("long.sav"), "centre", "after")).containsExactly("University", "", "district hospital");
    }

    @Test
    void textThatDoesNotFitItsEncodingIsNotedOrRefused() throws IOException {
        byte[] western = replace(bytes("trial-5.xpt"), "Malm\303\266", "Malm\366 ");
        assertThat(assertSameAsCsv(Sample.reader(western, DETECT)).notes())
                .anyMatch(note -> note.contains("Windows-1252"));
        assertRefused(
                replace(bytes("trial-118.dta"), "Malm\303\266", "Malm\366\0"),
                DETECT,
                "line 1",
                "not valid UTF-8",
                "--encoding");
        ReadOptions cyrillic = new ReadOptions(null, List.of(), null, null, Charset.forName("windows-1251"));
        assertThat(cells(Sample.reader(bytes("big-endian.sav"), cyrillic), "site", "age"))
                .startsWith("Malmц");
    }

    @ParameterizedTest
    @ValueSource(strings = {"old-108.dta", "old-110.dta", "old-111.dta"})
    void theFormatsOfStata6And7(String name) throws IOException {
        // From Stata 8, the last of these numbers would be a missing value.
        assertThat(cells(reader(name), "whole", "real")).containsExactly("1", "", "2147483630");
        assertThat(cells(reader(name), "flag", "real")).containsExactly("1", "", "0");
        assertThat(cells(reader(name), "real", "real")).containsExactly("0.1", "", "-30000000000");
        assertThat(cells(reader(name), "arm", "real")).containsExactly("placebo", "", "drug");
        assertThat(cells(reader(name), "text", "real")).containsExactly("é".repeat(64), "none", "short");
    }

    @ParameterizedTest
    @ValueSource(strings = {"trial-5.xpt", "trial.sas7bdat", "trial-114.dta", "trial-118.dta", "trial-none.sav"})
    void aTextThatWasCutInsideACharacterLosesThatCharacter(String name) throws IOException {
        String whole = "\303\251".repeat(90) + "1";
        byte[] cut = replace(bytes(name), whole, "\303\251".repeat(90) + "\303");
        assertThat(cells(Sample.reader(cut, DETECT), "remark", "age")).startsWith("é".repeat(90), "", "none");
        assertThat(Sample.reader(cut, DETECT)
                        .encode(Columns.of("relapse", "arm").index("age").main("remark"))
                        .notes())
                .anyMatch(note -> note.contains("cut in the middle of a character"))
                .noneMatch(note -> note.contains("Windows-1252"));
    }

    @Test
    void aWesternLetterAtTheEndOfATextIsNoCutCharacter() throws IOException {
        byte[] western = replace(bytes("trial-5.xpt"), "Malm\303\266", "Malm\351 ");
        assertThat(cells(Sample.reader(western, DETECT), "site", "age")).startsWith("Malmé");
        byte[] cut = replace(bytes("trial-5.xpt"), "Malm\303\266", "Malm\303 ");
        assertThat(cells(Sample.reader(cut, DETECT), "site", "age")).startsWith("Malm");
    }

    @Test
    void aTransportFileMayHoldSeveralDataSets() throws IOException {
        byte[] trial = bytes("trial-8.xpt");
        int library = 240;
        ByteArrayOutputStream two = new ByteArrayOutputStream();
        two.writeBytes(bytes("long.xpt"));
        two.write(trial, library, trial.length - library);
        assertThat(assertSameAsCsv(Sample.reader(two.toByteArray(), DETECT)).notes())
                .anyMatch(note -> note.contains("data set 'TRIAL'"));
        assertThat(cells(Sample.reader(two.toByteArray(), DETECT), "after", "after"))
                .containsExactly("4", "5", "6");
        two.write(replace(trial, "TRIAL", "AGAIN"), library, trial.length - library);
        assertRefused(two.toByteArray(), DETECT, "'TRIAL', 'AGAIN'", "--sheet");
        assertSameAsCsv(Sample.reader(two.toByteArray(), member("again")));
        assertSameAsCsv(Sample.reader(two.toByteArray(), member("2")));
        assertRefused(two.toByteArray(), member("TRAIL"), "Did you mean 'TRIAL'?");
        assertRefused(bytes("long.xpt"), DETECT, "no column 'relapse'");
    }

    @Test
    void whatCannotBeAppliedIsNoted() throws IOException {
        assertThat(reader("big-endian.sav").encode(EVERY_COLUMN).notes())
                .anyMatch(note -> note.contains("weights its rows by 'age'"));
        assertThat(Sample.reader(replace(bytes("mixed-page.sas7bdat"), "BEST", "PAIN"), DETECT)
                        .encode(EVERY_COLUMN)
                        .notes())
                .anyMatch(note -> note.contains("'score' has the SAS format 'PAIN'"));
        assertRefused(bytes("amended-label.sas7bdat"), DETECT, "pipe", "file's name");
    }

    @Test
    void declaredSizesPastTheLimitsAreRefusedAtOnce() throws IOException {
        assertRefused(replace(bytes("trial-118.dta"), "<N>(\0\0\0", "<N>(\0\0\1"), DETECT, "10,000,000 rows");
        assertRefused(replace(bytes("trial-118.dta"), "<K>\13\0", "<K>\13\177"), DETECT, "20,000 columns");
        assertRefused(replace(bytes("trial-5.xpt"), "0000000011", "0000020001"), DETECT, "20,000 columns");
        assertRefused(
                replace(bytes("trial-none.sav"), "(\0\0\0\0\0\0\0\0\0Y@", "(\0\0\1\0\0\0\0\0\0Y@"),
                DETECT,
                "10,000,000 rows");
        assertRefused(
                replace(bytes("mixed-page.sas7bdat"), "\240\0\0\0(\0\0\0", "\240\0\0\0(\0\0\1"),
                DETECT,
                "10,000,000 rows");
        assertRefused(replace(bytes("trial-118.dta"), "118", "121"), DETECT, "format 121", "saveold");
    }
}

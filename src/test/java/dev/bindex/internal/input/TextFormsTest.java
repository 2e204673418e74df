package dev.bindex.internal.input;

import static dev.bindex.internal.input.ReadOptions.DETECT;
import static dev.bindex.internal.input.Sample.CSV;
import static dev.bindex.internal.input.Sample.assertRefused;
import static dev.bindex.internal.input.Sample.assertSameTrial;
import static dev.bindex.internal.input.Sample.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextFormsTest {
    private static final String QUOTED = CSV.replaceAll("([^,\n]+)", "\"$1\"");
    private static final String SEMICOLONS = CSV.replace(',', ';');

    static Stream<Arguments> forms() {
        return Stream.of(
                arguments("clean", CSV),
                arguments("semicolons", SEMICOLONS),
                arguments("tabs", CSV.replace(',', '\t')),
                arguments("bars", CSV.replace(',', '|')),
                arguments("spaces", CSV.replace(',', ' ')),
                arguments("aligned", CSV.replace(",", "   ").replaceAll("(?m)^(?=.)", "  ")),
                arguments("spaces with a blank", CSV.replace("NA", "").replace(',', ' ')),
                arguments("sep line", "sep=:\n" + CSV.replace(',', ':')),
                arguments("sep line after a mark", "\uFEFF\"sep=;\"\r\n" + SEMICOLONS),
                arguments("decimal commas", SEMICOLONS.replace('.', ',')),
                arguments("decimal commas with tabs", CSV.replace(',', '\t').replace('.', ',')),
                arguments("decimal commas with spaces", CSV.replace(',', ' ').replace('.', ',')),
                arguments("quoted decimal commas", QUOTED.replace('.', ',')),
                arguments(
                        "other spellings of numbers",
                        CSV.replace("1200", "+1.2E3").replace("-0.25", "−.25")),
                arguments("padded", CSV.replace(",", " ,\u00A0 ")),
                arguments("padded quotes", QUOTED.replace(",", " , ")),
                arguments("padded quotes with tabs", QUOTED.replace(",", " \t ").replace("\"NA\"", "")),
                arguments("separate accents", CSV.replace("ü", "u\u0308")),
                arguments("full-width forms", CSV.replace("1200", "１２００").replace("drug,2", "ｄｒｕｇ,2")),
                arguments("CRLF", CSV.replace("\n", "\r\n")),
                arguments("CR", CSV.replace('\n', '\r')),
                arguments("CRCRLF", CSV.replace("\n", "\r\r\n")),
                arguments("no last line ending", QUOTED.strip()),
                arguments("DOS end mark", CSV + "\u001A"),
                arguments("byte-order mark", "\uFEFF" + QUOTED),
                arguments("titles", "\"Trial 7\" export, final\n# y and dose are coded\n\n" + CSV),
                arguments("title as wide as the table", "Trial 7,,,,\nmade,on,the,first,day\n" + CSV),
                arguments("title with an open quote", "\"Trial 7\n" + CSV),
                arguments("empty rows", "\n,,,,\n" + CSV.replace("a\n", "a\n\n , ,,,\n") + ",,\n\n"),
                arguments("empty columns", CSV.replace(",", ",,").replaceAll("(?m)^(.+)$", ",$1,,")),
                arguments("rows end in a separator", CSV.replaceAll("(,[a-e])\n", "$1,\n")),
                arguments("header ends in a separator", CSV.replace("remark", "remark,")),
                arguments("write.csv row names", withRowNames("\"\",", ",")),
                arguments("write.table row names", withRowNames("", " ")),
                arguments(
                        "line breaks in cells",
                        CSV.replace("remark", "\"re\nmark\"").replace(",b", ",\"b,\n\"\"x\"\"\"")),
                arguments("upper-case names", CSV.replace("y,arm,dose", "Y,ARM, Dose")),
                arguments(
                        "repeated name not in use",
                        CSV.replace("remark", "remark,Remark").replaceAll("(,[a-e])\n", "$1$1\n")));
    }

    private static String withRowNames(String corner, String separator) {
        List<String> lines = QUOTED.replace(",", separator).lines().toList();
        return IntStream.range(0, lines.size())
                .mapToObj(i -> (i == 0 ? corner : "\"" + i + "\"" + separator) + lines.get(i) + "\n")
                .collect(Collectors.joining());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("forms")
    void everyFormGivesTheSameTrial(String form, String text) throws IOException {
        assertSameTrial(utf8(text), DETECT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "N/A", "n/a", "NaN", "NULL", "#N/A", ".", "\"NA\""})
    void missingValues(String missing) throws IOException {
        assertSameTrial(utf8(CSV.replace("NA", missing)), DETECT);
    }

    @ParameterizedTest
    @CsvSource({"999.0,999", "-9,dose=-9", "Not done,not done"})
    void missingCodes(String cell, String code) throws IOException {
        assertSameTrial(
                utf8(CSV.replace("NA", cell)), new ReadOptions(null, List.of(code, "remark=a"), null, null, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
    void encodings(String charset) throws IOException {
        assertSameTrial(CSV.getBytes(Charset.forName(charset)), DETECT);
    }

    @Test
    void windows1252IsFoundHoweverLateItShows() throws IOException {
        String late = CSV.replace("remark\n", "remark\n" + "\n".repeat(1_200_000));
        assertThat(assertSameTrial(late.getBytes(Charset.forName("windows-1252")), DETECT))
                .contains("Windows-1252");
    }

    @Test
    void otherEncodingsAreNamedOrRefused() throws IOException {
        Charset dos = Charset.forName("IBM850");
        assertRefused(CSV.getBytes(dos), DETECT, "line 2", "--encoding");
        assertSameTrial(CSV.getBytes(dos), new ReadOptions(null, List.of(), null, null, dos));
        byte[] mixed = utf8(CSV);
        mixed[mixed.length - 2] = (byte) 0xE9;
        assertRefused(mixed, DETECT, "line 6", "not valid UTF-8");
        byte[] strayFirst = utf8(CSV.replace("Bern", "Genève"));
        strayFirst[CSV.indexOf("remark")] = (byte) 0xE9;
        assertRefused(strayFirst, DETECT, "line 1", "not valid UTF-8");
    }

    @Test
    void tellsOfWhatItMergedOrSkipped() throws IOException {
        String text = "Title\n" + CSV.replace("y,arm", "Y,arm").replace("Bern,e", "BERN ,e");
        assertThat(assertSameTrial(utf8(text), DETECT))
                .contains("Took line 2", "names that differ only in letter case", "'Bern', 'BERN '");
    }

    @Test
    void gzipFromAFileOrAPipe(@TempDir Path folder) throws Exception {
        byte[] packed = Sample.gzip(utf8(CSV));
        assertSameTrial(packed, DETECT);
        assertThat(TableReader.of(Files.write(folder.resolve("any name"), packed), DETECT)
                        .encode(Sample.ROLES)
                        .sha256())
                .isEqualTo(HexFormat.of()
                        .formatHex(MessageDigest.getInstance("SHA-256").digest(packed)));
        SequenceInputStream members = new SequenceInputStream(
                new ByteArrayInputStream(packed), new ByteArrayInputStream(Sample.gzip(utf8("0,drug,3,Bern,f\n"))));
        assertThat(TableReader.of(members, "pipe", DETECT)
                        .encode(Sample.ROLES)
                        .trial()
                        .trial()
                        .size())
                .isEqualTo(5);
        assertRefused(Arrays.copyOf(packed, packed.length - 12), DETECT, "cut short");
        byte[] large = Sample.gzip(utf8(CSV + "0,drug,3,Bern,f\n".repeat(100_000)));
        assertRefused(Arrays.copyOf(large, large.length - 12), DETECT, "cut short");
    }

    @Test
    void faultsNameTheirLine() {
        assertRefused("Title\n\n" + CSV.replace("1200", "<5"), "trial, line 7, column 'dose'", "'<5'");
        assertRefused(CSV.replace(",a\n", ",\"a\r\nb\"\n").replace("1200", "12 kg"), "line 6", "'12 kg'");
        assertRefused(QUOTED.replace(",", " , ").replace("1200", "Inf"), "line 5", "infinite");
        assertRefused(CSV.replace("1200", "1,200"), "line 5", "6 cells", "header has 5");
        assertRefused(CSV.replace("1.5", "1,5"), "line 2", "6 cells");
        assertRefused(CSV.replace("NA,", ""), "line 4", "4 cells");
        assertRefused(CSV.replace(",b", ",\"b"), "line 3", "never closed");
        assertRefused(CSV.replace(",b", ",\"b\" c"), "line 3", "closing quote");
    }

    @Test
    void warnsOfRowsBetweenStrayQuotes() throws IOException {
        byte[] bytes = utf8(CSV.replace(",b", ",\"b").replace(",c", ",c\""));
        assertThat(Sample.reader(bytes, DETECT).encode(Sample.ROLES).notes())
                .anyMatch(note -> note.contains("line 3: a quoted cell"));
    }

    @Test
    void faultsOfTheWholeFile(@TempDir Path folder) {
        assertRefused("", "empty");
        assertRefused("\n \n", "empty");
        assertRefused("y,arm,dose,site\n", "no rows");
        assertRefused(CSV.replace("remark", " DOSE"), "'dose' is repeated");
        assertRefused(
                "Title\n" + SEMICOLONS.replace("dose", "doses"), "no column 'dose' in trial", "Did you mean 'doses'?");
        assertRefused("Title\na;b;c\n1;2;3\n4;5;6\n", "The choices are 'a', 'b', 'c'");
        assertThatThrownBy(() -> TableReader.of(folder, DETECT).encode(Sample.ROLES))
                .hasMessageContaining("folder");
        assertThatThrownBy(
                        () -> TableReader.of(folder.resolve("no.csv"), DETECT).encode(Sample.ROLES))
                .hasMessageContaining("no file");
    }

    @ParameterizedTest
    @CsvSource({
        "000000000000000000000000c2ea8160b31411cf,SAS",
        "484541444552205245434f52442a2a2a2a2a2a2a4c494252415259,SAS transport",
        "3c73746174615f6474613e3c6865616465723e,Stata",
        "720201000500,Stata",
        "24464c324028232920,SPSS",
        "580a00000003,R data",
        "d0cf11e0a1b11ae1,.xls"
    })
    void recognisesOtherPackagesFiles(String hex, String name) {
        assertRefused(Arrays.copyOf(HexFormat.of().parseHex(hex), 1024), DETECT, name, "CSV");
    }

    @Test
    void refusesOtherBinaryData() {
        assertRefused("\211PNG\r\n\032\n\0\0\0\rIHDR".getBytes(StandardCharsets.ISO_8859_1), DETECT, "not text");
    }
}

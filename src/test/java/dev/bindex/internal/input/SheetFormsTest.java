package dev.bindex.internal.input;

import static dev.bindex.internal.input.ReadOptions.DETECT;
import static dev.bindex.internal.input.Sample.assertRefused;
import static dev.bindex.internal.input.Sample.assertSameTrial;
import static dev.bindex.internal.input.Sheets.cell;
import static dev.bindex.internal.input.Sheets.workbook;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SheetFormsTest {
    private static final String ROWS = Sheets.sample();
    private static final String RECALCULATE = "<calcPr fullCalcOnLoad=\"1\"/>";

    private static String with(String text, String xml) {
        assertThat(ROWS).contains(cell(text));
        return ROWS.replaceFirst(Pattern.quote(cell(text)), xml);
    }

    private static String merged(String... ranges) {
        return Stream.of(ranges)
                .map(range -> "<mergeCell ref=\"" + range + "\"/>")
                .collect(Collectors.joining("", "<mergeCells>", "</mergeCells>"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Bern | <c t="s"><v>0</v></c>
            Bern | <c t="str"><f>A1</f><v>Bern_x000D__x000A_</v></c>
            Bern | <c t="inlineStr"><is><r><t>B</t></r><r><t><![CDATA[er]]>&#110;</t></r></is></c>
            1200 | <c r="C5" t="n" s="3"><v> 1.2E3 </v></c>
            1200 | <c><f t="shared" si="0"/><v>1200</v></c>
            NA | <c t="str"><f>IF(1,"")</f><v></v></c>
            NA | <c t="e"><v>#N/A</v></c>
            a | <c><f>NOW()</f></c>
            a | <c t="e"><v>#REF!</v></c>
            """)
    void eachWayToStoreACell(String text, String xml) throws IOException {
        assertSameTrial(workbook(with(text, xml), "", ""), DETECT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <c><f>1+2</f></c> |
            <c><f>1+2</f><v/></c> |
            <c t="str"><f>1+2</f></c> |
            <c><f t="shared" si="0"/></c> |
            <c><f>1+2</f><v>0</v></c> | <calcPr fullCalcOnLoad="true"/>
            <c><f>1+2</f><v>0</v></c> | <calcPr calcMode="manual" calcOnSave="0"/>
            <c t="str"><f>1+2</f><v></v></c> | <calcPr fullCalcOnLoad="1"/>
            """)
    void aFormulaWithNoResultIsRefused(String xml, String properties) {
        assertRefused(
                workbook(with("1200", xml), "", Objects.toString(properties, "")),
                DETECT,
                "line 5, column 'dose'",
                "cell C5",
                "never calculated");
    }

    @Test
    void anArrayFormulaCoversTheCellsThatDoNotSpellItOut() {
        String rows = with("1.5", "<c><f t=\"array\" ref=\"C2:C4\">X()</f><v>1.5</v></c>");
        assertRefused(workbook(rows, "", ""), DETECT, "cell C4", "never calculated");
    }

    @Test
    void aTrueZeroIsToldByTheOtherResultsOfItsColumn() throws IOException {
        String rows = ROWS.replaceAll("<row><c><v>", "<row><c><f>X()</f><v>");
        assertThat(assertSameTrial(workbook(rows, "", RECALCULATE), DETECT))
                .contains("saved results of the formulas in 'y'");
        assertThat(assertSameTrial(workbook(rows, "", ""), DETECT)).doesNotContain("formulas");
    }

    @Test
    void aMergedCellGivesItsValueToEachRowThatItSpans() throws IOException {
        String rows = ROWS.replace(cell("1") + cell("drug") + cell("2.125"), cell("1") + "<c/>" + cell("2.125"));
        assertThat(assertSameTrial(workbook(rows, merged("B5:B6"), ""), DETECT))
                .contains("'arm' has merged cells, as at B6");
    }

    @Test
    void aPatientMergedOverTwoRowsCountsOnce() throws IOException {
        String rows = ROWS + "<row><c r=\"E7\"><v>1</v></c></row>";
        byte[] bytes = workbook(rows, merged("A6:A7", "B6:B7", "C6:C7", "D6:D7"), "");
        assertThat(Sample.reader(bytes, DETECT)
                        .encode(Sample.ROLES)
                        .trial()
                        .trial()
                        .size())
                .isEqualTo(4);
    }

    @Test
    void theLowerRowOfAMergedHeaderIsNoPatient() throws IOException {
        String rows = ROWS.replaceFirst("</row>", "</row><row><c r=\"E2\" t=\"s\"><v>0</v></c></row>");
        assertThat(assertSameTrial(workbook(rows, merged("A1:A2", "B1:B2", "C1:C2", "D1:D2"), ""), DETECT))
                .contains("rows 1 to 2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <c s="1"><v>44256</v></c> | | 2021-03-01
            <c s="1"><v>44256.604166666664</v></c> | | 2021-03-01T14:30
            <c s="1"><v>59</v></c> | | 1900-02-28
            <c s="1"><v>42794</v></c> | <workbookPr date1904="true"/> | 2021-03-01
            <c s="2"><v>0.25</v></c> | | 06:00:00
            <c t="d"><v>2021-03-01T00:00:00.000Z</v></c> | | 2021-03-01
            <c t="b"><v>0</v></c> | | FALSE
            <c t="str"><v>_x005F_x000D_</v></c> | | _x000D_
            """)
    void datesAndOtherKindsOfValue(String xml, String properties, String text) throws IOException {
        byte[] bytes = workbook(with("a", xml), "", Objects.toString(properties, ""));
        assertThat(DataSets.cells(Sample.reader(bytes, DETECT), "remark", "dose"))
                .startsWith(text);
    }

    @Test
    void damageIsNeverReadAsData() {
        assertRefused(DataSets.replace(workbook(ROWS, "", ""), "1200", "1300"), DETECT, "damaged");
        assertRefused(workbook(with("1200", "<c r=\"A5\"><v>1</v></c>"), "", ""), DETECT, "damaged");
        assertRefused(workbook(with("Bern", "<c t=\"s\"><v>1</v></c>"), "", ""), DETECT, "damaged");
        assertRefused(workbook(ROWS, "<a>".repeat(200) + "</a>".repeat(200), ""), DETECT, "damaged");
        assertRefused(workbook(with("a", cell("a".repeat(100_001))), "", ""), DETECT, "line 2", "100,000 characters");
    }
}

package dev.bindex.internal.input;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Workbooks written as XML, in forms that the specification allows and that no one library writes. */
final class Sheets {
    private static final String LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private Sheets() {}

    /** The rows of {@link Sample#CSV}, with no addresses. */
    static String sample() {
        return Sample.CSV
                .lines()
                .map(line -> Stream.of(line.split(",", -1))
                        .map(Sheets::cell)
                        .collect(Collectors.joining("", "<row>", "</row>")))
                .collect(Collectors.joining());
    }

    static String cell(String text) {
        if (text.equals("NA")) {
            return "<c/>";
        }
        return text.matches("[-.\\d]+")
                ? "<c><v>" + text + "</v></c>"
                : "<c t=\"inlineStr\"><is><t>" + text + "</t></is></c>";
    }

    static byte[] workbook(String rows, String afterRows, String properties) {
        return zip(parts(rows, afterRows, properties));
    }

    /** The parts are not where Excel puts them. Shared string 0 is Bern, and styles 1 to 3 are a date, a duration and a unit. */
    static Map<String, byte[]> parts(String rows, String afterRows, String properties) {
        Map<String, String> parts = new LinkedHashMap<>();
        parts.put("_rels/.rels", "<Relationships>" + link("officeDocument", "/book/Main.xml") + "</Relationships>");
        parts.put(
                "book/main.xml",
                "<x:workbook xmlns:x=\"urn:x\" xmlns:r=\"" + LINK + "\">" + properties
                        + "<x:sheets><x:sheet name=\"Data\" sheetId=\"7\" r:id=\"worksheet\"/></x:sheets></x:workbook>");
        parts.put(
                "book/_rels/main.xml.rels",
                "<Relationships>" + link("worksheet", "../one.xml") + link("sharedStrings", "words.xml")
                        + link("styles", "looks.xml") + "</Relationships>");
        parts.put("one.xml", "<worksheet><sheetData>" + rows + "</sheetData>" + afterRows + "</worksheet>");
        parts.put(
                "book/words.xml",
                "<sst><si><r><t>Be</t></r><r><rPr><b/></rPr><t>_x0072_n</t></r><rPh><t>guide</t></rPh></si></sst>");
        parts.put("book/looks.xml", """
                <styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]"/><numFmt numFmtId="165" formatCode="0.0 &quot;days&quot;"/></numFmts>
                <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
                <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>""");
        Map<String, byte[]> bytes = new LinkedHashMap<>();
        parts.forEach((name, xml) -> bytes.put(name, Sample.utf8(xml)));
        return bytes;
    }

    /** Without compression, so that a test can find a cell's bytes. */
    static byte[] zip(Map<String, byte[]> parts) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(0);
            for (Map.Entry<String, byte[]> part : parts.entrySet()) {
                ZipEntry entry = new ZipEntry(part.getKey());
                entry.setTimeLocal(LocalDateTime.of(2021, 3, 1, 0, 0));
                zip.putNextEntry(entry);
                zip.write(part.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static String link(String kind, String target) {
        return "<Relationship Id=\"" + kind + "\" Type=\"" + LINK + "/" + kind + "\" Target=\"" + target + "\"/>";
    }
}

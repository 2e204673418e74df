package dev.bindex.internal.input.xlsx;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.input.grid.ByteSource;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.Wanted;
import dev.bindex.internal.input.xlsx.Archive.Relationship;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Opens an .xlsx workbook and chooses its sheet. */
public final class Workbook {
    private record Sheet(String name, String part, boolean visible) {}

    private final String file;
    private final Archive archive;
    private final Wanted wanted;
    private final List<String> notes;
    private final List<Sheet> sheets = new ArrayList<>();
    private final SheetRows.Shared shared;

    private Workbook(String file, Archive archive, Wanted wanted, List<String> notes) throws IOException {
        this.file = file;
        this.archive = archive;
        this.wanted = wanted;
        this.notes = notes;
        String part = target(archive.relationships(""), "officeDocument", "xl/workbook.xml");
        XmlCursor xml = part.endsWith(".xml") && archive.has(part) ? archive.open(part) : null;
        if (xml == null || !xml.nextWithin(0) || !xml.is("workbook")) {
            throw new BadInputException(file + " is a zip archive, or a spreadsheet other than .xlsx. Unpack it, or"
                    + " save the data as .xlsx or CSV.");
        }
        List<Relationship> links = archive.relationships(part);
        Map<String, String> parts = new HashMap<>();
        links.forEach(link -> parts.put(link.id(), link.target()));
        boolean from1904 = false;
        boolean stale = false;
        while (xml.nextWithin(0)) {
            if (xml.is("sheet")) {
                boolean visible =
                        !xml.attribute("state").toLowerCase(Locale.ROOT).endsWith("hidden");
                sheets.add(new Sheet(xml.attribute("name"), parts.getOrDefault(xml.attribute("id"), ""), visible));
            } else if (xml.is("workbookPr")) {
                from1904 |= xml.flag("date1904", false);
            } else if (xml.is("calcPr")) {
                stale = xml.flag("fullCalcOnLoad", false)
                        || !xml.flag("calcOnSave", true)
                        || !xml.flag("calcCompleted", true);
            }
        }
        String styles = target(links, "styles", "xl/styles.xml");
        shared = new SheetRows.Shared(
                readStrings(archive, target(links, "sharedStrings", "xl/sharedStrings.xml")),
                new DateStyles(archive.has(styles) ? archive.open(styles) : null, from1904),
                stale);
    }

    /** The sheet of this name or number, or else the one with the wanted columns. */
    public static Grid open(ByteSource source, @Nullable String sheet, Wanted wanted, List<String> notes)
            throws IOException {
        byte[] bytes = source.all();
        try {
            Workbook book = new Workbook(source.file(), new Archive(source.file(), bytes), wanted, notes);
            SheetGrid grid = sheet == null ? book.choose() : book.grid(book.named(sheet));
            grid.announce();
            return grid;
        } catch (IOException | RuntimeException e) {
            throw damaged(source.file(), e);
        }
    }

    /** The zip and XML parsers report a faulty workbook with exceptions of many kinds. */
    static BadInputException damaged(String file, Exception e) {
        return e instanceof BadInputException bad
                ? bad
                : new BadInputException(
                        file
                                + " is damaged or cut short, or is not an .xlsx workbook. Save it again, or export it as CSV.",
                        e);
    }

    private static String target(List<Relationship> links, String kind, String usual) {
        return links.stream()
                .filter(link -> link.kind().equals(kind))
                .map(Relationship::target)
                .findFirst()
                .orElse(usual);
    }

    private static List<String> readStrings(Archive archive, String part) throws IOException {
        List<String> strings = new ArrayList<>();
        if (archive.has(part)) {
            for (XmlCursor xml = archive.open(part); xml.nextWithin(0); ) {
                if (xml.is("si")) {
                    strings.add(xml.richText());
                }
            }
        }
        return strings;
    }

    private SheetGrid grid(Sheet sheet) throws IOException {
        String name = file + ", sheet " + Labels.quote(sheet.name());
        return new SheetGrid(name, new SheetRows(archive, sheet.part(), shared, name), wanted, notes);
    }

    private Sheet named(String name) {
        for (Sheet sheet : sheets) {
            if (Labels.key(sheet.name()).equals(Labels.key(name))) {
                return sheet;
            }
        }
        double number = Labels.number(name);
        if (number >= 1 && number <= sheets.size() && number == Math.rint(number)) {
            return sheets.get((int) number - 1);
        }
        throw new BadInputException("There is no sheet " + Labels.quote(name) + " in " + file + ". "
                + Names.suggest(name, sheets.stream().map(Sheet::name).toList()));
    }

    /** The one visible sheet with the wanted columns. If none has them all, the nearest, whose lack is then reported. */
    private SheetGrid choose() throws IOException {
        List<Sheet> visible = sheets.stream().filter(Sheet::visible).toList();
        List<String> complete = new ArrayList<>();
        SheetGrid best = null;
        for (Sheet sheet : visible) {
            SheetGrid grid = grid(sheet);
            best = best == null || grid.share() > best.share() ? grid : best;
            if (grid.share() == 1) {
                complete.add(sheet.name());
            }
        }
        if (best == null) {
            throw new BadInputException(file + " has no visible sheet. Name a hidden one with --sheet.");
        }
        if (complete.size() > 1) {
            throw new BadInputException(file + " has these columns on several sheets (" + Labels.list(complete)
                    + "). Choose one with --sheet.");
        }
        if (visible.size() > 1) {
            notes.add("Read " + best.name() + ". --sheet chooses another.");
        }
        return best;
    }
}

package dev.bindex.internal.input;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Names;
import dev.bindex.model.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Opens an .xlsx workbook and chooses its sheet. It is read in memory, so no copy of the data is left on disk. */
final class Workbook {
    private Workbook() {}

    static Grid open(String file, InputStream content, ReadOptions options, Wanted wanted, List<String> notes)
            throws IOException {
        byte[] bytes = content.readNBytes((int) Limits.WORKBOOK_BYTES + 1);
        Limits.checkUnpacked(file, bytes.length, bytes.length, Limits.WORKBOOK_BYTES);
        try {
            // Formats tell dates from numbers, but the parser fails if asked for them where there are none.
            boolean styled = checkParts(file, bytes).stream().anyMatch(part -> part.matches("(?i).*styles[^/]*\\.xml"));
            ReadableWorkbook workbook =
                    new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(styled, true));
            List<Sheet> sheets = workbook.getSheets().toList();
            SheetGrid grid = options.sheet() == null
                    ? choose(file, sheets, wanted, notes)
                    : new SheetGrid(file, named(file, sheets, options.sheet()), wanted);
            grid.announce(notes);
            return grid;
        } catch (IOException | RuntimeException e) {
            throw damaged(file, e);
        }
    }

    /** The parser reports a faulty workbook with exceptions of many kinds. */
    static BadInputException damaged(String file, Exception e) {
        return e instanceof BadInputException bad
                ? bad
                : new BadInputException(
                        file
                                + " is damaged or cut short, or is not an .xlsx workbook. Save it again, or export it as CSV.",
                        e);
    }

    /** Returns the parts' names. It unpacks each and counts, because the declared sizes need not be true. */
    private static List<String> checkParts(String file, byte[] bytes) throws IOException {
        try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
            List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
            if (parts.stream().noneMatch(part -> part.getName().matches("(?i).*workbook[^/]*\\.xml"))) {
                throw new BadInputException(file + " is a zip archive, or a spreadsheet other than .xlsx. Unpack it, or"
                        + " save the data as .xlsx or CSV.");
            }
            byte[] buffer = new byte[1 << 16];
            long total = 0;
            for (ZipArchiveEntry part : parts) {
                long limit = part.getName().contains("worksheets/") ? Limits.UNPACKED_BYTES : Limits.WORKBOOK_BYTES;
                try (InputStream in = zip.getInputStream(part)) {
                    long size = 0;
                    for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                        size += read;
                        total += read;
                        Limits.checkUnpacked(file, part.getCompressedSize(), size, limit);
                        Limits.checkUnpacked(file, bytes.length, total, Limits.UNPACKED_BYTES);
                    }
                }
            }
            return parts.stream().map(ZipArchiveEntry::getName).toList();
        }
    }

    private static Sheet named(String file, List<Sheet> sheets, String name) {
        for (Sheet sheet : sheets) {
            if (Labels.key(sheet.getName()).equals(Labels.key(name))) {
                return sheet;
            }
        }
        double number = Labels.number(name);
        if (number >= 1 && number <= sheets.size() && number == Math.rint(number)) {
            return sheets.get((int) number - 1);
        }
        throw new BadInputException("There is no sheet " + Labels.quote(name) + " in " + file + ". "
                + Names.suggest(name, sheets.stream().map(Sheet::getName).toList()));
    }

    /** The one visible sheet with the wanted columns. If none has them all, the nearest, whose lack is then reported. */
    private static SheetGrid choose(String file, List<Sheet> sheets, Wanted wanted, List<String> notes)
            throws IOException {
        List<SheetGrid> grids = new ArrayList<>();
        for (Sheet sheet : sheets) {
            if (sheet.getVisibility() != SheetVisibility.HIDDEN
                    && sheet.getVisibility() != SheetVisibility.VERY_HIDDEN) {
                grids.add(new SheetGrid(file, sheet, wanted));
            }
        }
        List<String> complete = grids.stream()
                .filter(grid -> grid.share() == 1)
                .map(SheetGrid::sheetName)
                .toList();
        if (complete.size() > 1) {
            throw new BadInputException(file + " has these columns on several sheets (" + Labels.list(complete)
                    + "). Choose one with --sheet.");
        }
        SheetGrid best = Collections.max(grids, Comparator.comparingDouble(SheetGrid::share));
        if (grids.size() > 1) {
            notes.add("Read " + best.name() + ". --sheet chooses another.");
        }
        return best;
    }
}

package dev.bindex.internal.input.sas;

import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.dataset.TextFields;
import dev.bindex.internal.input.grid.FileLimits;
import dev.bindex.internal.input.sas.SasPages.Subheader;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What the subheaders of a sas7bdat file say about its rows and columns. */
final class SasDescription {
    private static final int ROW_SIZE = 0xF7F7F7F7;
    private static final int COLUMN_COUNT = 0xF6F6F6F6;
    private static final int TEXT = 0xFFFFFFFD;
    private static final int NAMES = 0xFFFFFFFF;
    private static final int PLACES = 0xFFFFFFFC;
    private static final int FORMAT_AND_LABEL = 0xFFFFFBFE;
    private static final int COUNTS = 0xFFFFFC00;
    private static final int COLUMN_LIST = 0xFFFFFFFE;
    private static final Set<Integer> SIGNATURES =
            Set.of(ROW_SIZE, COLUMN_COUNT, TEXT, NAMES, PLACES, FORMAT_AND_LABEL, COUNTS, COLUMN_LIST);
    private static final int NUMERIC = 1;

    /** A stretch of one of the file's blocks of text. */
    private record Reference(int block, int offset, int length) {}

    private record Place(long offset, int width, boolean numeric) {}

    private final BinaryInput in;
    private final SasPages pages;
    private final List<byte[]> blocks = new ArrayList<>();
    private final List<Reference> names = new ArrayList<>();
    private final List<Place> places = new ArrayList<>();
    private final List<Reference> formats = new ArrayList<>();
    private final List<Reference> labels = new ArrayList<>();
    private long textBytes;
    private long rowLength;
    private long rows;
    private long rowsOnMixedPage;
    private long columns;

    SasDescription(BinaryInput in, SasPages pages) {
        this.in = in;
        this.pages = pages;
    }

    int rowLength() {
        return (int) rowLength;
    }

    /** Deleted rows count too. */
    long rows() {
        return rows;
    }

    long rowsOnMixedPage() {
        return rowsOnMixedPage;
    }

    /** The first block of text names the compression. */
    boolean isBinaryCompressed() {
        return !blocks.isEmpty()
                && new String(blocks.get(0), 0, Math.min(blocks.get(0).length, 32), StandardCharsets.ISO_8859_1)
                        .contains("SASYZCR2");
    }

    /** Whether a subheader is a row that did not shrink, in a compressed file. Such a row has no mark of its own. */
    boolean isPlainRow(Subheader subheader, boolean rowsHaveBegun) {
        return subheader.storage() == SasPages.PLAIN
                && subheader.mayBeRow()
                && subheader.length() == rowLength
                && !pages.isAmendments()
                && (rowsHaveBegun || !SIGNATURES.contains(signature(subheader)));
    }

    /** Takes in a subheader of the current page that is not a row. */
    void read(Subheader subheader) {
        int word = pages.word();
        int at = subheader.offset();
        int entryBytes = subheader.length() - 2 * word - 12;
        switch (signature(subheader)) {
            case ROW_SIZE -> {
                rowLength = pages.count(at + 5 * word);
                rows = pages.count(at + 6 * word);
                rowsOnMixedPage = pages.count(at + 15 * word);
            }
            case COLUMN_COUNT -> columns = pages.count(at + word);
            case TEXT -> readText(subheader);
            case NAMES -> {
                for (int i = 0; i < entryBytes / 8; i++) {
                    names.add(reference(at + word + 8 + 8 * i));
                }
            }
            case PLACES -> {
                for (int i = 0; i < entryBytes / (word + 8); i++) {
                    int entry = at + (word + 8) * (i + 1);
                    places.add(new Place(
                            pages.count(entry),
                            pages.int32(entry + word),
                            pages.page().get(entry + word + 6) == NUMERIC));
                }
            }
            case FORMAT_AND_LABEL -> {
                formats.add(reference(at + 3 * word + 22));
                labels.add(reference(at + 3 * word + 28));
            }
            default -> {
                // The others say nothing that is needed.
            }
        }
        FileLimits.checkShape(
                in.file(), rows, Math.max(Math.max(columns, names.size()), Math.max(places.size(), labels.size())));
    }

    /** Takes in a subheader only if it is a block of text. */
    void readText(Subheader subheader) {
        if (subheader.storage() == SasPages.PLAIN && signature(subheader) == TEXT) {
            textBytes += subheader.length();
            in.check(textBytes <= FileLimits.HELD_BYTES, "its labels never end");
            blocks.add(Arrays.copyOfRange(
                    pages.page().array(), subheader.offset() + pages.word(), subheader.offset() + subheader.length()));
        }
    }

    /** Whether a name, format or label lies in a block that is still to come, as one that was changed in place does. */
    boolean lacksText() {
        return Stream.of(names, formats, labels)
                .flatMap(List::stream)
                .anyMatch(reference -> reference.length() > 0 && reference.block() >= blocks.size());
    }

    /** Takes the blocks that a second pass found among the amendments. */
    void addText(SasDescription amendments) {
        blocks.addAll(amendments.blocks);
    }

    List<SasColumn> columns(TextFields text) {
        in.check(
                columns > 0
                        && names.size() == columns
                        && places.size() == columns
                        && rows >= 0
                        && rowLength > 0
                        && rowLength <= FileLimits.ROW_CHARACTERS,
                "its columns are not fully described");
        boolean formatted = formats.size() == columns;
        in.check(formatted || formats.isEmpty(), "its columns are not fully described");
        List<SasColumn> described = new ArrayList<>();
        long spelled = 0;
        for (int i = 0; i < columns; i++) {
            Place place = places.get(i);
            SasColumn column = new SasColumn(
                    text(names.get(i), text),
                    formatted ? text(labels.get(i), text) : "",
                    formatted ? SasFormats.name(text(formats.get(i), text)) : "",
                    place.numeric(),
                    (int) place.offset(),
                    place.width());
            in.check(column.offset() == place.offset() && column.fits(rowLength), "a column lies outside its row");
            spelled += column.name().length()
                    + column.label().length()
                    + column.format().length();
            in.check(spelled <= FileLimits.ROW_CHARACTERS, "its labels never end");
            described.add(column);
        }
        return described;
    }

    private String text(Reference reference, TextFields text) {
        if (reference.length() == 0) {
            return "";
        }
        in.check(
                reference.block() < blocks.size()
                        && reference.offset() + reference.length() <= blocks.get(reference.block()).length,
                "a name or label is missing");
        return text.label(blocks.get(reference.block()), reference.offset(), reference.length());
    }

    private Reference reference(int at) {
        return new Reference(pages.uint16(at), pages.uint16(at + 2), pages.uint16(at + 4));
    }

    /** In a big-endian 64-bit file, the half of the word that tells most signatures apart is the second. */
    private int signature(Subheader subheader) {
        if (subheader.length() < pages.word()) {
            return 0;
        }
        int first = pages.int32(subheader.offset());
        boolean second =
                pages.word() == Long.BYTES && in.order() == ByteOrder.BIG_ENDIAN && (first == -1 || first == 0);
        return second ? pages.int32(subheader.offset() + Integer.BYTES) : first;
    }
}

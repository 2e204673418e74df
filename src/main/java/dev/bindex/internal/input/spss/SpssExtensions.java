package dev.bindex.internal.input.spss;

import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.dataset.TextFields;
import dev.bindex.internal.input.spss.SpssColumn.ValueLabel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The optional records of an SPSS dictionary: its encoding, long names, and all that concerns long texts. */
final class SpssExtensions {
    private static final int MACHINE = 3;
    private static final int LONG_NAMES = 13;
    private static final int VERY_LONG_TEXTS = 14;
    private static final int ENCODING = 20;
    private static final int LONG_TEXT_LABELS = 21;
    private static final int LONG_TEXT_MISSING = 22;
    private static final Set<Integer> NEEDED =
            Set.of(MACHINE, LONG_NAMES, VERY_LONG_TEXTS, ENCODING, LONG_TEXT_LABELS, LONG_TEXT_MISSING);
    private static final int IEEE = 1;
    private static final int UTF_8_PAGE = 65_001;
    private static final int ISO_8859_PAGES = 28_590;
    /** SPSS allots one segment to each 252 bytes of a very long text, though it fills each with 255. */
    private static final int BYTES_A_SEGMENT = 252;

    private final BinaryInput in;
    private final Map<Integer, byte[]> records = new HashMap<>();

    SpssExtensions(BinaryInput in) {
        this.in = in;
    }

    /** Reads one record, after its type. */
    void read() throws IOException {
        int kind = in.int32();
        long length = in.unsigned(4) * in.unsigned(4);
        if (!NEEDED.contains(kind)) {
            in.skip(length);
            return;
        }
        byte[] earlier = records.getOrDefault(kind, new byte[0]);
        byte[] more = in.bytes(length);
        // Some programs write a record for each variable.
        boolean adds = kind == LONG_TEXT_LABELS || kind == LONG_TEXT_MISSING || kind == VERY_LONG_TEXTS;
        records.put(
                kind,
                adds
                        ? ByteBuffer.allocate(earlier.length + more.length)
                                .put(earlier)
                                .put(more)
                                .array()
                        : more);
    }

    @Nullable
    Charset charset() {
        Charset named = records.containsKey(ENCODING)
                ? TextFields.charset(text(ENCODING).trim())
                : null;
        if (named != null) {
            return named;
        }
        int page = machine(7, 0);
        if (page == UTF_8_PAGE) {
            return StandardCharsets.UTF_8;
        }
        return TextFields.charset(page > ISO_8859_PAGES ? "ISO-8859-" + (page - ISO_8859_PAGES) : "windows-" + page);
    }

    /** The columns as the user knows them, given the variables as they are stored. */
    List<SpssColumn> apply(List<SpssColumn> stored) throws IOException {
        in.check(machine(4, IEEE) == IEEE, "its numbers are in a mainframe's form");
        Map<String, String> names = pairs(LONG_NAMES);
        Map<String, String> widths = pairs(VERY_LONG_TEXTS);
        List<SpssColumn> columns = new ArrayList<>();
        Map<String, SpssColumn> byName = new HashMap<>();
        for (int i = 0; i < stored.size(); ) {
            SpssColumn column = stored.get(i);
            String shortName = key(column.shortName);
            String name = names.get(shortName);
            if (name != null) {
                column.name = name.getBytes(StandardCharsets.ISO_8859_1);
            }
            String width = widths.get(shortName);
            i += width == null ? 1 : join(stored, i, width);
            columns.add(column);
            byName.putIfAbsent(shortName, column);
            byName.put(key(column.name), column);
        }
        readLongTextLabels(byName);
        readLongTextMissing(byName);
        return columns;
    }

    /** Widens the first segment of a very long text, and returns how many segments it has. */
    private int join(List<SpssColumn> stored, int first, String digits) {
        String fault = "its description of a long text is garbled";
        in.check(digits.matches("\\d{1,5}") && Integer.parseInt(digits) >= SpssColumn.SEGMENT, fault);
        int width = Integer.parseInt(digits);
        int segments = width == SpssColumn.SEGMENT ? 1 : (width + BYTES_A_SEGMENT - 1) / BYTES_A_SEGMENT;
        in.check(first + segments <= stored.size(), fault);
        for (int segment = 0; segment < segments; segment++) {
            int needed = Math.min(SpssColumn.SEGMENT, width - segment * SpssColumn.SEGMENT);
            in.check(stored.get(first + segment).width >= Math.max(1, needed), fault);
        }
        stored.get(first).width = width;
        return segments;
    }

    private void readLongTextLabels(Map<String, SpssColumn> byName) throws IOException {
        for (BinaryInput record = record(LONG_TEXT_LABELS); !record.atEnd(); ) {
            SpssColumn column = textColumn(byName, record);
            record.skip(4); // Its width.
            List<ValueLabel> labels = new ArrayList<>();
            for (long left = record.unsigned(4); left > 0; left--) {
                labels.add(new ValueLabel(record.bytes(record.unsigned(4)), record.bytes(record.unsigned(4))));
            }
            column.labelSets.add(labels);
        }
    }

    private void readLongTextMissing(Map<String, SpssColumn> byName) throws IOException {
        String lengthAgain = in.order() == ByteOrder.BIG_ENDIAN ? "\0\0\0\b" : "\b\0\0\0";
        for (BinaryInput record = record(LONG_TEXT_MISSING); !record.atEnd(); ) {
            SpssColumn column = textColumn(byName, record);
            long count = record.unsigned(1);
            long length = record.unsigned(4);
            for (int i = 0; i < count; i++) {
                // SPSS gives the length once; older versions of PSPP gave it before each value.
                record.skip(i > 0 && record.startsWith(lengthAgain) ? 4 : 0);
                column.missing.add(record.bytes(length));
            }
        }
    }

    private SpssColumn textColumn(Map<String, SpssColumn> byName, BinaryInput record) throws IOException {
        SpssColumn column = byName.get(key(record.bytes(record.unsigned(4))));
        if (column == null || column.width == 0) {
            throw in.damaged("it describes a column of text that it lacks");
        }
        return column;
    }

    private BinaryInput record(int kind) {
        return in.over(new ByteArrayInputStream(records.getOrDefault(kind, new byte[0])));
    }

    /** A list such as {@code SHORT=value}, parted by tabs, with one character for each byte. */
    private Map<String, String> pairs(int kind) {
        Map<String, String> pairs = new HashMap<>();
        for (String pair : text(kind).split("\t", -1)) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                pairs.put(
                        key(pair.substring(0, equals)),
                        pair.substring(equals + 1).trim());
            }
        }
        return pairs;
    }

    private String text(int kind) {
        return new String(records.getOrDefault(kind, new byte[0]), StandardCharsets.ISO_8859_1);
    }

    /** One of the eight numbers that describe the machine that wrote the file. */
    private int machine(int position, int byDefault) {
        byte[] numbers = records.get(MACHINE);
        return numbers == null || numbers.length < 8 * Integer.BYTES
                ? byDefault
                : ByteBuffer.wrap(numbers).order(in.order()).getInt(position * Integer.BYTES);
    }

    private static String key(byte[] name) {
        return key(new String(name, StandardCharsets.ISO_8859_1));
    }

    /** Only ASCII letters can be folded before the encoding is known. */
    private static String key(String name) {
        char[] letters = name.trim().toCharArray();
        for (int i = 0; i < letters.length; i++) {
            letters[i] = letters[i] < 0x80 ? Character.toUpperCase(letters[i]) : letters[i];
        }
        return new String(letters);
    }
}

package dev.bindex.internal.input.stata;

import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.grid.FileLimits;
import dev.bindex.internal.input.stata.StataHeader.Field;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a Stata file keeps after its rows, for the columns in use: the text of strLs, and value labels. */
final class StataTrailer {
    private static final int BINARY_STRL = 129;

    private final StataHeader header;
    private final BinaryInput in;
    private final Map<Long, String> longStrings = new HashMap<>();
    private final Map<String, Map<Double, String>> labelSets = new HashMap<>();

    /** Reads from the first row to the file's end. */
    StataTrailer(StataHeader header, BinaryInput in, List<Field> inUse) throws IOException {
        this.header = header;
        this.in = in;
        Set<Long> pointers = pointers(
                inUse.stream().filter(field -> field.type() == StataType.STRL).toList());
        header.tag(in, "</data><strls>");
        while (header.isTagged() && in.startsWith("GSO")) {
            readLongString(pointers);
        }
        in.check(pointers.isEmpty(), "the text of a cell is missing");
        header.tag(in, "</strls><value_labels>");
        Set<String> wanted = inUse.stream().map(Field::labelSet).collect(Collectors.toSet());
        while (header.isTagged() ? in.startsWith("<lbl>") : !in.atEnd()) {
            readLabelSet(wanted);
        }
        header.tag(in, "</value_labels></stata_dta>");
    }

    String longString(ByteBuffer record, Field field) {
        return longStrings.getOrDefault(pointer(record, field), "");
    }

    /** Null if the field names no set, or one that the file lacks. */
    @Nullable
    Map<Double, String> valueLabels(Field field) {
        return labelSets.get(field.labelSet());
    }

    /** A cell may point to the text of another column, so only the rows can say which texts are in use. */
    private Set<Long> pointers(List<Field> fields) throws IOException {
        Set<Long> pointers = new HashSet<>();
        if (fields.isEmpty()) {
            in.skip(header.rows() * header.recordLength());
            return pointers;
        }
        ByteBuffer record = ByteBuffer.allocate(header.recordLength());
        for (long row = 0; row < header.rows(); row++) {
            in.read(record.array(), 0, record.capacity());
            fields.forEach(field -> pointers.add(pointer(record, field)));
        }
        pointers.remove(0L); // The empty text is not stored.
        return pointers;
    }

    private long pointer(ByteBuffer record, Field field) {
        int split = header.pointerVariableWidth();
        return key(
                unsigned(record, field.offset(), split), unsigned(record, field.offset() + split, Long.BYTES - split));
    }

    private long unsigned(ByteBuffer record, int offset, int width) {
        long value = 0;
        for (int i = 0; i < width; i++) {
            value = value << Byte.SIZE
                    | Byte.toUnsignedLong(
                            record.get(offset + (in.order() == ByteOrder.BIG_ENDIAN ? i : width - 1 - i)));
        }
        return value;
    }

    private static long key(long variable, long row) {
        return row * (FileLimits.COLUMNS + 1) + variable;
    }

    private void readLongString(Set<Long> pointers) throws IOException {
        in.expect("GSO");
        long variable = in.unsigned(4);
        long row = in.unsigned(header.storedRowWidth());
        boolean binary = in.unsigned(1) == BINARY_STRL;
        long length = in.unsigned(4);
        if (!pointers.remove(key(variable, row))) {
            in.skip(length);
            return;
        }
        // UTF-8 takes up to four bytes a character.
        if (length > 4L * FileLimits.CELL_CHARACTERS) {
            throw FileLimits.exceeded(in.file(), row, FileLimits.CELL_CHARACTERS, "character", "Leave out free text.");
        }
        byte[] bytes = in.bytes(length);
        if (binary && IntStream.range(0, bytes.length).anyMatch(i -> bytes[i] == 0)) {
            throw new BadInputException(
                    in.file() + ", line " + row + ": a column in use holds binary data. Leave it out.");
        }
        longStrings.put(key(variable, row), header.text().cell(bytes, 0, bytes.length, row));
    }

    private void readLabelSet(Set<String> wanted) throws IOException {
        header.tag(in, "<lbl>");
        long length = in.unsigned(4);
        String name = header.text().label(in.bytes(header.nameWidth()));
        in.skip(3);
        if (!name.isEmpty() && wanted.contains(name)) {
            labelSets.put(name, labels(in.bytes(length)));
        } else {
            in.skip(length);
        }
        header.tag(in, "</lbl>");
    }

    /** A count, the length of the text, each label's offset in the text, each label's value, and the text. */
    private Map<Double, String> labels(byte[] bytes) {
        ByteBuffer table = ByteBuffer.wrap(bytes).order(in.order());
        String fault = "its value labels are garbled";
        in.check(table.capacity() >= 2 * Integer.BYTES, fault);
        int count = table.getInt();
        int textLength = table.getInt();
        in.check(count >= 0 && textLength >= 0 && 8L * count + textLength <= table.remaining(), fault);
        int textStart = 8 + 8 * count;
        Map<Double, String> labels = new HashMap<>();
        long spelled = 0;
        for (int i = 0; i < count; i++) {
            int offset = table.getInt(8 + 4 * i);
            in.check(offset >= 0 && offset < textLength && spelled <= FileLimits.ROW_CHARACTERS, fault);
            double value = StataType.LONG.value(table.getInt(8 + 4 * (count + i)));
            String label = header.text().label(bytes, textStart + offset, textLength - offset);
            spelled += label.length();
            if (!Double.isNaN(value)) {
                labels.put(value, label);
            }
        }
        return labels;
    }
}

package dev.bindex.internal.input.stata;

import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.dataset.TextFields;
import dev.bindex.internal.input.dataset.Variable;
import dev.bindex.internal.input.grid.FileLimits;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Everything before the rows of a Stata file, as Stata's "help dta" lays it out for formats 108 to 119. */
final class StataHeader {
    /**
     * Where a variable lies in a record.
     *
     * @param labelSet the name of its value labels, or empty
     */
    record Field(StataType type, int offset, int width, String labelSet) {}

    private static final int FIRST_FORMAT = 108;
    private static final int FIRST_LONG_NAMES = 110;
    private static final int FIRST_NUMBERED_TYPES = 111;
    private static final int FIRST_LETTERED_MISSING = 113;
    private static final int FIRST_LONG_FORMATS = 114;
    private static final int FIRST_TAGGED = 117;
    private static final int FIRST_UNICODE = 118;
    private static final int LAST_FORMAT = 119;
    private static final int LONGEST_OLD_STR = 244;
    private static final int LONGEST_STR = 2045;

    private final BinaryInput in;
    private final int format;
    private final TextFields text;
    private final List<Field> fields = new ArrayList<>();
    private final List<Variable> variables = new ArrayList<>();
    private final long rows;
    private int recordLength;

    /** Reads up to the first row. */
    StataHeader(BinaryInput in, @Nullable Charset charset, List<String> notes) throws IOException {
        this.in = in;
        format = readFormat(in);
        text = new TextFields(in.file(), charset, format >= FIRST_UNICODE ? StandardCharsets.UTF_8 : null, notes);
        long count;
        if (isTagged()) {
            in.expect("</release><byteorder>");
            in.check(in.startsWith("MSF") || in.startsWith("LSF"), "its byte order is unknown");
            in.order(in.ascii(3).equals("MSF") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            in.expect("</byteorder><K>");
            count = in.unsigned(format == LAST_FORMAT ? 4 : 2);
            in.expect("</K><N>");
            rows = in.unsigned(format >= FIRST_UNICODE ? 8 : 4);
            in.expect("</N><label>");
            in.skip(in.unsigned(format >= FIRST_UNICODE ? 2 : 1));
            in.expect("</label><timestamp>");
            in.skip(in.unsigned(1));
            in.expect("</timestamp></header>");
            section("map", 14, Long.BYTES);
        } else {
            in.order(in.unsigned(1) == 1 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            in.skip(2);
            count = in.unsigned(2);
            rows = in.unsigned(4);
            in.skip(81 + 18); // The data's label and the time of saving.
        }
        in.check(count > 0 && rows >= 0, "its header is impossible");
        FileLimits.checkShape(in.file(), rows, count);
        readVariables((int) count);
        skipCharacteristics();
        tag(in, "<data>");
    }

    long rows() {
        return rows;
    }

    int recordLength() {
        return recordLength;
    }

    List<Field> fields() {
        return fields;
    }

    List<Variable> variables() {
        return variables;
    }

    TextFields text() {
        return text;
    }

    /** Whether the file's parts stand between tags like XML's, as they do from Stata 13. */
    boolean isTagged() {
        return format >= FIRST_TAGGED;
    }

    /** The bytes in the name of a variable or of a set of labels. */
    int nameWidth() {
        return format >= FIRST_UNICODE ? 129 : format >= FIRST_LONG_NAMES ? 33 : 9;
    }

    /** Whether the largest numbers of each type stand for .a to .z, as they do from Stata 8. */
    boolean hasLetteredMissing() {
        return format >= FIRST_LETTERED_MISSING;
    }

    /** Of the 8 bytes of a strL's pointer, those that give the variable. The rest give the row. */
    int pointerVariableWidth() {
        return format == FIRST_TAGGED ? 4 : format == FIRST_UNICODE ? 2 : 3;
    }

    /** The bytes that give the row where a strL's text is stored. */
    int storedRowWidth() {
        return format == FIRST_TAGGED ? 4 : 8;
    }

    /** Passes a tag, in the formats that have them. */
    void tag(BinaryInput input, String tag) throws IOException {
        if (isTagged()) {
            input.expect(tag);
        }
    }

    private static int readFormat(BinaryInput in) throws IOException {
        boolean tagged = in.startsWith("<");
        int format;
        if (tagged) {
            in.expect("<stata_dta><header><release>");
            String digits = in.ascii(3);
            in.check(digits.matches("\\d+") && Integer.parseInt(digits) >= FIRST_TAGGED, "its format is unknown");
            format = Integer.parseInt(digits);
        } else {
            format = (int) in.unsigned(1);
        }
        if (format < FIRST_FORMAT || format > LAST_FORMAT) {
            throw new BadInputException(
                    in.file() + " is a Stata data set of format " + format + ", and bindex reads " + FIRST_FORMAT
                            + " to " + LAST_FORMAT + ". In Stata: saveold trial, version(14), or export it as CSV.");
        }
        return format;
    }

    private void readVariables(int count) throws IOException {
        int formatWidth = format < FIRST_LONG_FORMATS ? 12 : format >= FIRST_UNICODE ? 57 : 49;
        int labelWidth = format >= FIRST_UNICODE ? 321 : 81;
        ByteBuffer types = section("variable_types", count, isTagged() ? 2 : 1);
        byte[] names = section("varnames", count, nameWidth()).array();
        section("sortlist", count + 1, format == LAST_FORMAT ? 4 : 2);
        byte[] formats = section("formats", count, formatWidth).array();
        byte[] labelSets = section("value_label_names", count, nameWidth()).array();
        byte[] labels = section("variable_labels", count, labelWidth).array();
        for (int i = 0; i < count; i++) {
            int code = isTagged() ? Short.toUnsignedInt(types.getShort()) : Byte.toUnsignedInt(types.get());
            code = format < FIRST_NUMBERED_TYPES ? numbered(code) : code;
            StataType type = type(code);
            int width = type == StataType.STR ? code : type.width();
            fields.add(new Field(type, recordLength, width, text.label(labelSets, i * nameWidth(), nameWidth())));
            variables.add(new Variable(
                    text.label(names, i * nameWidth(), nameWidth()),
                    text.label(labels, i * labelWidth, labelWidth),
                    StataDates.of(text.label(formats, i * formatWidth, formatWidth))));
            recordLength += width;
        }
        in.check(recordLength <= FileLimits.ROW_CHARACTERS, "its rows are longer than the limit");
    }

    /** The oldest formats name a type of number by a letter, and a text by its width plus 127. */
    private static int numbered(int code) {
        int letter = "bilfd".indexOf(code);
        return letter >= 0 ? 251 + letter : code - 127;
    }

    private StataType type(int code) {
        if (code >= 1 && code <= (isTagged() ? LONGEST_STR : LONGEST_OLD_STR)) {
            return StataType.STR;
        }
        return switch (code) {
            case 251, 65_530 -> StataType.BYTE;
            case 252, 65_529 -> StataType.INT;
            case 253, 65_528 -> StataType.LONG;
            case 254, 65_527 -> StataType.FLOAT;
            case 255, 65_526 -> StataType.DOUBLE;
            case 32_768 -> StataType.STRL;
            default -> throw in.damaged("a column has an unknown type");
        };
    }

    private ByteBuffer section(String name, int count, int width) throws IOException {
        tag(in, "<" + name + ">");
        ByteBuffer content = in.block((long) count * width);
        tag(in, "</" + name + ">");
        return content;
    }

    private void skipCharacteristics() throws IOException {
        int lengthWidth = format >= FIRST_LONG_NAMES ? 4 : 2;
        tag(in, "<characteristics>");
        while (isTagged() ? in.startsWith("<ch>") : in.unsigned(1) != 0) {
            tag(in, "<ch>");
            in.skip(in.unsigned(lengthWidth));
            tag(in, "</ch>");
        }
        tag(in, "</characteristics>");
        in.check(isTagged() || in.unsigned(lengthWidth) == 0, "its notes do not end");
    }
}

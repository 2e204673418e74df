package dev.bindex.internal.input.dataset;

import dev.bindex.model.BadInputException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a data set's padded text fields. The user's encoding comes first and the file's own second. With neither, a
 * field is UTF-8 if it can be, and otherwise Windows-1252.
 */
public final class TextFields {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    private final String file;
    private final List<String> notes;
    private final boolean known;
    private final CharsetDecoder decoder;
    private final Set<String> noted = new HashSet<>();

    public TextFields(String file, @Nullable Charset given, @Nullable Charset declared, List<String> notes) {
        this.file = file;
        this.notes = notes;
        Charset charset = given != null ? given : declared;
        known = charset != null;
        // Windows programs write their own characters into files that say they are Latin-1.
        decoder = (charset == null
                        ? StandardCharsets.UTF_8
                        : charset.equals(StandardCharsets.ISO_8859_1) ? WESTERN : charset)
                .newDecoder();
    }

    /** The encoding of this name; null if Java lacks it, or if it is ASCII, which files claim for want of knowing. */
    public static @Nullable Charset charset(String name) {
        try {
            Charset charset = Charset.forName(name);
            return charset.equals(StandardCharsets.US_ASCII) ? null : charset;
        } catch (IllegalArgumentException unknown) {
            return null;
        }
    }

    /** A cell's text. Bytes that do not fit the encoding are refused, since a guess could merge or split levels. */
    public String cell(byte[] bytes, int offset, int width, long line) {
        int length = length(bytes, offset, width);
        String text = decode(bytes, offset, length);
        if (text != null) {
            return text;
        }
        text = beforeCut(bytes, offset, length, width);
        if (text != null) {
            noteOnce("Some text in " + file + " was cut in the middle of a character, which was left out. If labels"
                    + " look wrong, give --encoding.");
            return text;
        }
        if (known) {
            throw new BadInputException(file + ", line " + line + ": the text is not valid " + decoder.charset()
                    + ". Name the file's encoding with --encoding.");
        }
        return western(bytes, offset, length);
    }

    /** A name or a label, which is never refused. */
    public String label(byte[] bytes, int offset, int width) {
        int length = length(bytes, offset, width);
        String text = decode(bytes, offset, length);
        text = text != null ? text : beforeCut(bytes, offset, length, width);
        return text != null ? text : western(bytes, offset, length);
    }

    public String label(byte[] bytes) {
        return label(bytes, 0, bytes.length);
    }

    /** Up to the first zero byte, after which Stata leaves rubbish, and without the spaces that pad it. */
    private static int length(byte[] bytes, int offset, int width) {
        int length = 0;
        while (length < width && bytes[offset + length] != 0) {
            length++;
        }
        while (length > 0 && bytes[offset + length - 1] == ' ') {
            length--;
        }
        return length;
    }

    private @Nullable String decode(byte[] bytes, int offset, int length) {
        try {
            return decoder.decode(ByteBuffer.wrap(bytes, offset, length)).toString();
        } catch (CharacterCodingException e) {
            return null;
        }
    }

    /**
     * The whole characters of a text that a program cut to length in the middle of one; null if it was not. The last
     * letter of "café" in Windows-1252 also looks like the first byte of a character, so there must be another sign.
     */
    private @Nullable String beforeCut(byte[] bytes, int offset, int length, int width) {
        ByteBuffer rest = ByteBuffer.wrap(bytes, offset, length);
        CharBuffer whole = CharBuffer.allocate(length);
        if (!decoder.reset().decode(rest, whole, false).isUnderflow()) {
            return null;
        }
        String text = whole.flip().toString();
        boolean hasLongerCharacter = text.length() < length - 1;
        boolean fillsDeclaredField = known && length == width;
        boolean endsInStrayCapital = new String(bytes, offset, length, WESTERN).matches("(?s).*\\p{Ll}\\p{Lu}");
        return hasLongerCharacter || fillsDeclaredField || endsInStrayCapital ? text.stripTrailing() : null;
    }

    private void noteOnce(String note) {
        if (noted.add(note)) {
            notes.add(note);
        }
    }

    private String western(byte[] bytes, int offset, int length) {
        noteOnce("Some text in " + file + " is not " + decoder.charset()
                + ", so it was read as Windows-1252. If labels look wrong, give --encoding.");
        return new String(bytes, offset, length, WESTERN);
    }
}

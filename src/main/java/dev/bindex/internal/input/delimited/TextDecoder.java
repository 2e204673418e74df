package dev.bindex.internal.input.delimited;

import dev.bindex.internal.input.grid.ByteSource;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bytes to text, in one pass. Unmarked text is UTF-8 until a byte says otherwise; if all before that byte was ASCII,
 * the file is Windows-1252. No character is ever replaced in silence.
 */
final class TextDecoder extends Reader {
    private static final int BUFFER = 1 << 16;

    private final InputStream in;
    private final String file;
    private final List<String> notes;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
    private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
    private CharsetDecoder decoder;
    private boolean mayFallBack;
    private boolean ended;
    private long line = 1;
    private char previous;

    TextDecoder(ByteSource source, @Nullable Charset given, String file, List<String> notes) {
        this.in = source.content();
        this.file = file;
        this.notes = notes;
        Charset marked = marked(source.head());
        Charset charset = marked != null ? marked : given != null ? given : unmarked(source.head());
        this.mayFallBack = marked == null && given == null && charset.equals(StandardCharsets.UTF_8);
        this.decoder = charset.newDecoder();
    }

    private static @Nullable Charset marked(String head) {
        if (head.startsWith("\357\273\277")) {
            return StandardCharsets.UTF_8;
        }
        if (head.startsWith("\377\376\0\0") || head.startsWith("\0\0\376\377")) {
            return Charset.forName("UTF-32");
        }
        return head.startsWith("\377\376") || head.startsWith("\376\377") ? StandardCharsets.UTF_16 : null;
    }

    /** In UTF-16, digits and separators leave every other byte zero. */
    private static Charset unmarked(String head) {
        int[] zeros = new int[2];
        for (int i = 0; i < head.length(); i++) {
            zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= head.length() / 8) {
            return StandardCharsets.UTF_8;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (ended && !bytes.hasRemaining()) {
                return -1;
            }
            decodeMore();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(buffer, offset, count);
        return count;
    }

    private void decodeMore() throws IOException {
        bytes.compact();
        int read = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
        ended = read < bytes.remaining();
        bytes.position(bytes.position() + read).flip();
        CoderResult result = decoder.decode(bytes, chars.clear(), ended);
        chars.flip();
        inspect();
        if (result.isError()) {
            if (!mayFallBack || restIsMostlyUtf8()) {
                throw new BadInputException(file + ", line " + line + ": the text is not valid " + decoder.charset()
                        + ". Save the file as UTF-8, or name its encoding with --encoding.");
            }
            mayFallBack = false;
            decoder = Charset.forName("windows-1252").newDecoder();
            notes.add(file + " is not UTF-8, so it was read as Windows-1252. If labels look wrong, give --encoding.");
        }
    }

    /** Other encodings form UTF-8's sequences only by chance, so a majority of them means that one byte is astray. */
    private boolean restIsMostlyUtf8() {
        CharBuffer rest = StandardCharsets.UTF_8.decode(bytes.duplicate());
        long faulty = rest.chars().filter(c -> c == 0xFFFD).count();
        return rest.chars().filter(c -> c > 127).count() - faulty > 2 * faulty;
    }

    private void inspect() {
        char[] text = chars.array();
        char last = previous;
        for (int i = 0, end = chars.limit(); i < end; i++) {
            char c = text[i];
            if (c > 127) {
                mayFallBack = false;
            } else if (c == '\r' || (c == '\n' && last != '\r')) {
                line++;
            } else if (c == 0) {
                throw new BadInputException(
                        file + ", line " + line
                                + ": there are zero bytes, so this is not text, or it is damaged. Save the data as CSV or .xlsx.");
            }
            last = c;
        }
        previous = last;
    }

    @Override
    public void close() {
        // The stream belongs to the caller, who still needs its digest.
    }
}

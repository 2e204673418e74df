package dev.bindex.internal.input;

import dev.bindex.model.BadInputException;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;

/** A file's bytes, unpacked if they are gzip, within the size limit, and with their SHA-256. */
final class ByteSource {
    private static final int BUFFER = 1 << 16;
    private static final int HEAD = 512;

    private final MessageDigest digest;
    private final Counted raw;
    private final InputStream content;
    private final String head;

    ByteSource(InputStream in, String file) throws IOException {
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256.", e);
        }
        Counted packed = new Counted(new DigestInputStream(in, digest), count -> {});
        InputStream stream = new BufferedInputStream(packed, BUFFER);
        if (peek(stream).startsWith("\037\213")) {
            stream = new GZIPInputStream(stream, BUFFER);
        }
        raw = packed;
        content = new BufferedInputStream(
                new Counted(stream, count -> Limits.checkUnpacked(file, packed.count, count, Limits.UNPACKED_BYTES)),
                BUFFER);
        head = peek(content);
        if (head.isEmpty()) {
            throw new BadInputException(file + " is empty.");
        }
    }

    InputStream content() {
        return content;
    }

    /** The content's first bytes, one to a character. */
    String head() {
        return head;
    }

    /** The digest of the file as it is stored. */
    String sha256() throws IOException {
        raw.transferTo(OutputStream.nullOutputStream());
        return HexFormat.of().formatHex(digest.digest());
    }

    private static String peek(InputStream stream) throws IOException {
        stream.mark(HEAD);
        byte[] bytes = stream.readNBytes(HEAD);
        stream.reset();
        return new String(bytes, StandardCharsets.ISO_8859_1);
    }

    private static final class Counted extends FilterInputStream {
        private final LongConsumer check;
        long count;

        Counted(InputStream in, LongConsumer check) {
            super(in);
            this.check = check;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = in.read(buffer, offset, length);
            count += Math.max(read, 0);
            check.accept(count);
            return read;
        }

        /** Never 0: at that, GZIPInputStream would take a slow pipe to have ended, and drop its later members. */
        @Override
        public int available() {
            return 1;
        }
    }
}

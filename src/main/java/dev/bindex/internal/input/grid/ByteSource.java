package dev.bindex.internal.input.grid;

import dev.bindex.model.BadInputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** A file's bytes, unpacked if they are gzip, within the size limit, and with their SHA-256. */
public final class ByteSource {
    private static final int BUFFER = 1 << 16;
    private static final int HEAD = 512;

    private final MessageDigest digest;
    private final Counted raw;
    private final String head;
    private final String file;
    private final @Nullable Path path;
    private InputStream content;
    private byte @Nullable [] held;

    /**
     * Starts to read a stream, which the caller closes.
     *
     * @param path where the same bytes can be opened again; null for a pipe
     */
    public ByteSource(InputStream in, String file, @Nullable Path path) throws IOException {
        this.file = file;
        this.path = path;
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
                new Counted(
                        stream,
                        count -> FileLimits.checkUnpacked(file, packed.count, count, FileLimits.UNPACKED_BYTES)),
                BUFFER);
        head = peek(content);
        if (head.isEmpty()) {
            throw new BadInputException(file + " is empty.");
        }
    }

    public InputStream content() {
        return content;
    }

    /** What to call the file. */
    public String file() {
        return file;
    }

    /** The whole content, for a format that cannot be read in order. */
    public byte[] all() throws IOException {
        byte[] bytes = content.readNBytes((int) FileLimits.HELD_BYTES + 1);
        FileLimits.checkUnpacked(file, bytes.length, bytes.length, FileLimits.HELD_BYTES);
        return bytes;
    }

    /** Makes sure that {@link #again} will work, by holding a pipe's bytes in memory. It precedes any reading. */
    public void keepForSecondPass() throws IOException {
        if (path == null) {
            byte[] bytes = content.readNBytes((int) FileLimits.HELD_BYTES + 1);
            if (bytes.length > FileLimits.HELD_BYTES) {
                throw needsPath("holds more than " + FileLimits.HELD_BYTES / FileLimits.MEGABYTE + " MB");
            }
            held = bytes;
            content = new ByteArrayInputStream(bytes);
        }
    }

    /** The content from its start, to look ahead at what a format keeps after its rows. The caller closes it. */
    public InputStream again() throws IOException {
        if (held != null) {
            return new ByteArrayInputStream(held);
        }
        if (path == null) {
            throw needsPath("describes its columns after its rows");
        }
        InputStream in = Files.newInputStream(path);
        try {
            return new ByteSource(in, file, path).content();
        } catch (IOException | RuntimeException e) {
            in.close();
            throw e;
        }
    }

    private BadInputException needsPath(String reason) {
        return new BadInputException(file + " " + reason + ", and a pipe cannot be read twice. Give the file's name.");
    }

    /** The content's first bytes, one to a character. */
    public String head() {
        return head;
    }

    /** The digest of the file as it is stored. */
    public String sha256() throws IOException {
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

        /** By reading, so that the digest and the count miss nothing. */
        @Override
        public long skip(long length) throws IOException {
            return Math.max(0, read(new byte[(int) Math.min(length, BUFFER)]));
        }

        /** Never 0: at that, GZIPInputStream would take a slow pipe to have ended, and drop its later members. */
        @Override
        public int available() {
            return 1;
        }
    }
}

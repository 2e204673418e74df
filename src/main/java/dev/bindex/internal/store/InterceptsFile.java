package dev.bindex.internal.store;

import dev.bindex.internal.term.InterceptMoments;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** Each chain's {@link InterceptMoments}. A group may be a patient, so they are kept apart from the draws. */
final class InterceptsFile {
    private InterceptsFile() {}

    /** Stages the file if any chain has moments, and says whether it did. */
    static boolean stage(Manifest manifest, List<ChainMark> marks, FolderFiles files, Staging staging) {
        boolean any = marks.stream().anyMatch(mark -> mark.intercepts() != null);
        if (any) {
            staging.writeOwnerOnly(files.intercepts(), out -> out.write(encode(manifest, marks)));
        }
        return any;
    }

    private static byte[] encode(Manifest manifest, List<ChainMark> marks) {
        byte[] fingerprint = fingerprint(manifest);
        ByteBuffer bytes = ByteBuffer.allocate(
                        Math.toIntExact(fingerprint.length + marks.size() * chainBytes(manifest) + Long.BYTES))
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(fingerprint);
        for (ChainMark mark : marks) {
            InterceptMoments moments = mark.intercepts();
            if (moments != null) {
                bytes.putLong(mark.record().chain() + 1L).putLong(moments.sweeps());
                Stream.of(moments.mean(), moments.squares(), moments.withMain(), moments.withEffect())
                        .flatMapToDouble(Arrays::stream)
                        .forEachOrdered(bytes::putDouble);
            }
        }
        bytes.putLong(checksum(bytes.array(), bytes.position()));
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    /** The marks with their chains' moments; unchanged if the file was deleted, or is another user's. */
    static List<ChainMark> addTo(List<ChainMark> marks, FolderFiles files, Manifest manifest) {
        if (manifest.scaling().groups().isEmpty() || !Files.isReadable(files.intercepts())) {
            return marks;
        }
        ByteBuffer bytes = readVerified(files.intercepts(), manifest);
        Map<Long, InterceptMoments> byChain = new HashMap<>();
        int size = size(manifest);
        while (bytes.remaining() >= chainBytes(manifest)) {
            byChain.put(
                    bytes.getLong() - 1,
                    new InterceptMoments(
                            bytes.getLong(),
                            next(bytes, size),
                            next(bytes, size),
                            next(bytes, size),
                            next(bytes, size)));
        }
        return marks.stream()
                .map(mark -> new ChainMark(mark.record(), mark.state(), byChain.get((long)
                        mark.record().chain())))
                .toList();
    }

    /** Positioned after the fingerprint. */
    private static ByteBuffer readVerified(Path path, Manifest manifest) {
        byte[] content;
        try {
            content = Files.readAllBytes(path);
        } catch (IOException e) {
            throw Faults.cannotRead(path, e);
        }
        ByteBuffer bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        byte[] fingerprint = fingerprint(manifest);
        int end = content.length - Long.BYTES;
        if (end < fingerprint.length
                || !Arrays.equals(fingerprint, Arrays.copyOf(content, fingerprint.length))
                || bytes.getLong(end) != checksum(content, end)) {
            throw new DamagedFileException(path + " is cut off, corrupted or another fit's.");
        }
        return bytes.position(fingerprint.length);
    }

    private static double[] next(ByteBuffer bytes, int size) {
        double[] values = new double[size];
        Arrays.setAll(values, j -> bytes.getDouble());
        return values;
    }

    private static int size(Manifest manifest) {
        return InterceptMoments.size(manifest.scaling().groupValues());
    }

    private static long chainBytes(Manifest manifest) {
        return 2L * Long.BYTES + 4L * size(manifest) * Double.BYTES;
    }

    private static byte[] fingerprint(Manifest manifest) {
        return manifest.trial().fingerprint().getBytes(StandardCharsets.US_ASCII);
    }

    private static long checksum(byte[] bytes, int length) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes, 0, length);
        return checksum.getValue();
    }
}

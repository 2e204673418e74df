package dev.bindex.internal.host;

import dev.bindex.Fit;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.model.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A fit as bytes, for saveRDS and pickle. They are a zip of the fit's folder, so that every later release reads them,
 * which Java's own serialisation would not promise. A large fit that has a folder is only referred to.
 */
final class FitBytes {
    /** Past this, the draws of a fit with a folder stay there. */
    static final long MOST_COPIED = 100_000_000;

    /** An array holds 2 GB, and the zip is built in one. */
    static final long MOST_BYTES = 1_000_000_000;

    private static final String REFERENCE = "folder.txt";
    private static final String MANIFEST = "fit.json";
    private static final Pattern FILE_NAME = Pattern.compile("\\w[\\w.-]*");

    /** @param folder null if the draws are in memory */
    record Restored(Fit fit, @Nullable Path folder) {}

    private FitBytes() {}

    static long drawBytes(Fit fit) {
        return Arrays.stream(fit.chains()).mapToLong(fit::drawCount).sum()
                * fit.parameterNames().size()
                * Double.BYTES;
    }

    static byte[] copyOf(Fit fit) throws IOException {
        if (drawBytes(fit) > MOST_BYTES) {
            throw new BadInputException(
                    "The fit's draws pass 1 GB, which is more than its object can carry out of this session. Save it as a folder.");
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ScratchFolder scratch = ScratchFolder.holding(fit);
                ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(Deflater.NO_COMPRESSION); // Draws hardly shrink.
            for (Path file : scratch.files()) {
                zip.putNextEntry(new ZipEntry(file.getFileName().toString()));
                Files.copy(file, zip);
            }
        }
        return bytes.toByteArray();
    }

    /** {@code manifest} is the folder's as it was when the fit was opened. */
    static byte[] referenceTo(Path folder, byte[] manifest) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry(REFERENCE));
            zip.write(folder.toString().getBytes(StandardCharsets.UTF_8));
            zip.putNextEntry(new ZipEntry(MANIFEST));
            zip.write(manifest);
        }
        return bytes.toByteArray();
    }

    static Restored read(byte[] bytes) throws IOException {
        try (ScratchFolder scratch = ScratchFolder.empty()) {
            unzip(bytes, scratch.path());
            Path reference = scratch.path().resolve(REFERENCE);
            if (!Files.exists(reference)) {
                return new Restored(inMemory(Fit.open(scratch.path())), null);
            }
            Path folder = Path.of(Files.readString(reference));
            if (!Arrays.equals(manifestOf(scratch.path()), manifestOf(folder))) {
                throw new BadInputException("This fit is large, so its draws were left in " + folder
                        + ", which has since been moved or changed. Load the fit from its folder.");
            }
            return new Restored(Fit.open(folder), folder);
        }
    }

    /** What tells one state of a folder from another; nothing if it holds no fit. */
    static byte[] manifestOf(Path folder) {
        try {
            return Files.readAllBytes(folder.resolve(MANIFEST));
        } catch (IOException e) {
            return new byte[0];
        }
    }

    private static void unzip(byte[] bytes, Path folder) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (!FILE_NAME.matcher(entry.getName()).matches()) {
                    throw new ZipException("It holds " + Labels.quote(entry.getName()));
                }
                Files.copy(zip, folder.resolve(entry.getName()));
            }
            if (!Files.exists(folder.resolve(MANIFEST))) {
                throw new ZipException("It has no " + MANIFEST);
            }
        } catch (ZipException | EOFException e) {
            throw new BadInputException("The saved fit is damaged. Restore it from a copy.", e);
        }
    }

    /** Serialising a fit takes along its draws and its trial, and so frees it from its folder. */
    private static Fit inMemory(Fit fit) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(fit);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            return (Fit) in.readObject();
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}

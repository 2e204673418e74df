package dev.bindex.internal.input.xlsx;

import dev.bindex.internal.input.grid.FileLimits;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** A workbook's zip archive, held in memory so that no copy of the data is left on disk, and the links between its parts. */
final class Archive {
    /**
     * A link from one part to another.
     *
     * @param kind the last word of its type, which the transitional and strict forms share
     */
    record Relationship(String id, String kind, String target) {}

    private final String file;
    private final ZipFile zip;
    private final Map<String, ZipArchiveEntry> parts = new HashMap<>();

    Archive(String file, byte[] bytes) throws IOException {
        this.file = file;
        zip = ZipFile.builder().setByteArray(bytes).get();
        long total = 0;
        for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
            // A part is read no further than its declared size, so these checks bound the work.
            FileLimits.checkUnpacked(file, part.getCompressedSize(), part.getSize(), FileLimits.UNPACKED_BYTES);
            total += part.getSize();
            FileLimits.checkUnpacked(file, bytes.length, total, FileLimits.UNPACKED_BYTES);
            parts.put(key(part.getName()), part);
        }
    }

    boolean has(String name) {
        return parts.containsKey(key(name));
    }

    /** Opens a part whose content will be kept in memory. */
    XmlCursor open(String name) throws IOException {
        return open(name, FileLimits.HELD_BYTES);
    }

    XmlCursor open(String name, long limit) throws IOException {
        ZipArchiveEntry part = parts.get(key(name));
        if (part == null) {
            throw new ZipException("There is no part " + name);
        }
        FileLimits.checkUnpacked(file, part.getCompressedSize(), part.getSize(), limit);
        return new XmlCursor(new Verified(zip.getInputStream(part), part));
    }

    /** The links from a part, or from the archive itself if {@code name} is empty. */
    List<Relationship> relationships(String name) throws IOException {
        String folder = name.substring(0, name.lastIndexOf('/') + 1);
        String list = folder + "_rels/" + name.substring(folder.length()) + ".rels";
        List<Relationship> links = new ArrayList<>();
        if (has(list)) {
            XmlCursor xml = open(list);
            while (xml.nextWithin(0)) {
                if (xml.is("Relationship")) {
                    String type = xml.attribute("Type");
                    String target = xml.attribute("Target").replace('\\', '/');
                    links.add(new Relationship(
                            xml.attribute("Id"),
                            type.substring(type.lastIndexOf('/') + 1),
                            key(target.startsWith("/") ? target : folder + target)));
                }
            }
        }
        return links;
    }

    /** Part names ignore letter case, and links to them may be relative. */
    private static String key(String name) {
        List<String> steps = new ArrayList<>();
        for (String step : name.toLowerCase(Locale.ROOT).replace("%20", " ").split("[/\\\\]", -1)) {
            if (step.equals("..") && !steps.isEmpty()) {
                steps.remove(steps.size() - 1);
            } else if (!step.isEmpty() && !step.equals(".")) {
                steps.add(step);
            }
        }
        return String.join("/", steps);
    }

    /** Holds a part to its declared size and checksum, which the zip library does not. */
    private static final class Verified extends FilterInputStream {
        private final ZipArchiveEntry part;
        private final CRC32 checksum = new CRC32();
        private long count;

        Verified(InputStream in, ZipArchiveEntry part) {
            super(in);
            this.part = part;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int read = in.read(buffer, offset, length);
            if (read > 0) {
                checksum.update(buffer, offset, read);
                count += read;
            }
            if (count > part.getSize() || (read < 0 && checksum.getValue() != part.getCrc())) {
                throw new ZipException("The checksum of " + part.getName() + " is wrong");
            }
            return read;
        }
    }
}

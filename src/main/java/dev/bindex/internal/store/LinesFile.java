package dev.bindex.internal.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.bindex.model.SourceRows;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Each fitted patient's line in the data file, as runs of consecutive numbers. It is kept out of the manifest, which
 * may be shared, since the gaps show who lacked a value or was in another arm.
 */
final class LinesFile {
    private static final String LINES = "lines";
    private static final String ROWS = "rows";

    private LinesFile() {}

    static void write(SourceRows source, Manifest manifest, OutputStream out) throws IOException {
        StringBuilder text = new StringBuilder(heading(source.areLines() ? LINES : ROWS, manifest)).append('\n');
        int first = 0;
        for (int next = 1; next <= source.size(); next++) {
            if (next == source.size() || source.number(next) != source.number(next - 1) + 1) {
                text.append(source.number(first))
                        .append(' ')
                        .append(next - first)
                        .append('\n');
                first = next;
            }
        }
        out.write(text.toString().getBytes(US_ASCII));
    }

    /** Nothing if the file is absent, damaged or left by another fit: messages then count the fitted patients. */
    static Optional<SourceRows> read(Path path, Manifest manifest) {
        try {
            List<String> text = Files.readAllLines(path, US_ASCII);
            boolean lines = text.get(0).equals(heading(LINES, manifest));
            if (!lines && !text.get(0).equals(heading(ROWS, manifest))) {
                return Optional.empty();
            }
            int[] numbers = new int[manifest.trial().rows()];
            int filled = 0;
            for (String run : text.subList(1, text.size())) {
                int space = run.indexOf(' ');
                int first = Integer.parseInt(run.substring(0, space));
                int length = Integer.parseInt(run.substring(space + 1));
                for (int k = 0; k < length; k++) {
                    numbers[filled++] = first + k;
                }
            }
            return filled < numbers.length
                    ? Optional.empty()
                    : Optional.of(lines ? SourceRows.ofLines(numbers) : SourceRows.ofRows(numbers));
        } catch (IOException | NumberFormatException | IndexOutOfBoundsException e) {
            return Optional.empty();
        }
    }

    /** Release 0.1.0 leaves this file behind when it replaces a fit, so the heading says whose it is. */
    private static String heading(String unit, Manifest manifest) {
        return unit + " " + manifest.trial().fingerprint() + " "
                + manifest.origin().sha256();
    }
}

package dev.bindex.benchmarks.rates;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One default fit, as a line of a file of readings. */
record RateReading(RateTrial trial, double minEss, double maxRhat, boolean converged, double seconds) {
    static final String HEADER = "family,patients,covariates,contrast,seed,min_ess,max_rhat,converged,seconds";

    /** The header is optional. */
    static Map<RateTrial, RateReading> readAll(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException("There is no file " + file.toAbsolutePath() + ".");
        }
        Map<RateTrial, RateReading> readings = new HashMap<>();
        for (String line : Files.readAllLines(file)) {
            if (line.isBlank() || line.equals(HEADER)) {
                continue;
            }
            try {
                RateReading reading = of(List.of(line.split(",", -1)));
                readings.put(reading.trial(), reading);
            } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
                throw new IOException(file + " has the line '" + line + "', but its columns must be " + HEADER, e);
            }
        }
        return readings;
    }

    private static RateReading of(List<String> fields) {
        return new RateReading(
                RateTrial.of(fields),
                Double.parseDouble(fields.get(5)),
                Double.parseDouble(fields.get(6)),
                Boolean.parseBoolean(fields.get(7)),
                Double.parseDouble(fields.get(8)));
    }

    String toCsv() {
        return String.format(Locale.ROOT, "%s,%.1f,%.4f,%b,%.3f", trial.toCsv(), minEss, maxRhat, converged, seconds);
    }

    /** The summary's least bulk ESS for each core-second, warm-up included. */
    double rate() {
        return minEss / seconds;
    }
}

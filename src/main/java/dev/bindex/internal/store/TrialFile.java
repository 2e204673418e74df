package dev.bindex.internal.store;

import dev.bindex.internal.design.GroupFacts;
import dev.bindex.internal.design.StrataFacts;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Groups;
import dev.bindex.model.Stratification;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;

/** The encoded trial as a NumPy matrix of patients by columns: the one file of a fit that holds patient rows. */
public final class TrialFile {
    private static final String OUTCOME = "outcome";
    private static final String RANK = "rank";
    private static final String TREATED = "treated";
    private static final String ARM = "arm";
    private static final String STATUS = "status";
    private static final String COMPETING = "competing";
    private static final String ENTRY = "entry";
    private static final String EXPOSURE = "exposure";
    private static final String PROPENSITY = "propensity";
    private static final int BLOCK_VALUES = 8192;

    private TrialFile() {}

    public static TrialFacts facts(Trial trial, int dropped, Map<String, Integer> droppedByColumn, List<String> notes) {
        List<String> columns = List.copyOf(columns(trial).keySet());
        return new TrialFacts(trial.size(), fingerprint(trial), columns, dropped, droppedByColumn, notes);
    }

    /** Whether this is the trial that the manifest was made from. */
    public static boolean describes(Manifest manifest, Trial trial) {
        return manifest.layout().indexNames().equals(trial.indexNames())
                && manifest.layout().mainNames().equals(trial.mainNames())
                && gapsOf(manifest).equals(trial.gaps())
                && manifest.scaling()
                        .effectBy()
                        .map(GroupFacts::name)
                        .equals(trial.effectBy().map(Groups::name))
                && Optional.ofNullable(manifest.scaling().strata())
                        .map(StrataFacts::names)
                        .equals(trial.strata().map(Stratification::names))
                && manifest.trial().columns().equals(List.copyOf(columns(trial).keySet()))
                && manifest.trial().fingerprint().equals(fingerprint(trial));
    }

    private static List<Trial.Gap> gapsOf(Manifest manifest) {
        return manifest.scaling().gaps().stream()
                .map(gap -> new Trial.Gap(gap.name(), gap.covariates()))
                .toList();
    }

    /** The SHA-256 of the file that would hold this trial. It does not depend on how the data were saved. */
    private static String fingerprint(Trial trial) {
        MessageDigest digest = sha256();
        try {
            write(trial, new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    /** The SHA-256 of any file, in hexadecimal. */
    public static String sha256(Path file) {
        MessageDigest digest = sha256();
        try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw Faults.cannotRead(file, e);
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    static void write(Trial trial, OutputStream out) throws IOException {
        Map<String, DoubleBuffer> columns = columns(trial);
        out.write(Npy.header(trial.size(), columns.size(), true));
        byte[] block = new byte[BLOCK_VALUES * Double.BYTES];
        for (DoubleBuffer column : columns.values()) {
            for (int from = 0; from < trial.size(); from += BLOCK_VALUES) {
                int count = Math.min(BLOCK_VALUES, trial.size() - from);
                Npy.littleEndian(block).asDoubleBuffer().put(column.slice(from, count));
                out.write(block, 0, count * Double.BYTES);
            }
        }
    }

    /** Nothing if the file was deleted, or is another user's. */
    static Optional<Trial> read(FolderFiles files, Manifest manifest, List<List<String>> groupLabels) {
        Path path = files.patients();
        if (!Files.isReadable(path)) {
            return Optional.empty();
        }
        if (!sha256(path).equals(manifest.trial().fingerprint())) {
            throw new BadInputException(path + " is cut off, corrupted or another fit's: its checksum does not match."
                    + " Restore it from a copy, or delete it: the draws and predictions do not need it.");
        }
        Map<String, double[]> columns = new HashMap<>();
        try (InputStream in = Files.newInputStream(path)) {
            in.skipNBytes(Npy.HEADER_BYTES);
            byte[] bytes = new byte[manifest.trial().rows() * Double.BYTES];
            for (String name : manifest.trial().columns()) {
                in.readNBytes(bytes, 0, bytes.length);
                double[] values = new double[manifest.trial().rows()];
                Npy.littleEndian(bytes).asDoubleBuffer().get(values);
                columns.put(name, values);
            }
        } catch (IOException e) {
            throw Faults.cannotRead(path, e);
        }
        Trial.Builder trial = collect(columns, manifest);
        addGroups(trial, columns, manifest, groupLabels);
        manifest.scaling().effectBy().ifPresent(groups -> trial.effectBy(groups.name()));
        LinesFile.read(files.lines(), manifest).ifPresent(trial::source);
        return Optional.of(trial.build());
    }

    /** Lets go of each column once the builder has copied it, so that a large trial is not held twice. */
    private static Trial.Builder collect(Map<String, double[]> columns, Manifest manifest) {
        Trial.Builder trial = Trial.builder()
                .outcome(Objects.requireNonNull(columns.remove(columns.containsKey(RANK) ? RANK : OUTCOME)))
                .noMainEffects();

        double[] arm = Objects.requireNonNull(columns.remove(columns.containsKey(ARM) ? ARM : TREATED));
        trial.arms(
                Arrays.stream(arm).mapToInt(position -> (int) position).toArray(),
                manifest.encoding().arms().toArray(String[]::new));
        Optional.ofNullable(columns.remove(STATUS)).ifPresent(trial::status);
        Optional.ofNullable(columns.remove(COMPETING)).ifPresent(trial::competing);
        Optional.ofNullable(columns.remove(ENTRY)).ifPresent(trial::entry);
        Optional.ofNullable(manifest.scaling().strata())
                .ifPresent(strata -> trial.strataAmongMainEffects(strata.name(), strata.names()));
        if (manifest.trial().columns().contains(RANK)) {
            trial.levels(manifest.settings().model().outcomeShape().levels().toArray(String[]::new));
        }
        Optional.ofNullable(columns.remove(EXPOSURE)).ifPresent(trial::exposure);
        Optional.ofNullable(columns.remove(PROPENSITY)).ifPresent(trial::propensity);
        for (Trial.Gap gap : gapsOf(manifest)) {
            trial.gap(gap.name(), Objects.requireNonNull(columns.get(covariate(gap.name()))), gap.covariates());
        }
        List<String> main = manifest.layout().mainNames();
        for (String name : manifest.layout().indexNames()) {
            double[] values = main.contains(name) ? columns.get(covariate(name)) : columns.remove(covariate(name));
            trial.index(name, Objects.requireNonNull(values));
        }
        main.forEach(name -> trial.main(name, Objects.requireNonNull(columns.remove(covariate(name)))));
        return trial;
    }

    /** Without their labels, the groups get names that no new patient's can be taken for. */
    private static void addGroups(
            Trial.Builder trial, Map<String, double[]> columns, Manifest manifest, List<List<String>> labels) {
        List<GroupFacts> groupings = manifest.scaling().groups();
        for (int k = 0; k < groupings.size(); k++) {
            String name = groupings.get(k).name();
            IntFunction<String> label =
                    labels.isEmpty() ? group -> "(unnamed group " + group + ")" : labels.get(k)::get;
            trial.group(
                    name,
                    Arrays.stream(Objects.requireNonNull(columns.remove(group(name))))
                            .mapToObj(group -> label.apply((int) group))
                            .toArray(String[]::new));
        }
    }

    private static Map<String, DoubleBuffer> columns(Trial trial) {
        Map<String, DoubleBuffer> columns = new LinkedHashMap<>();
        columns.put(trial.levels().isEmpty() ? OUTCOME : RANK, trial.outcome());
        columns.put(trial.arms().size() == 2 ? TREATED : ARM, trial.arm());
        trial.status().ifPresent(values -> columns.put(STATUS, values));
        trial.competing().ifPresent(values -> columns.put(COMPETING, values));
        trial.entry().ifPresent(values -> columns.put(ENTRY, values));
        trial.exposure().ifPresent(values -> columns.put(EXPOSURE, values));
        trial.propensity().ifPresent(values -> columns.put(PROPENSITY, values));
        trial.indexNames().forEach(name -> columns.put(covariate(name), trial.covariate(name)));
        trial.mainNames().forEach(name -> columns.put(covariate(name), trial.covariate(name)));
        trial.gaps().forEach(gap -> columns.put(covariate(gap.name()), trial.covariate(gap.name())));
        for (Groups groups : trial.groups()) {
            double[] numbers = new double[trial.size()];
            Arrays.setAll(numbers, groups::of);
            columns.put(group(groups.name()), DoubleBuffer.wrap(numbers));
        }
        return columns;
    }

    private static String covariate(String name) {
        return "x[" + name + "]";
    }

    private static String group(String name) {
        return "group[" + name + "]";
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256.", e);
        }
    }
}

package dev.bindex.benchmarks.probe;

import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.model.Family;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A trial as plain numbers in a file, so that two builds fit the same one. Its main effects are its index's columns. A status, groups or the flexible model need release 0.2.0. */
public record PortableTrial(Family family, Trial trial, boolean flexible) {
    public PortableTrial(Family family, Trial trial) {
        this(family, trial, false);
    }

    /** Its model, on one thread. */
    Model model(long seed) {
        Model model = Bindex.model(family).seed(seed).threads(1);
        return flexible ? model.flexible(true) : model;
    }

    static PortableTrial read(Path file) throws IOException {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            Family family = Family.valueOf(in.readUTF());
            int rows = in.readInt();
            Trial.Builder trial = Trial.builder().outcome(read(in, rows)).treated(read(in, rows));
            for (int left = in.readInt(); left > 0; left--) {
                trial.index(in.readUTF(), read(in, rows));
            }
            if (in.readBoolean()) {
                trial.status(read(in, rows));
            }
            for (int left = in.readInt(); left > 0; left--) {
                trial.group(
                        in.readUTF(),
                        Arrays.stream(read(in, rows)).mapToObj(String::valueOf).toArray(String[]::new));
            }
            return new PortableTrial(family, trial.build(), in.readBoolean());
        }
    }

    public void write(Path file) throws IOException {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            out.writeUTF(family.name());
            out.writeInt(trial.size());
            write(out, trial.outcome());
            write(out, trial.treated());
            out.writeInt(trial.indexNames().size());
            for (String name : trial.indexNames()) {
                out.writeUTF(name);
                write(out, trial.covariate(name));
            }
            out.writeBoolean(trial.status().isPresent());
            if (trial.status().isPresent()) {
                write(out, trial.status().get());
            }
            out.writeInt(trial.groups().size());
            for (Groups groups : trial.groups()) {
                out.writeUTF(groups.name());
                write(
                        out,
                        DoubleBuffer.wrap(IntStream.range(0, trial.size())
                                .mapToDouble(groups::of)
                                .toArray()));
            }
            out.writeBoolean(flexible);
        }
    }

    private static double[] read(DataInputStream in, int rows) throws IOException {
        double[] column = new double[rows];
        for (int i = 0; i < rows; i++) {
            column[i] = in.readDouble();
        }
        return column;
    }

    private static void write(DataOutputStream out, DoubleBuffer column) throws IOException {
        while (column.hasRemaining()) {
            out.writeDouble(column.get());
        }
    }
}

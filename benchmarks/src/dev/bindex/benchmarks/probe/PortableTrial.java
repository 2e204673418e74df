package dev.bindex.benchmarks.probe;

import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/** A trial as plain numbers in a file, so that two builds fit the same one. Its main effects are its index's columns. */
public record PortableTrial(Family family, Trial trial) {
    static PortableTrial read(Path file) throws IOException {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            Family family = Family.valueOf(in.readUTF());
            int rows = in.readInt();
            Trial.Builder trial = Trial.builder().outcome(read(in, rows)).treated(read(in, rows));
            for (int left = in.readInt(); left > 0; left--) {
                trial.index(in.readUTF(), read(in, rows));
            }
            return new PortableTrial(family, trial.build());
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

package dev.bindex.benchmarks;

import java.util.Random;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** What this processor can do at most, from Java: the limits that the kernels are judged against. */
public class LimitBenchmark extends Timed {
    private static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    private static final int WIDTH = DOUBLES.length();

    /** A multiple of 256 bytes: within the first-level cache, within the second, and past every cache. */
    @State(Scope.Thread)
    public static class Memory {
        @Param({"16384", "163840", "268435456"})
        public int bytes;

        double[] values;

        @Setup
        public void fill() {
            values = new Random(1).doubles(bytes / Double.BYTES).toArray();
        }
    }

    private final double[] out = new double[WIDTH];
    private final double[] starts = new Random(1).doubles(8L * WIDTH).toArray();

    /** 8,192 vector multiply-adds, in eight independent chains. */
    @Benchmark
    public void multiplyAdd() {
        DoubleVector half = DoubleVector.broadcast(DOUBLES, 0.5);
        DoubleVector a = DoubleVector.fromArray(DOUBLES, starts, 0);
        DoubleVector b = DoubleVector.fromArray(DOUBLES, starts, WIDTH);
        DoubleVector c = DoubleVector.fromArray(DOUBLES, starts, 2 * WIDTH);
        DoubleVector d = DoubleVector.fromArray(DOUBLES, starts, 3 * WIDTH);
        DoubleVector e = DoubleVector.fromArray(DOUBLES, starts, 4 * WIDTH);
        DoubleVector f = DoubleVector.fromArray(DOUBLES, starts, 5 * WIDTH);
        DoubleVector g = DoubleVector.fromArray(DOUBLES, starts, 6 * WIDTH);
        DoubleVector h = DoubleVector.fromArray(DOUBLES, starts, 7 * WIDTH);
        for (int i = 0; i < 1024; i++) {
            a = half.fma(half, a);
            b = half.fma(half, b);
            c = half.fma(half, c);
            d = half.fma(half, d);
            e = half.fma(half, e);
            f = half.fma(half, f);
            g = half.fma(half, g);
            h = half.fma(half, h);
        }
        a.add(b).add(c).add(d).add(e).add(f).add(g).add(h).intoArray(out, 0);
    }

    /** Reads an array once. */
    @Benchmark
    public void read(Memory memory) {
        double[] values = memory.values;
        DoubleVector a = DoubleVector.zero(DOUBLES);
        DoubleVector b = a;
        DoubleVector c = a;
        DoubleVector d = a;
        for (int i = 0; i < values.length; i += 4 * WIDTH) {
            a = a.add(DoubleVector.fromArray(DOUBLES, values, i));
            b = b.add(DoubleVector.fromArray(DOUBLES, values, i + WIDTH));
            c = c.add(DoubleVector.fromArray(DOUBLES, values, i + 2 * WIDTH));
            d = d.add(DoubleVector.fromArray(DOUBLES, values, i + 3 * WIDTH));
        }
        a.add(b).add(c).add(d).intoArray(out, 0);
    }
}

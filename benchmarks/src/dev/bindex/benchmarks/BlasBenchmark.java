package dev.bindex.benchmarks;

import dev.bindex.internal.kernel.Blas;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import java.util.Random;
import org.netlib.util.intW;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** X'WX over one chunk of rows, and its Cholesky factor, by each back end. It sets the crossovers in {@link Blas}. */
public class BlasBenchmark extends Timed {
    private static final int ROWS = RowMatrix.CHUNK;

    @Param({"10", "20", "50", "100", "200", "500"})
    public int q;

    /** The hand-written kernels, netlib on the installed BLAS, and netlib's own Java. */
    @Param({"vector", "scalar", "native", "java"})
    public String backEnd;

    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private final intW status = new intW(0);
    private Blas blas;
    private Kernels kernels;
    private double[] x;
    private double[] weight;
    private double[] gram;
    private double[] panel;
    private Cholesky cholesky;

    @Setup
    public void prepare() {
        switch (backEnd) {
            case "native" -> blas = Blas.best();
            case "java" -> blas = Blas.java();
            default -> kernels = Workload.kernels(backEnd);
        }
        if (backEnd.equals("native") && !blas.isNative()) {
            throw new IllegalStateException("No native BLAS is installed; see native-config/README.md.");
        }
        Random random = new Random(1);
        x = RowMatrix.of(ROWS, q, (row, column) -> random.nextGaussian()).chunk(0);
        weight = random.doubles(ROWS).toArray();
        gram = new double[q * q];
        panel = new double[Blas.panelSize(q)];
        cholesky = new Cholesky(q, false);
        gram();
    }

    @Benchmark
    public void gram() {
        if (blas == null) {
            kernels.addWeightedGram(x, q, weight, ROWS, gram, q, lanes);
        } else {
            blas.addWeightedGram(x, q, weight, ROWS, gram, q, panel);
        }
    }

    @Benchmark
    public boolean cholesky() {
        System.arraycopy(gram, 0, cholesky.matrix(), 0, gram.length);
        return blas == null ? cholesky.factor() : blas.factor(cholesky.matrix(), q, status);
    }
}

package dev.bindex.internal.kernel;

import java.util.Arrays;

/** Runs the sampler's kernels on made-up rows, so that the JIT can compile them while a command still reads its data. */
public final class KernelRehearsal {
    /** Enough for the masked spline pass, and ragged, so that the JIT sees the tails too. */
    private static final int ROWS = 275;

    private static final int COLUMNS = 4;
    private static final int INTERVALS = 3;
    /** With the launcher's thresholds, this many calls reach the optimising compiler. */
    private static final int CALLS = 30;

    private KernelRehearsal() {}

    public static void run(LikelihoodKernel likelihood) {
        if (KernelChoice.current().vectorBits() == 0) {
            return;
        }
        Kernels kernels = Kernels.best();
        RowMatrix matrix = RowMatrix.of(ROWS, COLUMNS, (row, column) -> (row + column) % 7 - 3);
        double[] x = matrix.chunk(0);
        float[] floats = matrix.toFloats()[0];
        int size = RowMatrix.padded(ROWS);
        double[] in = new double[size];
        Arrays.setAll(in, i -> i % 5 - 1);
        double[] out = new double[size];
        double[] weight = new double[size];
        double[] lanes = new double[Kernels.LANE_SCRATCH];
        long[] packed = new long[size];
        repeat(() -> kernels.project(x, COLUMNS, in, 0, ROWS, out));
        repeat(() -> kernels.spline(in, ROWS, in, INTERVALS, out));
        repeat(() -> kernels.multiplyAdd(in, in, in, ROWS, out));
        repeat(() -> likelihood.logLikelihood(in, in, ROWS, out, weight, lanes));
        repeat(() -> kernels.transposeTimes(x, COLUMNS, in, ROWS, out, lanes));
        repeat(() -> kernels.addWeightedGram(x, COLUMNS, weight, ROWS, out, COLUMNS, lanes));
        repeat(() -> kernels.workingResponse(in, in, in, in, ROWS, weight, out));
        repeat(() -> kernels.splineMoments(in, in, in, ROWS, INTERVALS, out, lanes));
        repeat(() -> kernels.pack(packed, in, 1, ROWS, packed));
        repeat(() -> kernels.projectToCells(floats, COLUMNS, floats, 0, 1, ROWS, new int[size]));
        repeat(() -> kernels.dot(in, in, ROWS, lanes));
    }

    private static void repeat(Runnable kernel) {
        for (int call = 0; call < CALLS; call++) {
            kernel.run();
        }
    }
}

package dev.bindex.benchmarks;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.kernel.CellGrid;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.Projection;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.model.Family;
import java.util.Arrays;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Each pass over one chunk of rows with 10 columns and 8 knot intervals. Scores are ns a row. */
@OperationsPerInvocation(KernelBenchmark.ROWS)
public class KernelBenchmark extends Timed {
    static final int ROWS = RowMatrix.CHUNK;
    private static final int COLUMNS = 10;
    private static final int INTERVALS = 8;
    private static final int CELLS_PER_INTERVAL = 8;

    @Param({"vector", "scalar"})
    public String kernels;

    private final Random random = new Random(1);
    private final RowMatrix x = RowMatrix.of(ROWS, COLUMNS, (row, column) -> random.nextGaussian());
    private final double[] beta = new double[COLUMNS];
    private final Projection coarseBeta = new Projection(COLUMNS);
    private final double[] eta = random.doubles(ROWS, -2, 2).toArray();
    private final double[] y = random.ints(ROWS, 0, 2).asDoubleStream().toArray();
    private final double[] weight = random.doubles(ROWS).toArray();
    private final double[] position = new double[ROWS];
    private final double[] out = new double[ROWS];
    private final double[] otherOut = new double[ROWS];
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private final float[] cells = new float[ROWS];
    private final long[] packed = new long[ROWS];
    private final CellGrid grid = new CellGrid(INTERVALS, CELLS_PER_INTERVAL);
    private final SplineBasis basis = new SplineBasis(INTERVALS + 3);
    private final double[] pieces = basis.newPieces();
    private Kernels chosen;

    @Setup
    public void prepare() {
        chosen = Workload.kernels(kernels);
        Arrays.fill(beta, basis.positionScale() / Math.sqrt(COLUMNS));
        coarseBeta.set(CELLS_PER_INTERVAL * x.coarse().unit(0), beta, COLUMNS);
        chosen.project(x.chunk(0), COLUMNS, beta, basis.positionShift(), ROWS, position);
        basis.toPieces(eta, 0, pieces);
        projectToCells();
    }

    @Benchmark
    public void project() {
        chosen.project(x.chunk(0), COLUMNS, beta, 0, ROWS, out);
    }

    @Benchmark
    public void transposeTimes() {
        chosen.transposeTimes(x.chunk(0), COLUMNS, eta, ROWS, out, lanes);
    }

    @Benchmark
    public void weightedGram() {
        chosen.addWeightedGram(x.chunk(0), COLUMNS, weight, ROWS, out, COLUMNS, lanes);
    }

    @Benchmark
    public void spline() {
        chosen.spline(position, ROWS, pieces, INTERVALS, out);
    }

    @Benchmark
    public void splineMoments() {
        chosen.splineMoments(position, weight, eta, ROWS, INTERVALS, out, lanes);
    }

    @Benchmark
    public void projectToCells() {
        chosen.grid().findCells(x.coarse().chunk(0), coarseBeta, grid.lastCell() / 2f, grid, ROWS, cells);
    }

    /** A scatter, and so the same code on both kernel sets. */
    @Benchmark
    public void addToCells() {
        grid.add(cells, packed, ROWS);
    }

    @Benchmark
    public void pack() {
        chosen.grid().pack(eta, 1000, ROWS, packed);
    }

    /** Each family's pass. */
    @State(Scope.Thread)
    public static class Pass {
        @Param
        public Family family;

        private LikelihoodKernel kernel;

        @Setup
        public void choose(KernelBenchmark benchmark) {
            kernel = Families.of(family).kernel(benchmark.chosen);
        }
    }

    @Benchmark
    public double likelihood(Pass pass) {
        return pass.kernel.logLikelihood(y, eta, ROWS, out, otherOut, lanes);
    }

    @Benchmark
    public void log1p() {
        chosen.log1p(weight, ROWS, 0.5, out);
    }

    @Benchmark
    public double sumLog1p() {
        return chosen.sumLog1p(weight, 0, ROWS, 0.5, lanes);
    }
}

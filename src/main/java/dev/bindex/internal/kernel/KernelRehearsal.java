package dev.bindex.internal.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Has the sampler's vector kernels compiled before any chain needs them. Until then they box every vector, and chains
 * that ran on them would starve the compiler and fill its queue with the Vector API's fall-back code. The rows are made
 * up, so no result depends on this.
 */
public final class KernelRehearsal {
    /** Enough for the masked spline pass. */
    private static final int LEAST_ROWS = 256;

    /** Fewer vectors in a call leave the Vector API's profiles too young for C2, which then boxes for good. */
    private static final int VECTORS = 64;

    /** Rows past a whole number of vectors, so that the JIT sees the tails too. */
    private static final int TAIL = 19;

    /** A vector holds twice as many floats, and the passes over them take whole blocks. */
    private static final int FLOAT_ROWS = 3;

    private static final int COLUMNS = 6;
    private static final int INTERVALS = 8;

    /** The sets of passes that have had their turn. */
    private static final Set<Object> REHEARSED = new HashSet<>();

    private final Kernels kernels = Kernels.best();
    private final int size =
            Math.max(LEAST_ROWS, VECTORS * KernelChoice.current().vectorBits() / Double.SIZE) + TAIL;
    private final double[] in = new double[RowMatrix.padded(size)];
    private final double[] out = new double[in.length];
    private final double[] weight = new double[in.length];
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private final float[] floats = new float[RowMatrix.CHUNK];
    private final float[] floatsOut = new float[floats.length];
    private final double[] wide = new double[floats.length];
    private final int[][] coarse = new int[COLUMNS][floats.length];
    private final Projection coefficients = new Projection(COLUMNS);

    private KernelRehearsal() {
        // Positions in and on both sides of the spline's range.
        Arrays.setAll(in, i -> i % (INTERVALS + 3) - 1);
        coefficients.set(1, ScalarKernels.ONES, COLUMNS);
    }

    /** Returns at once after the first call for a family. An interrupt cuts it short, and the flag stays set. */
    public static void run(LikelihoodKernel likelihood) {
        once(List.of("double", likelihood.getClass()), rehearsal -> rehearsal.passes(likelihood));
    }

    /** The same for the passes in single precision, with one family's. */
    public static void runForSinglePrecision(SingleKernel kernel) {
        once(List.of("single", kernel.getClass()), rehearsal -> rehearsal.singlePasses(kernel));
    }

    /** The same for the kernels that only gradient moves use. */
    public static void runForWideModels() {
        once("wide", KernelRehearsal::widePasses);
    }

    /** The same for the sums that only the updates of cut points and of a shape use. */
    public static void runForOwnParameters() {
        once("own", KernelRehearsal::ownPasses);
    }

    /** The same for the kernels of additive terms. */
    public static void runForBrokenLines() {
        once("broken lines", KernelRehearsal::brokenLinePasses);
    }

    private static synchronized void once(Object name, Function<KernelRehearsal, List<Consumer<int[]>>> passes) {
        if (KernelChoice.current().vectorBits() > 0 && REHEARSED.add(name)) {
            KernelRehearsal rehearsal = new KernelRehearsal();
            CompilerPrompt.compile(passes.apply(rehearsal), rehearsal.size);
        }
    }

    private List<Consumer<int[]>> brokenLinePasses() {
        return List.of(
                calls -> {
                    for (int rows : calls) {
                        kernels.addBrokenLine(in, rows, weight, 0, INTERVALS + 1, out);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        kernels.knotSums(in, weight, rows, INTERVALS + 1, out, lanes);
                    }
                });
    }

    private List<Consumer<int[]>> ownPasses() {
        return List.of(calls -> {
            for (int rows : calls) {
                kernels.sumInverse1p(ScalarKernels.ONES, 0, rows, 0.5, lanes);
                kernels.sumLog1p(ScalarKernels.ONES, 0, rows, 0.5, lanes);
            }
        });
    }

    private List<Consumer<int[]>> singlePasses(SingleKernel kernel) {
        SingleCurve curve = new SingleCurve(new SplineBasis(INTERVALS + 3));
        Strip strip = new Strip();
        Arrays.fill(strip.first, 1);
        float[][] columns = new float[COLUMNS][floats.length];
        float[] sums = new float[Kernels.LANE_SCRATCH];
        return List.of(
                calls -> {
                    for (int rows : calls) {
                        VectorColumns.project(columns, coefficients, 0, floats, 0, inBlocks(rows), floatsOut);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        VectorColumns.addProducts(columns, 0, floats, inBlocks(rows), sums, 0);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        curve.evaluate(floats, 0, inBlocks(rows), floatsOut);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        VectorSingles.multiplyAdd(floats, floats, floats, inBlocks(rows), floatsOut);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        strip.cover(Math.min(Strip.ROWS - TAIL, inBlocks(rows)));
                        kernel.logLikelihood(floats, strip);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        VectorPrecision.sum(floats, inBlocks(rows), lanes);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        VectorPrecision.widen(floats, inBlocks(rows), wide, 0);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        VectorPrecision.addProducts(floats, floats, inBlocks(rows), wide, 0);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        VectorPrecision.narrow(wide, 0, inBlocks(rows), floatsOut);
                    }
                });
    }

    private List<Consumer<int[]>> widePasses() {
        CellSlopes slopes = new CellSlopes(new SplineBasis(4), floats.length);
        return List.of(
                calls -> {
                    for (int rows : calls) {
                        VectorCoarse.products(coarse, 0, floats, inBlocks(rows), floatsOut);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        VectorPrecision.narrow(wide, 0, inBlocks(rows), floatsOut);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        kernels.grid().tabulate(in, 0, 1, 1, inBlocks(rows), slopes);
                    }
                },
                calls -> {
                    for (int rows : calls) {
                        kernels.grid().scores(coarse[0], 1, 1, floats, floats, inBlocks(rows), floatsOut);
                    }
                });
    }

    private static int inBlocks(int rows) {
        return FLOAT_ROWS * rows & -RowMatrix.BLOCK;
    }

    /** Each has a loop of its own, or the JIT would count these lambdas as hot and compile the kernels into them too. */
    private List<Consumer<int[]>> passes(LikelihoodKernel likelihood) {
        RowMatrix matrix = RowMatrix.of(size, COLUMNS, (row, column) -> (row + column) % 7 - 3);
        double[] x = matrix.chunk(0);
        long[] packed = new long[in.length];
        CellGrid grid = new CellGrid(1, LEAST_ROWS);
        List<Consumer<int[]>> passes = new ArrayList<>();
        passes.add(calls -> {
            for (int rows : calls) {
                kernels.project(x, COLUMNS, in, 0, rows, out);
            }
        });
        passes.add(calls -> {
            for (int rows : calls) {
                kernels.spline(in, rows, in, INTERVALS, out);
            }
        });
        passes.add(calls -> {
            for (int rows : calls) {
                kernels.multiplyAdd(in, in, in, rows, out);
            }
        });
        passes.add(calls -> {
            for (int rows : calls) {
                likelihood.logLikelihood(in, in, rows, out, weight, lanes);
            }
        });
        passes.add(calls -> {
            for (int rows : calls) {
                kernels.transposeTimes(x, COLUMNS, in, rows, out, lanes);
            }
        });
        passes.add(calls -> {
            for (int rows : calls) {
                kernels.addWeightedGram(x, 2, in, rows, out, COLUMNS, lanes);
            }
        });
        passes.add(calls -> {
            for (int rows : calls) {
                kernels.splineMoments(in, in, in, rows, INTERVALS, out, lanes);
            }
        });
        passes.add(calls -> {
            for (int rows : calls) {
                kernels.grid().pack(in, 1, rows, packed);
            }
        });
        passes.add(calls -> {
            for (int rows : calls) {
                VectorCoarse.project(coarse, coefficients, 0, floats, inBlocks(rows), floatsOut);
                VectorCoarse.findCells(coarse, coefficients, 0, floats, 0, 1, inBlocks(rows), floatsOut);
            }
        });
        passes.add(calls -> {
            for (int rows : calls) {
                VectorGrid.weightMoments(grid, 0, rows == 0 ? 0 : grid.cellsPerInterval, 1, out);
                VectorGrid.responseMoments(grid, 0, rows == 0 ? 0 : grid.cellsPerInterval, 1, out);
            }
        });
        passes.add(calls -> {
            for (int rows : calls) {
                kernels.dot(in, in, rows, lanes);
            }
        });
        return passes;
    }
}

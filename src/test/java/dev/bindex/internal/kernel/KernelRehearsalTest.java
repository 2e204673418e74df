package dev.bindex.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import dev.bindex.internal.family.Families;
import dev.bindex.model.Family;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KernelRehearsalTest {
    /** A kernel that C2 compiled from too young a profile would box for as long as the JVM lived. */
    @Test
    void inAPlainJvmTheKernelsBoxBeforeItAndNotAfter() throws Exception {
        assumeTrue(KernelChoice.current().vectorBits() > 0, "this machine has no vector kernels");
        assertThat(Jvm.run(Allocation.class, Jvm.VECTORS)).matches("[1-9][0-9]+ bytes, then 0");
    }

    @Test
    void anInterruptEndsTheWaitForAPassThatAlwaysAllocates() {
        assumeTrue(JitSupport.compilesVectors(), "this JVM has nothing to wait for");
        List<int[]> rounds = new ArrayList<>();
        CompilerPrompt.compile(
                List.of(calls -> {
                    rounds.add(calls.clone());
                    if (rounds.size() == 3) {
                        Thread.currentThread().interrupt();
                    }
                }),
                7);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(rounds).hasSize(3).allMatch(calls -> calls[0] == 7);
    }

    static final class Allocation {
        private static final int ROWS = 603;
        private static final int COLUMNS = 7;

        public static void main(String[] args) {
            LikelihoodKernel likelihood = Families.of(Family.BINOMIAL).kernel(Kernels.best());
            long before = bytesOfOnePass(likelihood);
            KernelRehearsal.run(likelihood);
            KernelRehearsal.runForWideModels();
            KernelRehearsal.runForSinglePrecision(Families.of(Family.BINOMIAL).singleKernel());
            System.out.println(before + " bytes, then " + bytesOfOnePass(likelihood));
        }

        private static long bytesOfOnePass(LikelihoodKernel likelihood) {
            Kernels kernels = Kernels.best();
            Random random = new Random(1);
            RowMatrix x = RowMatrix.of(ROWS, COLUMNS, (row, column) -> random.nextGaussian());
            SingleMatrix singles = x.singles();
            int[][] coarse = x.coarse().chunk(0);
            Projection coefficients = new Projection(COLUMNS);
            coefficients.set(1e-9, random.doubles(COLUMNS).toArray(), COLUMNS);
            SingleCurve curve = new SingleCurve(new SplineBasis(11));
            CellGrid grid = new CellGrid(8, 16);
            SingleKernel single = Families.of(Family.BINOMIAL).singleKernel();
            Strip strip = new Strip();
            strip.cover(Strip.ROWS - 5);
            GridKernels onGrid = kernels.grid();
            double[] in = random.doubles(RowMatrix.padded(ROWS), -1, 9).toArray();
            double[] out = new double[in.length];
            double[] weight = new double[in.length];
            double[] lanes = new double[Kernels.LANE_SCRATCH];
            float[] sums = new float[in.length];
            float[] floatLanes = new float[Kernels.LANE_SCRATCH];
            float[] cells = new float[in.length];
            ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long start = thread.getCurrentThreadAllocatedBytes();
            kernels.project(x.chunk(0), COLUMNS, in, 0, ROWS, out);
            kernels.spline(in, ROWS, in, 8, out);
            likelihood.logLikelihood(in, in, ROWS, out, weight, lanes);
            kernels.splineMoments(in, in, in, ROWS, 8, out, lanes);
            onGrid.findCells(coarse, coefficients, 64, grid, cells.length, cells);
            onGrid.moments(grid, 1, 1, out);
            onGrid.transposeTimes(coarse, sums, sums.length, out, floatLanes);
            singles.times(0, coefficients, 0, strip.rows, strip.scratch);
            curve.evaluate(strip.scratch, 0, strip.rows, strip.eta);
            single.logLikelihood(Strip.ones(), strip);
            singles.addTransposeTimes(0, strip.score, strip.rows, sums);
            return thread.getCurrentThreadAllocatedBytes() - start;
        }

        private Allocation() {}
    }
}

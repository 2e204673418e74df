package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.term.ArmCoding;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What each of a term's curves is multiplied by in each row. A main effect has one curve, times 1. The treatment's effect has one
 * for each contrast of the arms, times the row's {@link ArmCoding code} less that code's mean under the row's chances. With two
 * arms that is A - pi.
 *
 * <p>The surrogate's passes know only one curve. So a row's multipliers are split into a factor, which goes into its weight, and
 * the code of its block. With one curve there is one block, whose code is 1. With several the factor is 1, and a block is the
 * rows with one arm and one allocation. Chains share it and never write to its arrays.
 */
public final class Multipliers {
    /** Each allocation costs a block for each arm, so more than this many are rounded. That only makes the surrogate rougher. */
    private static final int MOST_ALLOCATIONS = 8;

    private static final int FINEST_ROUNDING = 1 << 20;

    private final double[][][] ofCurve;
    private final double[][] factor;
    private final @Nullable Partition blocks;

    private Multipliers(double[][][] ofCurve, double[][] factor, @Nullable Partition blocks) {
        this.ofCurve = ofCurve;
        this.factor = factor;
        this.blocks = blocks;
    }

    static Multipliers ofMainEffect(RowMatrix shape) {
        double[][] ones = shape.vectorOf(row -> 1);
        return new Multipliers(new double[][][] {ones}, ones, null);
    }

    static Multipliers ofArms(Trial trial, ArmChances chances, RowMatrix shape) {
        DoubleBuffer arm = trial.arm();
        int arms = trial.arms().size();
        double[][][] contrasts = new double[arms - 1][][];
        Arrays.setAll(contrasts, contrast -> {
            double[] code = IntStream.range(0, arms)
                    .mapToDouble(each -> ArmCoding.weight(each, contrast))
                    .toArray();
            return shape.vectorOf(row -> {
                double centred = code[(int) arm.get(row)];
                for (int each = 1; each < arms; each++) {
                    centred -= chances.of(row, each) * code[each];
                }
                return centred;
            });
        });
        if (contrasts.length == 1) {
            return new Multipliers(contrasts, contrasts[0], null);
        }
        Partition byArm = Partition.of(
                IntStream.range(0, shape.rows()).mapToDouble(arm::get).toArray());
        return new Multipliers(
                contrasts, shape.vectorOf(row -> 1), byArm.and(allocations(chances, shape.rows(), arms)));
    }

    private static Partition allocations(ArmChances chances, int rows, int arms) {
        for (int steps = FINEST_ROUNDING; ; steps /= 2) {
            long[] keys = new long[rows];
            for (int row = 0; row < rows; row++) {
                for (int arm = 0; arm < arms; arm++) {
                    keys[row] = Partition.scramble(keys[row] + Math.round(steps * chances.of(row, arm)));
                }
            }
            Partition parts = Partition.of(keys);
            if (parts.count() <= MOST_ALLOCATIONS) {
                return parts;
            }
        }
    }

    public int curves() {
        return ofCurve.length;
    }

    /** One curve's multiplier, chunk by chunk. */
    public double[][] of(int curve) {
        return ofCurve[curve];
    }

    public double of(int curve, int row) {
        return ofCurve[curve][row / RowMatrix.CHUNK][row % RowMatrix.CHUNK];
    }

    /** The part that all the curves share. */
    double[][] factor() {
        return factor;
    }

    /** These rows sorted into the blocks, each of which has the mean of its patients' multipliers as its code. */
    DistinctRows inBlocks(DistinctRows rows) {
        if (blocks == null) {
            return rows;
        }
        double[][] codes = new double[blocks.count()][curves()];
        for (int row = 0; row < blocks.rows(); row++) {
            for (int curve = 0; curve < curves(); curve++) {
                codes[blocks.partOf(row)][curve] += of(curve, row) / blocks.size(blocks.partOf(row));
            }
        }
        return rows.inBlocks(blocks, codes);
    }
}

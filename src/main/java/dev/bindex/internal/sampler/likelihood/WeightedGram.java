package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.MainMatrix;
import dev.bindex.internal.kernel.Blas;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** X'WX or V'WV over the whole trial, by the kernels or by BLAS, whichever is faster at that width. */
public final class WeightedGram {
    /** Chunks are dealt to a fixed number of partial sums, since one matrix for each chunk would be too many. */
    private static final int STRIPES = 8;

    private final Kernels kernels;
    private final ChunkTeam team;
    private final RowMatrix dense;
    private final @Nullable MainMatrix main;
    private final int size;
    private final boolean byBlas;
    private final double[][] stripeGram;
    private final double[][] stripePanel;
    private final double[][] stripeSums;
    private final double[] gram;
    private final ChunkTeam.Task task = this::addStripe;
    private double[][] weight = new double[0][];

    private WeightedGram(ChainContext context, RowMatrix dense, @Nullable MainMatrix main) {
        this.kernels = context.kernels();
        this.team = context.team();
        this.dense = dense;
        this.main = main;
        size = main == null ? dense.columns() : main.size();
        byBlas = Blas.winsGram(kernels, dense.columns());
        int stripes = Math.min(STRIPES, dense.chunks());
        stripeGram = new double[stripes][size * size];
        stripeSums = new double[stripes][size];
        stripePanel = new double[stripes][byBlas ? Blas.panelSize(dense.columns()) : 0];
        gram = main == null ? stripeGram[0] : new double[size * size];
    }

    public static WeightedGram ofIndex(ChainContext context) {
        return new WeightedGram(context, context.design().index(), null);
    }

    public static WeightedGram ofMain(ChainContext context) {
        return new WeightedGram(
                context, context.design().main().dense(), context.design().main());
    }

    /** The lower triangle, in an array that the next call overwrites. */
    public double[] compute(double[][] rowWeight) {
        weight = rowWeight;
        team.run(task, stripeGram.length);
        for (int stripe = 1; stripe < stripeGram.length; stripe++) {
            SmallVectors.addScaled(1, stripeGram[stripe], stripeGram[0]);
        }
        if (main != null) {
            main.gramFromStored(stripeGram[0], gram);
        }
        return gram;
    }

    private void addStripe(int stripe, Workspace work) {
        double[] sum = stripeGram[stripe];
        Arrays.fill(sum, 0);
        for (int chunk = stripe; chunk < dense.chunks(); chunk += stripeGram.length) {
            int rows = dense.rowsIn(chunk);
            if (byBlas) {
                Blas.best()
                        .addWeightedGram(
                                dense.chunk(chunk),
                                dense.columns(),
                                weight[chunk],
                                rows,
                                sum,
                                size,
                                stripePanel[stripe]);
            } else {
                kernels.addWeightedGram(
                        dense.chunk(chunk), dense.columns(), weight[chunk], rows, sum, size, work.lanes);
            }
            if (main != null) {
                main.addSparseGram(chunk, weight[chunk], sum, work.rows);
                main.transposeTimes(kernels, chunk, weight[chunk], stripeSums[stripe], work.lanes);
                for (int j = 0; j < size; j++) {
                    sum[(size - 1) * size + j] += stripeSums[stripe][j];
                }
            }
        }
    }
}

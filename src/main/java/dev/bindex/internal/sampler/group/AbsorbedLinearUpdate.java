package dev.bindex.internal.sampler.group;

import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.design.MainMatrix;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.linear.LinearUpdate;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The update of m while one grouping's intercepts absorb it. Its mass is the information within the groups, plus the
 * part of that between them which the intercepts' current sd leaves.
 */
final class AbsorbedLinearUpdate implements Move {
    /** The mass follows the sd in steps of a tenth, so that it is not factored afresh in each scan. */
    private static final double STEPS_PER_LOG = 10;

    private final ChainContext context;
    private final Absorption absorption;
    private final LinearUpdate update;
    private final double[] gram;
    private final double[] within;
    private final double[] between;
    private final double frozenWeightLeft;
    private double betweenShare = Double.NaN;

    /** Takes the surrogate's information on m given the intercepts, as a lower triangle. */
    AbsorbedLinearUpdate(
            ChainContext context,
            Absorption absorption,
            Surrogate surrogate,
            double[] information,
            Ledger ledger,
            String name) {
        this.context = context;
        this.absorption = absorption;
        gram = new double[information.length];
        update = new LinearUpdate(context, gram, ledger, name);
        double lambda = absorption.lambda(surrogate);
        double[] total = absorption.groupWeight();
        within = information.clone();
        SmallVectors.addScaled(-1, gramOfSums(surrogate, g -> total[g] > 0 ? 1 / total[g] : 0), within);
        between = gramOfSums(surrogate, g -> total[g] > 0 ? lambda / (total[g] + lambda) / total[g] : 0);
        frozenWeightLeft = absorption.weightLeft(lambda);
    }

    /** The sum over the groups of factor * s s', where s = sum(w v). One column at a time, so that no s is stored. */
    private double[] gramOfSums(Surrogate surrogate, IntToDoubleFunction factor) {
        MainMatrix main = context.design().main();
        GroupDesign groups = absorption.groups();
        double[][] weight = surrogate.weight();
        int size = main.size();
        double[] result = new double[size * size];
        double[] column = new double[size];
        double[] stored = new double[size];
        double[] part = new double[size];
        double[] sums = new double[groups.count()];
        double[] rows = new double[RowMatrix.CHUNK];
        double[] lanes = new double[Kernels.LANE_SCRATCH];
        for (int j = 0; j < size; j++) {
            Arrays.fill(column, 0);
            column[j] = 1;
            main.toStored(column, stored);
            Arrays.fill(sums, 0);
            for (int chunk = 0; chunk < weight.length; chunk++) {
                main.times(context.kernels(), chunk, stored, rows);
                groups.addProducts(chunk, weight[chunk], rows, sums);
            }
            Arrays.setAll(sums, g -> sums[g] * factor.applyAsDouble(g));
            Arrays.fill(stored, 0);
            for (int chunk = 0; chunk < weight.length; chunk++) {
                Arrays.fill(rows, 0);
                groups.spreadWeighted(chunk, sums, weight[chunk], rows);
                main.transposeTimes(context.kernels(), chunk, rows, part, lanes);
                SmallVectors.addScaled(1, part, stored);
            }
            main.fromStored(stored, column);
            System.arraycopy(column, 0, result, j * size, j + 1);
        }
        return result;
    }

    @Override
    public void run(Parameters point) {
        double exact = absorption.weightLeft(absorption.lambda(point)) / frozenWeightLeft;
        double share = Math.exp(Math.rint(STEPS_PER_LOG * Math.log(exact)) / STEPS_PER_LOG);
        if (share != betweenShare) {
            betweenShare = share;
            SmallVectors.copy(within, gram);
            SmallVectors.addScaled(share, between, gram);
            update.useGram(gram);
        }
        update.run(point);
    }
}

package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SplineBasis;
import java.util.Arrays;

/**
 * Takes from a curve's statistics what one grouping's intercepts absorb. With s the sum over a group of each row's weight,
 * multiplier and splines, and Z that of its weighted responses, D'WD loses s s' / (W + lambda) and D'Wz loses
 * s Z / (W + lambda). The cost is linear in the rows and the groups.
 */
public final class AbsorbedPass {
    private final Absorption absorption;
    private final IndexDesign term;
    private final MomentPass whole;
    private final SplineBasis basis;
    private final ContrastEvaluator evaluator;
    /** Each row's weight times its multiplier. */
    private final double[][] factor;

    private final double[] positions = new double[RowMatrix.CHUNK];
    private final double[] splineSums;
    private final double[] responseSums;

    /** {@code whole} must have its weights, on rows that are not merged. */
    public AbsorbedPass(ChainContext context, IndexDesign term, MomentPass whole, Absorption absorption) {
        this.absorption = absorption;
        this.term = term;
        this.whole = whole;
        basis = context.design().basis();
        evaluator = new ContrastEvaluator(context.kernels(), term.dimension(), basis.size());
        factor = term.covariates()
                .vectorOf(row -> whole.weight[row / RowMatrix.CHUNK][row % RowMatrix.CHUNK]
                        / term.multiplier()[row / RowMatrix.CHUNK][row % RowMatrix.CHUNK]);
        responseSums = new double[absorption.groups().count()];
        splineSums = new double[responseSums.length * basis.size()];
    }

    /** Takes the whole pass's new responses. */
    public void refresh() {
        Arrays.fill(responseSums, 0);
        for (int chunk = 0; chunk < factor.length; chunk++) {
            int[] group = absorption.groups().ofRows(chunk);
            for (int i = 0; i < group.length; i++) {
                responseSums[group[i]] += whole.response[chunk][i] / term.multiplier()[chunk][i];
            }
        }
    }

    /** Corrects the statistics that the whole pass gave at the index u = slope * x'beta + shift. */
    public void subtract(double[] beta, double slope, double shift, CurveStatistics statistics) {
        evaluator.setDirection(beta, 0, slope, shift);
        Arrays.fill(splineSums, 0);
        for (int chunk = 0; chunk < factor.length; chunk++) {
            evaluator.positions(term.covariates(), chunk, positions);
            addSplines(absorption.groups().ofRows(chunk), factor[chunk]);
        }
        double[] absorbed = statistics.startAbsorbed();
        for (int g = 0; g < responseSums.length; g++) {
            takeGroup(g, absorbed, statistics.b);
        }
    }

    private void addSplines(int[] group, double[] factors) {
        for (int i = 0; i < group.length; i++) {
            basis.addValues(positions[i], factors[i], splineSums, group[i] * basis.size());
        }
    }

    private void takeGroup(int group, double[] absorbed, double[] b) {
        int size = b.length;
        int at = group * size;
        // A group's rows often lie close together, under few splines.
        int from = 0;
        int to = size;
        while (from < to && splineSums[at + from] == 0) {
            from++;
        }
        while (from < to && splineSums[at + to - 1] == 0) {
            to--;
        }
        double response = absorption.response()[group];
        for (int i = from; i < to; i++) {
            double scaled = response * splineSums[at + i];
            b[i] -= scaled * responseSums[group];
            for (int j = from; j <= i; j++) {
                absorbed[i * size + j] += scaled * splineSums[at + j];
            }
        }
    }
}

package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.DistinctRows;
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
    private final DistinctRows rows;
    private final MomentPass whole;
    private final SplineBasis basis;
    private final ContrastEvaluator evaluator;

    // For each of the rows: its group, its multiplier over the group's, and its weight times both.
    private final int[][] group;
    private final double[][] multiplier;
    private final double[][] factor;

    private final double[] positions = new double[RowMatrix.CHUNK];

    /** By curve, and then group by group. */
    private final double[][] splineSums;

    /** One group's, with the curves interleaved. */
    private final double[] ofGroup;

    private final double[] responseSums;

    /** {@code whole} must have its weights, on the term's {@link IndexDesign#patientRows}. */
    public AbsorbedPass(
            ChainContext context, IndexDesign term, DistinctRows rows, MomentPass whole, Absorption absorption) {
        this.absorption = absorption;
        this.rows = rows;
        this.whole = whole;
        basis = context.design().basis();
        evaluator = new ContrastEvaluator(context.kernels(), term.dimension(), basis.size());
        group = new int[rows.matrix().chunks()][];
        Arrays.setAll(group, chunk -> new int[rows.matrix().rowsIn(chunk)]);
        multiplier = rows.matrix().newVector();
        factor = rows.matrix().newVector();
        for (int patient = 0; patient < term.covariates().rows(); patient++) {
            int chunk = rows.rowOf(patient) / RowMatrix.CHUNK;
            int i = rows.rowOf(patient) % RowMatrix.CHUNK;
            group[chunk][i] = absorption.groups().ofRows(patient / RowMatrix.CHUNK)[patient % RowMatrix.CHUNK];
            multiplier[chunk][i] = term.multiplier()[patient / RowMatrix.CHUNK][patient % RowMatrix.CHUNK]
                    / absorption.groups().multiplier(patient);
            factor[chunk][i] = whole.weight[chunk][i] / multiplier[chunk][i];
        }
        responseSums = new double[absorption.groups().count()];
        splineSums = new double[term.curves()][responseSums.length * basis.size()];
        ofGroup = new double[term.curves() * basis.size()];
    }

    /** Takes the whole pass's new responses. */
    public void refresh() {
        Arrays.fill(responseSums, 0);
        for (int chunk = 0; chunk < group.length; chunk++) {
            for (int i = 0; i < group[chunk].length; i++) {
                responseSums[group[chunk][i]] += whole.response[chunk][i] / multiplier[chunk][i];
            }
        }
    }

    /** Corrects the statistics that the whole pass gave at the index u = slope * x'beta + shift. */
    public void subtract(double[] beta, double slope, double shift, CurveStatistics statistics) {
        evaluator.setDirection(beta, 0, slope, shift);
        for (double[] sums : splineSums) {
            Arrays.fill(sums, 0);
        }
        for (int chunk = 0; chunk < group.length; chunk++) {
            evaluator.positions(rows.matrix(), chunk, positions);
            for (int curve = 0; curve < splineSums.length; curve++) {
                addSplines(group[chunk], factor[chunk], rows.code(rows.blockOf(chunk))[curve], splineSums[curve]);
            }
        }
        double[] absorbed = statistics.startAbsorbed();
        for (int g = 0; g < responseSums.length; g++) {
            if (splineSums.length == 1) {
                takeGroup(g, splineSums[0], g * basis.size(), absorbed, statistics.b);
            } else {
                interleave(g);
                takeGroup(g, ofGroup, 0, absorbed, statistics.b);
            }
        }
    }

    private void addSplines(int[] groups, double[] factors, double code, double[] sums) {
        for (int i = 0; i < groups.length; i++) {
            basis.addValues(positions[i], code * factors[i], sums, groups[i] * basis.size());
        }
    }

    private void interleave(int g) {
        for (int curve = 0; curve < splineSums.length; curve++) {
            for (int j = 0; j < basis.size(); j++) {
                ofGroup[j * splineSums.length + curve] = splineSums[curve][g * basis.size() + j];
            }
        }
    }

    private void takeGroup(int g, double[] sums, int at, double[] absorbed, double[] b) {
        int size = b.length;
        // A group's rows often lie close together, under few splines.
        int from = 0;
        int to = size;
        while (from < to && sums[at + from] == 0) {
            from++;
        }
        while (from < to && sums[at + to - 1] == 0) {
            to--;
        }
        double response = absorption.response()[g];
        for (int i = from; i < to; i++) {
            double scaled = response * sums[at + i];
            b[i] -= scaled * responseSums[g];
            for (int j = from; j <= i; j++) {
                absorbed[i * size + j] += scaled * sums[at + j];
            }
        }
    }
}

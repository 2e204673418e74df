package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.Arrays;

/**
 * A change of variables under which one grouping's intercepts give up what the other terms gain. With w the surrogate's
 * weights, W their sum in a group and lambda = phi / sd^2, it holds b + sum(w eta) / (W + lambda) fixed in each group, where
 * eta is the other terms' sum. That is a shear, so it has no Jacobian. For normal errors the other terms then move as if b
 * were integrated out, and for other families nearly so: a partial non-centring (Papaspiliopoulos, Roberts and Sköld 2007).
 */
public final class Absorption {
    final int grouping;
    /** The other terms' sum in each row, which the likelihood writes. */
    final double[][] terms;

    private final GroupDesign groups;
    private final double[] groupWeight;
    private final double[] response;
    private final double[] held;
    private final double[] sums;
    private double[][] weight = new double[0][];
    private double lambda;

    public Absorption(Design design, int grouping) {
        this.grouping = grouping;
        groups = design.groups().get(grouping);
        terms = design.index().newVector();
        groupWeight = new double[groups.count()];
        response = new double[groups.count()];
        held = new double[groups.count()];
        sums = new double[groups.count()];
    }

    /** Takes a new surrogate's weights. */
    public void use(Surrogate surrogate) {
        weight = surrogate.weight();
        groups.sumWeights(weight, groupWeight);
    }

    public GroupDesign groups() {
        return groups;
    }

    /** W, for each group. */
    public double[] groupWeight() {
        return groupWeight;
    }

    /** The prior's precision in the units of the weights, at a point. */
    public double lambda(Parameters point) {
        return point.dispersion() / (point.groupSd[grouping] * point.groupSd[grouping]);
    }

    /** The same, typical of a surrogate's anchors. */
    public double lambda(Surrogate surrogate) {
        double variance = 0;
        for (Parameters anchor : surrogate.anchors()) {
            variance += 1 / lambda(anchor);
        }
        return surrogate.anchors().size() / variance;
    }

    /** The weight that is left, in all, to something that is constant in each group. */
    public double weightLeft(double atLambda) {
        double left = 0;
        for (double total : groupWeight) {
            left += total * atLambda / (total + atLambda);
        }
        return left;
    }

    /** The share of the information on a curve's multiplier times a covariate that the intercepts leave. */
    public double shareLeft(IndexDesign term, int curve, int column, double atLambda) {
        double[] totals = new double[groups.count()];
        double[] values = new double[RowMatrix.CHUNK];
        double whole = 0;
        for (int chunk = 0; chunk < weight.length; chunk++) {
            for (int i = 0; i < term.covariates().rowsIn(chunk); i++) {
                values[i] = term.multipliers().of(curve)[chunk][i]
                        * term.covariates().get(chunk * RowMatrix.CHUNK + i, column);
                whole += weight[chunk][i] * values[i] * values[i];
            }
            groups.addProducts(chunk, weight[chunk], values, totals);
        }
        double taken = 0;
        for (int g = 0; g < totals.length; g++) {
            taken += totals[g] * totals[g] / (groupWeight[g] + atLambda);
        }
        return 1 - taken / whole;
    }

    /** 1 / (W + lambda) for each group, since the variables were last fixed. */
    double[] response() {
        return response;
    }

    /** Fixes the variables at the current point, and returns the intercepts' log prior times phi. */
    double start(Parameters point, double[] intercepts) {
        lambda = lambda(point);
        sumTerms();
        for (int g = 0; g < held.length; g++) {
            response[g] = 1 / (groupWeight[g] + lambda);
            held[g] = intercepts[g] + response[g] * sums[g];
        }
        return -0.5 * lambda * SmallVectors.dot(intercepts, intercepts);
    }

    /** Writes the intercepts that go with {@link #terms}, and returns their log prior times phi. */
    double follow(double[] intercepts) {
        sumTerms();
        for (int g = 0; g < held.length; g++) {
            intercepts[g] = held[g] - response[g] * sums[g];
        }
        return -0.5 * lambda * SmallVectors.dot(intercepts, intercepts);
    }

    /** Turns the rows' scores into derivatives that allow for the intercepts' following. */
    void adjustScores(double[] intercepts, double[][] scores) {
        groups.sum(scores, sums);
        for (int g = 0; g < sums.length; g++) {
            sums[g] = response[g] * (lambda * intercepts[g] - sums[g]);
        }
        for (int chunk = 0; chunk < scores.length; chunk++) {
            groups.spreadWeighted(chunk, sums, weight[chunk], scores[chunk]);
        }
    }

    private void sumTerms() {
        Arrays.fill(sums, 0);
        for (int chunk = 0; chunk < terms.length; chunk++) {
            groups.addProducts(chunk, weight[chunk], terms[chunk], sums);
        }
    }
}

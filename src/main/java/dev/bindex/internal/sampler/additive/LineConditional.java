package dev.bindex.internal.sampler.additive;

import static dev.bindex.internal.sampler.state.AdditiveParameters.ABSENT;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Eigen;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.state.AdditiveParameters;
import dev.bindex.internal.term.AdditivePrior;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * One line's posterior under the surrogate, given the other lines. Each shape has axes along which both its prior and the
 * likelihood are independent, so each sd's marginal likelihood costs one division an axis.
 */
final class LineConditional {
    private static final double[] SDS =
            AdditivePrior.SDS.stream().mapToDouble(Double::doubleValue).toArray();

    /** A product of precisions is taken into its logarithm before it can overflow. */
    private static final double LARGE = 1e150;

    /**
     * One shape's axes.
     *
     * @param vectors their values at the knots, for a prior sd of 1
     * @param scores scratch space for the likelihood's slope along each, where the line is 0
     */
    @SuppressWarnings("ArrayRecordComponent") // Hot loops read them.
    private record Axes(int shape, double[][] vectors, double[] information, double[] scores) {}

    final AdditiveSurrogate.Line line;

    private final Randomness random;
    private final Acceptance changes;
    private final int first;
    private final Axes[] shapes;
    private final double[] weights;
    private final double[] score;
    private final double[] values;
    private final double[] scoreAtZero;
    private final double[] change;

    LineConditional(AdditiveSurrogate.Line line, Randomness random, Acceptance changes) {
        this.line = line;
        this.changes = changes;
        this.random = random;
        first = line.rows().line().first() * line.design().multipliers().curves();
        shapes = line.rows().components().entrySet().stream()
                .map(entry -> axes(entry.getKey(), entry.getValue(), line.information()))
                .toArray(Axes[]::new);
        weights = new double[shapes.length * SDS.length + 1];
        score = new double[line.knots()];
        values = new double[score.length];
        scoreAtZero = new double[score.length];
        change = new double[score.length];
    }

    private static Axes axes(AdditivePrior.Shape shape, double[][] components, double[][] information) {
        Eigen eigen = Eigen.of(SymmetricMatrices.mirror(Stream.of(components)
                .map(each -> SymmetricMatrices.times(components, SymmetricMatrices.times(information, each)))
                .toArray(double[][]::new)));
        double[][] vectors = new double[components.length][information.length];
        for (int axis = 0; axis < vectors.length; axis++) {
            for (int j = 0; j < components.length; j++) {
                SmallVectors.addScaled(eigen.vectors()[axis][j], components[j], vectors[axis]);
            }
        }
        double[] along =
                Arrays.stream(eigen.values()).map(value -> Math.max(0, value)).toArray();
        return new Axes(shape.ordinal(), vectors, along, new double[along.length]);
    }

    /** Lines learn how common each shape is from those of their term that can have as many. */
    int shapeCount() {
        return shapes.length;
    }

    /**
     * Moves the line's shape and sd with its values integrated out, and then draws its values. Returns the surrogate's gain.
     *
     * @param counts how many of its fellows are absent, and then have each shape, with the line itself among them
     */
    double redraw(AdditiveSurrogate surrogate, AdditiveParameters term, double phi, int[] counts) {
        read(surrogate, term);
        int before = term.shapes[line.number()];
        counts[before - ABSENT]--;
        int absent = weights.length - 1;
        int current = absent;
        weights[absent] = 0;
        double highest = 0;
        for (int s = 0; s < shapes.length; s++) {
            project(shapes[s], phi);
            current = shapes[s].shape() == before ? s * SDS.length + term.sds[line.number()] : current;
            for (int sd = 0; sd < SDS.length; sd++) {
                weights[s * SDS.length + sd] = logEvidence(shapes[s], SDS[sd] * SDS[sd], phi);
                highest = Math.max(highest, weights[s * SDS.length + sd]);
            }
        }
        for (int k = 0; k < weights.length; k++) {
            double prior = k == absent
                    ? AdditivePrior.ABSENT_WEIGHT + counts[0]
                    : (1.0 / shapes.length + counts[shapes[k / SDS.length].shape() - ABSENT]) / SDS.length;
            weights[k] = prior * Math.exp(weights[k] - highest);
        }
        int chosen = leave(current);
        int after = chosen == absent ? ABSENT : shapes[chosen / SDS.length].shape();
        counts[after - ABSENT]++;
        term.shapes[line.number()] = after;
        term.sds[line.number()] = chosen % SDS.length;
        if (before == ABSENT && after == ABSENT) {
            return 0;
        }
        Arrays.fill(change, 0);
        SmallVectors.addScaled(-1, values, change);
        if (after != ABSENT) {
            addDraw(shapes[chosen / SDS.length], SDS[chosen % SDS.length], phi, 0);
        }
        return apply(surrogate, term);
    }

    /** Proposes another choice by its weight, which leaves the current one more often than a Gibbs draw would . */
    private int leave(int current) {
        double own = weights[current];
        weights[current] = 0;
        double others = SmallVectors.sum(weights);
        int proposed = random.pick(weights, others);
        if (weights[proposed] == 0) {
            changes.count(false);
            return current;
        }
        weights[proposed] = 0;
        return changes.accepts(Math.log(others) - Math.log(Math.max(others, own + SmallVectors.sum(weights))))
                ? proposed
                : current;
    }

    /** Keeps the shape and the sd, and moves the values by an autoregression with this correlation. Returns the surrogate's gain. */
    double nudge(AdditiveSurrogate surrogate, AdditiveParameters term, double phi, double correlation) {
        for (Axes axes : shapes) {
            if (axes.shape() == term.shapes[line.number()]) {
                read(surrogate, term);
                project(axes, phi);
                Arrays.fill(change, 0);
                SmallVectors.addScaled(correlation - 1, values, change);
                addDraw(axes, SDS[term.sds[line.number()]], phi, correlation);
                return apply(surrogate, term);
            }
        }
        return 0;
    }

    private void read(AdditiveSurrogate surrogate, AdditiveParameters term) {
        surrogate.score(line, score);
        System.arraycopy(term.values, first, values, 0, values.length);
        boolean absent = term.shapes[line.number()] == ABSENT;
        for (int k = 0; k < score.length; k++) {
            scoreAtZero[k] = absent ? score[k] : score[k] + SmallVectors.dot(line.information()[k], values);
        }
    }

    private void project(Axes axes, double phi) {
        for (int j = 0; j < axes.scores().length; j++) {
            axes.scores()[j] = SmallVectors.dot(axes.vectors()[j], scoreAtZero) / phi;
        }
    }

    /** Against the line's being absent. */
    private static double logEvidence(Axes axes, double variance, double phi) {
        double ratio = variance / phi;
        double sum = 0;
        double product = 1;
        for (int j = 0; j < axes.scores().length; j++) {
            double precision = 1 + ratio * axes.information()[j];
            sum += variance * axes.scores()[j] * axes.scores()[j] / precision;
            product *= precision;
            if (product > LARGE) {
                sum -= Math.log(product);
                product = 1;
            }
        }
        return 0.5 * (sum - Math.log(product));
    }

    private void addDraw(Axes axes, double sd, double phi, double correlation) {
        double fresh = 1 - correlation * correlation;
        for (int j = 0; j < axes.scores().length; j++) {
            double variance = 1 / (1 / (sd * sd) + axes.information()[j] / phi);
            double along =
                    (1 - correlation) * variance * axes.scores()[j] + Math.sqrt(fresh * variance) * random.normal();
            SmallVectors.addScaled(along, axes.vectors()[j], change);
        }
    }

    private double apply(AdditiveSurrogate surrogate, AdditiveParameters term) {
        for (int k = 0; k < change.length; k++) {
            term.values[first + k] += change[k];
        }
        return surrogate.move(line, score, change);
    }
}

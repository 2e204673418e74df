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
import org.jspecify.annotations.Nullable;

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
     * @param withRay and for each one's cross-product with a {@link CurveRay}
     */
    @SuppressWarnings("ArrayRecordComponent") // Hot loops read them.
    private record Axes(int shape, double[][] vectors, double[] information, double[] scores, double[] withRay) {}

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

    /** The cross-products of its values with the ray that was last measured. */
    final double[] withRay;

    /** A ray's score where the line is 0; and its score and information with the line's values integrated out, over phi. */
    private double rayScoreAtZero;

    private double rayScore;
    private double rayInformation;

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
        withRay = new double[score.length];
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
        return new Axes(shape.number(), vectors, along, new double[along.length], new double[along.length]);
    }

    /** Lines learn how common each shape is from those of their term that can have as many. */
    int shapeCount() {
        return shapes.length;
    }

    /**
     * Moves the line's shape and sd with its values integrated out, and then draws its values. Returns the surrogate's gain.
     *
     * @param counts how many of its fellows are absent, and then have each shape, with the line itself among them
     * @param ray if there is one, its multiple is integrated out and drawn too
     */
    double redraw(
            AdditiveSurrogate surrogate, AdditiveParameters term, double phi, int[] counts, @Nullable CurveRay ray) {
        read(surrogate, term);
        if (ray != null) {
            readRay(surrogate, ray);
        }
        int before = term.shapes[line.number()];
        counts[before - ABSENT]--;
        int absent = weights.length - 1;
        int current = absent;
        weights[absent] = ray == null ? 0 : logEvidenceOfRay(ray, absent, phi);
        double highest = weights[absent];
        for (int s = 0; s < shapes.length; s++) {
            project(shapes[s], phi);
            current = shapes[s].shape() == before ? s * SDS.length + term.sds[line.number()] : current;
            for (int sd = 0; sd < SDS.length; sd++) {
                int k = s * SDS.length + sd;
                weights[k] = logEvidence(shapes[s], SDS[sd] * SDS[sd], phi)
                        + (ray == null ? 0 : logEvidenceOfRay(ray, k, phi));
                highest = Math.max(highest, weights[k]);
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
        double gain = ray == null ? 0 : stepAlong(ray, surrogate, chosen, phi);
        return before == ABSENT && after == ABSENT ? gain : gain + drawValues(surrogate, term, chosen, phi);
    }

    private double drawValues(AdditiveSurrogate surrogate, AdditiveParameters term, int choice, double phi) {
        Arrays.fill(change, 0);
        SmallVectors.addScaled(-1, values, change);
        if (choice < weights.length - 1) {
            addDraw(shapes[choice / SDS.length], SDS[choice % SDS.length], phi, 0);
        }
        return apply(surrogate, term);
    }

    private void readRay(AdditiveSurrogate surrogate, CurveRay ray) {
        ray.score = surrogate.score(ray);
        rayScoreAtZero = ray.score + SmallVectors.dot(withRay, values);
        for (Axes axes : shapes) {
            for (int j = 0; j < axes.withRay().length; j++) {
                axes.withRay()[j] = SmallVectors.dot(axes.vectors()[j], withRay);
            }
        }
    }

    /** What integrating out the ray's multiple adds to a choice's log evidence. */
    private double logEvidenceOfRay(CurveRay ray, int choice, double phi) {
        rayScore = rayScoreAtZero / phi;
        rayInformation = ray.information / phi;
        if (choice < weights.length - 1) {
            Axes axes = shapes[choice / SDS.length];
            double sd = SDS[choice % SDS.length];
            for (int j = 0; j < axes.scores().length; j++) {
                double taken = axes.withRay()[j] / phi / (1 / (sd * sd) + axes.information()[j] / phi);
                rayScore -= taken * axes.scores()[j];
                rayInformation -= taken * axes.withRay()[j] / phi;
            }
        }
        return 0.5 * (rayScore * rayScore / rayInformation - Math.log(rayInformation));
    }

    /** Draws the multiple given the choice, and brings the line's scores up to date. */
    private double stepAlong(CurveRay ray, AdditiveSurrogate surrogate, int choice, double phi) {
        logEvidenceOfRay(ray, choice, phi);
        ray.step = rayScore / rayInformation + random.normal() / Math.sqrt(rayInformation);
        SmallVectors.addScaled(-ray.step, withRay, score);
        for (Axes axes : shapes) {
            SmallVectors.addScaled(-ray.step / phi, axes.withRay(), axes.scores());
        }
        return surrogate.move(ray);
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

package dev.bindex.internal.posterior.scan;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.LogSum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;

/**
 * Averages the {@link SmoothTest}'s Bayes factor over a prior on directions: single covariates, two of them with a
 * curve each and perhaps their product, the sum or difference of two, and the whole sphere. The average pays for the
 * search, so the directions tried may be chosen from the data. Those left out count as zero. A scan is used once.
 */
public final class DirectionScan {
    private static final double SINGLES = 0.3;
    private static final double SURFACES = 0.15;
    private static final double PAIRS = 0.15;
    private static final double SPHERE = 0.4;

    /** Two covariates' Bayes factors multiply only if they are about uncorrelated. */
    private static final double UNRELATED = 0.3;

    /** Pairs are made of this many covariates by their own evidence, and as many by their part in the curvature. */
    private static final int PAIRED = 3;

    private static final int DRAWS_AN_AXIS = 8;
    private static final int DRAWS_FOR_THE_FIT = 48;
    private static final int POWER_ITERATIONS = 6;

    private final double[][] columns;
    private final double[] score;
    private final boolean lineIsFitted;
    private final SmoothTest test;
    private final double[] projection;
    private final Random random = new Random(1);
    private final SphereSample sphere;
    private final LogSum total = new LogSum();

    /** Each covariate's own log Bayes factor. */
    private final double[] alone;

    private final double[] chiSquared;

    private double best = Double.NEGATIVE_INFINITY;
    private double bestChiSquared;
    private List<Integer> bestColumns = List.of();

    private DirectionScan(
            double[][] columns, double[] score, double[] information, RowDependence rows, boolean lineIsFitted) {
        this.columns = columns;
        this.score = score;
        this.lineIsFitted = lineIsFitted;
        test = new SmoothTest(score, information, rows, lineIsFitted);
        projection = new double[score.length];
        alone = new double[columns.length];
        chiSquared = new double[columns.length];
        sphere = new SphereSample(columns.length, random);
    }

    /**
     * A scan for any curve but a constant.
     *
     * @param columns covariates with mean 0 and sd 1
     * @param score each patient's, with mean 0 if there is nothing to find
     * @param information each score's variance under the model, which need not be right
     */
    public static DirectionScan forVariation(
            double[][] columns, double[] score, double[] information, RowDependence rows) {
        return new DirectionScan(columns, score, information, rows, false);
    }

    /** A scan for any curve but a line. */
    public static DirectionScan forCurvature(
            double[][] columns, double[] score, double[] information, RowDependence rows) {
        return new DirectionScan(columns, score, information, rows, true);
    }

    /** Looks most closely around a direction, such as the fitted one. */
    public DirectionScan around(double[] direction) {
        sphere.addAround(direction, DRAWS_FOR_THE_FIT);
        return this;
    }

    /** The log Bayes factor along one direction that was chosen without these data. */
    public double along(double[] direction) {
        return test.logEvidence(project(direction));
    }

    public Evidence run() {
        return runUntil(Double.POSITIVE_INFINITY);
    }

    /** Stops early once the Bayes factor has passed a limit, as further directions could only add to it. */
    public Evidence runUntil(double enough) {
        addSingles();
        if (columns.length > 1 && total.log() < Math.log(enough)) {
            double[] curvature = principalHessianDirection();
            addPairs(curvature);
            sphere.addAround(curvature, DRAWS_AN_AXIS);
            addSphere(enough);
        }
        return new Evidence(total.log(), bestColumns, bestChiSquared / score.length);
    }

    /** A cheaper scan, of each covariate and of the direction of the steepest line. */
    public Evidence runWithoutInteractions() {
        addSingles();
        if (columns.length > 1) {
            addSphere(Double.POSITIVE_INFINITY);
        }
        return new Evidence(total.log(), bestColumns, bestChiSquared / score.length);
    }

    private void addSingles() {
        int p = columns.length;
        for (int j = 0; j < p; j++) {
            alone[j] = add(p == 1 ? 1 : SINGLES / p, columns[j], List.of(j));
            chiSquared[j] = test.chiSquared();
        }
    }

    private void addSphere(double enough) {
        if (!lineIsFitted) {
            sphere.addAround(products(score), DRAWS_AN_AXIS);
        }
        for (double[] direction : sphere.directions()) {
            if (total.log() < Math.log(enough)) {
                add(SPHERE * sphere.weight(direction), project(direction), List.of());
            }
        }
    }

    private void addPairs(double[] curvature) {
        int p = columns.length;
        double[] loading = new double[p];
        for (int j = 0; j < p; j++) {
            loading[j] = Math.abs(curvature[j]);
        }
        TreeSet<Integer> promising = new TreeSet<>(largest(alone));
        promising.addAll(largest(loading));
        for (int first : promising) {
            for (int second : promising.tailSet(first, false)) {
                List<Integer> pair = List.of(first, second);
                if (Math.abs(SmallVectors.dot(columns[first], columns[second])) < UNRELATED * score.length) {
                    double surface = alone[first] + alone[second] + (lineIsFitted ? 0 : perhapsProduct(first, second));
                    add(2 * SURFACES / (p * (p - 1.0)), surface, chiSquared[first] + chiSquared[second], pair);
                }
                for (int sign = -1; sign <= 1; sign += 2) {
                    SmallVectors.copy(columns[first], projection);
                    SmallVectors.addScaled(sign, columns[second], projection);
                    add(PAIRS / (p * (p - 1.0)), projection, pair);
                }
            }
        }
    }

    /** The log Bayes factor for even odds that the product of two covariates matters. */
    private double perhapsProduct(int first, int second) {
        SmallVectors.copy(columns[first], projection);
        RowVectors.multiply(projection, columns[second]);
        LogSum evidence = new LogSum();
        evidence.add(0.5, 0);
        evidence.add(0.5, test.logEvidence(projection));
        return evidence.log();
    }

    private static List<Integer> largest(double[] values) {
        List<Integer> largest = new ArrayList<>();
        while (largest.size() < Math.min(PAIRED, values.length)) {
            int next = -1;
            for (int j = 0; j < values.length; j++) {
                next = !largest.contains(j) && (next < 0 || values[j] > values[next]) ? j : next;
            }
            largest.add(next);
        }
        return largest;
    }

    private double add(double weight, double[] variable, List<Integer> named) {
        double evidence = test.logEvidence(variable);
        add(weight, evidence, test.chiSquared(), named);
        return evidence;
    }

    private void add(double weight, double evidence, double chiSquared, List<Integer> named) {
        total.add(weight, evidence);
        if (evidence + Math.log(weight) > best) {
            best = evidence + Math.log(weight);
            bestChiSquared = chiSquared;
            bestColumns = named;
        }
    }

    /** The direction in which the scores curve most (Li 1992), by power iteration. */
    private double[] principalHessianDirection() {
        double[] direction = new double[columns.length];
        for (int j = 0; j < direction.length; j++) {
            direction[j] = random.nextGaussian();
        }
        for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
            RowVectors.multiply(project(direction), score);
            double[] next = products(projection);
            if (!(SmallVectors.dot(next, next) > 0)) {
                break;
            }
            SmallVectors.normalise(next);
            direction = next;
        }
        return direction;
    }

    private double[] products(double[] values) {
        double[] products = new double[columns.length];
        for (int j = 0; j < products.length; j++) {
            products[j] = SmallVectors.dot(columns[j], values);
        }
        return products;
    }

    private double[] project(double[] direction) {
        Arrays.fill(projection, 0);
        int j = 0;
        for (; j + 4 <= columns.length; j += 4) {
            addFour(direction, j);
        }
        for (; j < columns.length; j++) {
            SmallVectors.addScaled(direction[j], columns[j], projection);
        }
        return projection;
    }

    /** A scan is over before the JIT vectorises it, so what counts is the number of passes. */
    private void addFour(double[] direction, int first) {
        double[] a = columns[first];
        double[] b = columns[first + 1];
        double[] c = columns[first + 2];
        double[] d = columns[first + 3];
        double[] weights = Arrays.copyOfRange(direction, first, first + 4);
        double[] sum = projection;
        for (int i = 0; i < sum.length; i++) {
            sum[i] += weights[0] * a[i] + weights[1] * b[i] + weights[2] * c[i] + weights[3] * d[i];
        }
    }
}

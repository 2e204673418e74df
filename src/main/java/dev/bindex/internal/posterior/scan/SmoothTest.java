package dev.bindex.internal.posterior.scan;

import dev.bindex.internal.kernel.SmallVectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Neyman's smooth test of whether patients' scores, which should average zero, follow a curve in one variable. Its
 * components are a line and four waves, made independent under the sandwich variance. A normal prior on their means
 * turns them into a Bayes factor, whose null distribution hardly depends on the trial. Not thread-safe.
 */
final class SmoothTest {
    private static final int BINS = 20;

    /** The bins cover this many sds each side of the mean, and the outer two take the tails. */
    private static final double REACH = 2.5;

    /** The prior variance of the line's component, in units of its noise, if the curve is straight. */
    private static final double STRAIGHT = 12;

    /** The same for the line and each wave, if it is not. */
    private static final double[] CURVED = {8, 8, 4, 2, 1};

    /** A component that keeps less than this share of its variance repeats earlier ones, as for a 0/1 variable. */
    private static final double REPEATED = 1e-6;

    private static final double[][] SHAPES = shapes();

    private final double[] score;
    private final double[] information;
    private final boolean lineIsFitted;
    private final double sandwichRatio;
    private final double inflation;
    private final @Nullable ClusterSandwich clusters;
    private final byte[] binOf;

    private final double[] binScore = new double[BINS];
    private final double[] binInformation = new double[BINS];
    private final double[] binVariance = new double[BINS];
    private final double[][] components = new double[CURVED.length][BINS];
    private final double[][] weighted = new double[CURVED.length][BINS];
    private final boolean[] present = new boolean[CURVED.length];
    private final double[] z = new double[CURVED.length];
    private double chiSquared;

    /**
     * @param information each score's variance under the model
     * @param lineIsFitted whether the model has a slope for every variable, which leaves only the waves to test
     */
    SmoothTest(double[] score, double[] information, RowDependence rows, boolean lineIsFitted) {
        this.score = score;
        this.information = information;
        this.lineIsFitted = lineIsFitted;
        sandwichRatio = rows.varianceOfSum(score) / SmallVectors.sum(information);
        inflation = rows.inflation();
        clusters = rows.clusters() == null ? null : new ClusterSandwich(rows.clusters(), CURVED.length);
        binOf = new byte[score.length];
    }

    private static double[][] shapes() {
        double[][] shapes = new double[CURVED.length][BINS];
        for (int bin = 0; bin < BINS; bin++) {
            double centre = REACH * ((2 * bin + 1.0) / BINS - 1);
            // Close to a normal variable's rank, so that the waves are short where patients are many.
            double rank = 1 / (1 + Math.exp(-1.4 * centre));
            shapes[0][bin] = centre;
            for (int k = 1; k < shapes.length; k++) {
                shapes[k][bin] = Math.cos((k + 1) * Math.PI * rank);
            }
        }
        return shapes;
    }

    /** The log Bayes factor for a curve in a variable whose mean is 0. */
    double logEvidence(double[] variable) {
        tally(variable);
        for (int k = 0; k < CURVED.length; k++) {
            present[k] = orthonormalise(k);
            z[k] = SmallVectors.dot(components[k], binScore);
        }
        if (clusters != null) {
            clusters.whiten(components, binOf, score, z);
        }
        double straight = 0;
        double curved = 0;
        chiSquared = 0;
        for (int k = 0; k < CURVED.length; k++) {
            if (present[k] && (k > 0 || !lineIsFitted)) {

                chiSquared += z[k] * z[k];
                curved += logBayesFactor(z[k], CURVED[k]);
                straight += k == 0 ? logBayesFactor(z[k], STRAIGHT) : 0;
            }
        }
        if (lineIsFitted) {
            return curved;
        }
        return Math.max(straight, curved) + Math.log((1 + Math.exp(-Math.abs(straight - curved))) / 2);
    }

    /** The sum of the squared components of the variable last tested. */
    double chiSquared() {
        return chiSquared;
    }

    private static double logBayesFactor(double z, double priorVariance) {
        return (z * z * priorVariance / (1 + priorVariance) - Math.log(1 + priorVariance)) / 2;
    }

    private void tally(double[] variable) {
        Arrays.fill(binScore, 0);
        Arrays.fill(binInformation, 0);
        Arrays.fill(binVariance, 0);
        double sd = Math.sqrt(SmallVectors.dot(variable, variable) / variable.length);
        addToBins(variable, sd > 0 ? BINS / (2 * REACH * sd) : 0);
        // A few skewed scores, as in a small arm with no events, can have squares far below their variance.
        for (int bin = 0; bin < BINS; bin++) {
            double own = clusters == null ? inflation * binVariance[bin] : 0;
            binVariance[bin] = Math.max(own, sandwichRatio * binInformation[bin]);
        }
    }

    private void addToBins(double[] variable, double binsPerUnit) {
        for (int i = 0; i < variable.length; i++) {
            int position = (int) (variable[i] * binsPerUnit + BINS / 2.0);
            int bin = position < 0 ? 0 : position < BINS ? position : BINS - 1;
            binOf[i] = (byte) bin;
            binScore[bin] += score[i];
            binVariance[bin] += score[i] * score[i];
            binInformation[bin] += information[i];
        }
    }

    /** Frees a shape of the constant, which the model fits, and of earlier shapes; false if nothing is left of it. */
    private boolean orthonormalise(int k) {
        double[] component = components[k];
        double total = 0;
        double variance = 0;
        for (int bin = 0; bin < BINS; bin++) {
            total += binInformation[bin];
            variance += binVariance[bin];
        }
        double mean = SmallVectors.dot(SHAPES[k], binInformation) / total;
        for (int bin = 0; bin < BINS; bin++) {
            component[bin] = SHAPES[k][bin] - mean;
        }
        for (int earlier = 0; earlier < k; earlier++) {
            SmallVectors.addScaled(-SmallVectors.dot(weighted[earlier], component), components[earlier], component);
        }
        for (int bin = 0; bin < BINS; bin++) {
            weighted[k][bin] = binVariance[bin] * component[bin];
        }
        double left = SmallVectors.dot(weighted[k], component);
        if (!(left > REPEATED * variance)) {
            Arrays.fill(component, 0);
            Arrays.fill(weighted[k], 0);
            return false;
        }
        SmallVectors.scale(1 / Math.sqrt(left), component);
        SmallVectors.scale(1 / Math.sqrt(left), weighted[k]);
        return true;
    }
}

package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.Strip;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The events of one chunk that are known only to lie in a span of time. {@link SurvivalPass} takes each as exact at the
 * span's start. If x is the patient's cumulative hazard over the span, the true likelihood is that times (1 - exp(-x)) / x,
 * up to a factor that is free of the linear predictor. This class supplies the difference, and allocates nothing once built.
 */
final class TiedEvents {
    /** Below this x the formulas lose digits, and their series do not. */
    private static final double SMALL = 1e-3;

    /** An event is certain long before this linear predictor, and the cap keeps products within range. */
    private static final double HIGHEST_PREDICTOR = 200;

    private static final double LARGEST_PRODUCT = 1e100;

    private final Kernels kernels;
    private final int[] rows;
    // Where each span starts and ends: an interval of the baseline, and the share of it that has passed.
    private final int[] firstInterval;
    private final double[] firstShare;
    private final int[] lastInterval;
    private final double[] lastShare;

    /** The baseline's cumulative hazard over each span. */
    private final double[] baseline;

    private final double[] hazard;
    private final double[] surviving;

    /** @param hazardOf the baseline hazard of each of the trial's rows */
    TiedEvents(IntFunction<StepHazard> hazardOf, FollowUp.Spans spans, int firstRow, int count, Kernels kernels) {
        this.kernels = kernels;
        rows = IntStream.range(0, count).filter(i -> spans.isOpen(firstRow + i)).toArray();
        firstInterval = new int[rows.length];
        firstShare = new double[rows.length];
        lastInterval = new int[rows.length];
        lastShare = new double[rows.length];
        for (int j = 0; j < rows.length; j++) {
            double start = spans.start()[firstRow + rows[j]];
            double end = spans.end()[firstRow + rows[j]];
            StepHazard knots = hazardOf.apply(firstRow + rows[j]);
            int first = knots.intervalOf(Math.nextUp(start));
            int last = knots.intervalOf(end);
            firstInterval[j] = knots.firstInterval + first;
            firstShare[j] = knots.sharePassed(first, start);
            lastInterval[j] = knots.firstInterval + last;
            lastShare[j] = knots.sharePassed(last, end);
        }
        baseline = new double[rows.length];
        hazard = new double[RowMatrix.padded(rows.length)];
        surviving = new double[hazard.length];
    }

    /** Takes what each whole interval adds to the baseline's cumulative hazard. */
    void use(double[] increments) {
        for (int j = 0; j < rows.length; j++) {
            double sum = 0;
            for (int k = firstInterval[j]; k <= lastInterval[j]; k++) {
                sum += increments[k] * overlap(j, k);
            }
            baseline[j] = sum;
        }
    }

    /** The share of an interval that lies in a span. */
    private double overlap(int span, int interval) {
        return (interval == lastInterval[span] ? lastShare[span] : 1)
                - (interval == firstInterval[span] ? firstShare[span] : 0);
    }

    /** Corrects a pass's scores and weights, and returns the correction of its log likelihood. */
    double correct(double[] eta, double[] score, double[] weight) {
        for (int j = 0; j < rows.length; j++) {
            hazard[j] = eta[rows[j]];
        }
        double correction = findCorrections(0, rows.length);
        for (int j = 0; j < rows.length; j++) {
            score[rows[j]] += hazard[j];
            weight[rows[j]] += surviving[j];
        }
        return correction;
    }

    /** The same for a strip that starts at this row of the chunk. */
    double correct(int start, Strip strip) {
        int first = countBefore(start);
        int count = countBefore(start + strip.patients) - first;
        for (int j = 0; j < count; j++) {
            hazard[j] = strip.eta[rows[first + j] - start];
        }
        double correction = findCorrections(first, count);
        for (int j = 0; j < count; j++) {
            strip.score[rows[first + j] - start] += (float) hazard[j];
            strip.weight[rows[first + j] - start] += (float) surviving[j];
        }
        return correction;
    }

    private int countBefore(int row) {
        int found = Arrays.binarySearch(rows, row);
        return found < 0 ? -found - 1 : found;
    }

    /**
     * Takes some events' linear predictors from the start of {@link #hazard}. It leaves the corrections of their scores there,
     * and those of their weights in {@link #surviving}.
     */
    private double findCorrections(int first, int count) {
        if (count == 0) {
            return 0;
        }
        double sum = 0;
        for (int j = 0; j < count; j++) {
            double capped = hazard[j] > HIGHEST_PREDICTOR ? HIGHEST_PREDICTOR : hazard[j];
            sum += capped - hazard[j];
            hazard[j] = capped;
        }
        kernels.exp(hazard, count, hazard);
        for (int j = 0; j < count; j++) {
            hazard[j] *= baseline[first + j];
            surviving[j] = -hazard[j];
        }
        kernels.exp(surviving, count, surviving);
        // One logarithm serves for many rows.
        double product = 1;
        for (int j = 0; j < count; j++) {
            double x = hazard[j];
            double inverse = x < SMALL ? 1 + x * (0.5 + x * (1.0 / 12)) : x / (1 - surviving[j]);
            double slope = inverse * surviving[j];
            hazard[j] = slope - 1;
            surviving[j] = slope * (inverse - 1);
            product *= inverse;
            if (product > LARGEST_PRODUCT) {
                sum -= Math.log(product);
                product = 1;
            }
        }
        return sum - Math.log(product);
    }

    /** The part of the log likelihood that {@link #correct} leaves out. */
    double logBaseline() {
        double sum = 0;
        for (double value : baseline) {
            sum += Math.log(value);
        }
        return sum;
    }

    /**
     * Gives each event a time within its span, at a quantile of its conditional distribution.
     *
     * @param ratios each row's hazard ratio
     * @param atRisk gains, for each interval, the hazard ratios times the share of it that passed in the span before the event
     * @param events gains the events that fall in each interval
     */
    void place(double[] ratios, double[] increments, DoubleSupplier quantiles, double[] atRisk, int[] events) {
        for (int j = 0; j < rows.length; j++) {
            double ratio = ratios[rows[j]];
            double left = baseline[j] * shareBeforeEvent(ratio * baseline[j], quantiles.getAsDouble());
            int k = firstInterval[j];
            for (; k < lastInterval[j] && left > increments[k] * overlap(j, k); k++) {
                left -= increments[k] * overlap(j, k);
                atRisk[k] += ratio * overlap(j, k);
            }
            atRisk[k] += ratio * left / increments[k];
            events[k]++;
        }
    }

    /** A quantile of the share of a span's cumulative hazard that passes before an event which is known to lie in it. */
    static double shareBeforeEvent(double hazard, double quantile) {
        return hazard < SMALL * SMALL ? quantile : -Math.log(1 - quantile * (1 - Math.exp(-hazard))) / hazard;
    }
}

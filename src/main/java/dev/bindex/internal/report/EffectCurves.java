package dev.bindex.internal.report;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The effect against the posterior mean index and against TBI. Patients with one mean index differ in their effect
 * and its uncertainty, so a curve is a local average of their own means and limits. Those come from every draw's own
 * beta, which is how the band takes in the uncertainty of the direction.
 *
 * @param byIndex null for a contrast of several terms, which no one index describes
 */
record EffectCurves(@Nullable Curve byIndex, Curve byTbi) {
    /** Intervals cost far more than means, and a local average needs no more patients than this. */
    static final int MOST_PATIENTS = 5000;

    private static final int GRID = 60;
    private static final double BANDWIDTH = 0.03;
    private static final int RUG_CELLS = 161;
    /** With so few distinct values there is nothing between them to draw. */
    private static final int MOST_SEPARATE = 8;

    /** On the scale of the contrast. */
    record Point(double x, double mean, double lower, double upper) {}

    /**
     * One panel.
     *
     * @param separate whether the points stand alone
     * @param rug the number of patients nearest each of some even steps over the axis
     */
    record Curve(double from, double to, boolean separate, List<Point> points, List<Integer> rug) {}

    static EffectCurves of(PatientScores patients, boolean oneIndex) {
        int[] all = IntStream.range(0, patients.index().length).toArray();
        int[] rows = PatientScores.spread(all, oneIndex ? patients.index() : patients.contrast(), MOST_PATIENTS);
        Scores.Spread effects = patients.intervals(rows);
        Curve byTbi = curve(patients.tbi(), all, rows, effects);
        if (!oneIndex) {
            return new EffectCurves(null, byTbi);
        }
        int[] measured = patients.onTheCurve();
        if (measured.length < all.length) {
            rows = PatientScores.spread(measured, patients.index(), MOST_PATIENTS);
            effects = patients.intervals(rows);
        }
        return new EffectCurves(curve(patients.index(), measured, rows, effects), byTbi);
    }

    static String note(PatientScores patients, boolean oneIndex) {
        int offCurve = oneIndex ? patients.index().length - patients.onTheCurve().length : 0;
        String gaps = offCurve == 0
                ? ""
                : "Panel A leaves out the " + Labels.count(offCurve, "patient")
                        + " with a gap in the index, whose effect is their own. ";
        return patients.index().length <= MOST_PATIENTS
                ? gaps.strip()
                : gaps + "The curves use " + Numbers.count(MOST_PATIENTS) + " patients spread evenly "
                        + (oneIndex ? "along the index" : "by their effect") + "; the ticks use them all.";
    }

    /** The ticks are of the patients who are shown, and the curve is of some rows among them. */
    private static Curve curve(double[] ofAll, int[] shown, int[] rows, Scores.Spread effects) {
        double[] axis = Arrays.stream(shown).mapToDouble(row -> ofAll[row]).toArray();
        double[] x = Arrays.stream(rows).mapToDouble(row -> ofAll[row]).toArray();
        double[] distinct = Arrays.stream(x).sorted().distinct().toArray();
        boolean separate = distinct.length <= MOST_SEPARATE;
        List<Point> points = new ArrayList<>();
        if (separate) {
            for (double value : distinct) {
                points.add(average(
                        x,
                        effects,
                        Arrays.stream(x).map(each -> each == value ? 1 : 0).toArray()));
            }
        } else {
            double range = distinct[distinct.length - 1] - distinct[0];
            for (int step = 0; step <= GRID; step++) {
                points.add(average(x, effects, weights(x, distinct[0] + range * step / GRID, BANDWIDTH * range)));
            }
        }
        // The axis ends on whole tenths, and keeps within 0 to 1 if the values do.
        DoubleSummaryStatistics extent = Arrays.stream(axis).summaryStatistics();
        double to = Math.max(1, Math.ceil(10 * extent.getMax())) / 10;
        double from = Math.min(Math.floor(10 * extent.getMin()) / 10, to - 0.1);
        return new Curve(from, to, separate, points, rug(axis, from, to));
    }

    /** A normal kernel. The farthest patient is 1 / BANDWIDTH widths away, so no weight underflows to 0. */
    private static double[] weights(double[] x, double centre, double width) {
        return Arrays.stream(x)
                .map(each -> StrictMath.exp(-0.5 * (each - centre) * (each - centre) / (width * width)))
                .toArray();
    }

    /** The position is averaged too, so that a point at an edge or in a gap is not displaced. */
    private static Point average(double[] x, Scores.Spread effects, double[] weights) {
        return new Point(
                mean(x, weights),
                mean(effects.mean, weights),
                mean(effects.lower, weights),
                mean(effects.upper, weights));
    }

    private static double mean(double[] values, double[] weights) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < values.length; i++) {
            sum += weights[i] * values[i];
            total += weights[i];
        }
        return Display.plotted(sum / total);
    }

    private static List<Integer> rug(double[] axis, double from, double to) {
        int[] counts = new int[RUG_CELLS];
        for (double value : axis) {
            counts[(int) Math.round((value - from) / (to - from) * (RUG_CELLS - 1))]++;
        }
        return Arrays.stream(counts).boxed().toList();
    }
}

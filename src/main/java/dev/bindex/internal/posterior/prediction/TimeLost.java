package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.family.StepHazard;
import dev.bindex.internal.posterior.draws.DrawSample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The mean time lost to the event before the horizon, which is the horizon less the restricted mean survival time. Its
 * formula takes an exponential for each interval of the baseline hazard, so each draw's curve is tabulated once and
 * interpolated, to within 0.00002 of the horizon. Many strata have theirs tabulated as they are needed. Immutable.
 */
final class TimeLost {
    /** The nodes are even in the logarithm of the cumulative hazard at the horizon, which doubles every so many. */
    private static final int NODES_A_DOUBLING = 4;

    private static final int NODES = 112;
    private static final double STEP = StrictMath.log(2) / NODES_A_DOUBLING;
    private static final double FIRST = -9;

    /** The curves that are kept, which take 40 MB. */
    private static final int MOST_KEPT = 80_000;

    private static final double[] HAZARDS = IntStream.range(0, NODES)
            .mapToDouble(node -> StrictMath.exp(FIRST + STEP * node))
            .toArray();

    private final DrawSample sample;
    private final List<StepHazard> strata;
    private final double horizon;

    /** By draw and stratum; empty if there would be too many. */
    private final Curve[][] kept;

    /**
     * @param span the time from the stratum's origin to the horizon
     * @param zero the place among the nodes of a linear predictor of 0
     * @param shares of the span that is lost at each node
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Curve(double span, double zero, float[] shares) {}

    TimeLost(BaselineHazard baseline, DrawSample sample) {
        this.sample = sample;
        strata = baseline.strata();
        horizon = baseline.horizon();
        kept = new Curve[strata.size() * sample.size() <= MOST_KEPT ? sample.size() : 0][];
        Arrays.setAll(
                kept,
                draw -> strata.stream()
                        .map(hazard -> tabulate(hazard, sample.familyParameters(draw)))
                        .toArray(Curve[]::new));
    }

    private Curve tabulate(StepHazard baseline, double[] parameters) {
        double span = horizon - baseline.start(0);
        if (span <= 0) {
            return new Curve(0, 0, new float[NODES]);
        }
        double total = baseline.cumulative(parameters, horizon);
        double[] before = new double[NODES];
        double[] after = new double[NODES];
        double[] lived = new double[NODES];
        Arrays.fill(before, 1);
        double reached = 0;
        double time = 0;
        for (int k = 0; k < baseline.intervals() && baseline.start(k) < horizon; k++) {
            double part = baseline.increment(parameters, k) * baseline.sharePassed(k, horizon) / total;
            reached += part;
            time = Math.min(horizon, baseline.end(k));
            for (int node = 0; node < NODES; node++) {
                // Doubling the hazard squares the chance of surviving.
                after[node] = node < NODES_A_DOUBLING
                        ? StrictMath.exp(-HAZARDS[node] * reached)
                        : after[node - NODES_A_DOUBLING] * after[node - NODES_A_DOUBLING];
            }
            double meanWait = (time - baseline.start(k)) / part;
            for (int node = 0; node < NODES; node++) {
                lived[node] += meanWait * (before[node] - after[node]);
                before[node] = after[node];
            }
        }
        float[] shares = new float[NODES];
        for (int node = 0; node < NODES; node++) {
            double mean = lived[node] / HAZARDS[node] + before[node] * (horizon - time);
            shares[node] = (float) (1 - mean / span);
        }
        return new Curve(span, (StrictMath.log(total) - FIRST) / STEP, shares);
    }

    /** Writes each row's restricted mean survival time under treatment less that under control. */
    void gains(int draw, int[] stratumOf, double[] control, double[] treated, int rows, double[] into) {
        Curve[] curves = kept.length > 0 ? kept[draw] : new Curve[strata.size()];
        for (int row = 0; row < rows; row++) {
            int stratum = stratumOf[row];
            if (curves[stratum] == null) {
                curves[stratum] = tabulate(strata.get(stratum), sample.familyParameters(draw));
            }
            Curve curve = curves[stratum];
            into[row] = curve.span * (share(curve, control[row]) - share(curve, treated[row]));
        }
    }

    private static double share(Curve curve, double linearPredictor) {
        double place = curve.zero + linearPredictor * (1 / STEP);
        float[] shares = curve.shares;
        // At the low end the time lost is proportional to the hazard, and at the high end the time lived is to its
        // inverse.
        if (!(place >= 1)) {
            return shares[1] * StrictMath.exp(STEP * (place - 1));
        }
        if (place >= NODES - 2) {
            return 1 - (1 - shares[NODES - 2]) * StrictMath.exp(STEP * (NODES - 2 - place));
        }
        int node = (int) place;
        double t = place - node;
        double left = shares[node];
        double right = shares[node + 1];
        double bendLeft = shares[node - 1] - 2 * left + right;
        double bendRight = left - 2 * right + shares[node + 2];
        return left + t * (right - left - (1 - t) * (1.0 / 6) * ((2 - t) * bendLeft + (1 + t) * bendRight));
    }
}

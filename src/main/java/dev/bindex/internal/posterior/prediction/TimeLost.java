package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.posterior.draws.DrawSample;
import java.util.Arrays;

/**
 * The mean time lost to the event before the horizon, which is the horizon less the restricted mean survival time. Its
 * formula takes an exponential for each interval of the baseline hazard, so each draw's curve is tabulated once and
 * interpolated, to within 0.00002 of the horizon. Immutable.
 */
final class TimeLost {
    /** The nodes are even in the logarithm of the cumulative hazard at the horizon, which doubles every so many. */
    private static final int NODES_A_DOUBLING = 4;

    private static final int NODES = 112;
    private static final double STEP = StrictMath.log(2) / NODES_A_DOUBLING;
    private static final double FIRST = -9;

    private final double horizon;

    /** For each draw, the share of the horizon that is lost at each node. */
    private final float[] shares;

    /** For each draw, the place among the nodes of a linear predictor of 0. */
    private final double[] origins;

    TimeLost(BaselineHazard baseline, DrawSample sample) {
        horizon = baseline.horizon();
        shares = new float[sample.size() * NODES];
        origins = new double[sample.size()];
        double[] hazards = new double[NODES];
        Arrays.setAll(hazards, node -> StrictMath.exp(FIRST + STEP * node));
        for (int draw = 0; draw < origins.length; draw++) {
            tabulate(baseline, sample.familyParameters(draw), hazards, draw);
        }
    }

    private void tabulate(BaselineHazard baseline, double[] parameters, double[] hazards, int draw) {
        double total = baseline.cumulative(parameters, horizon);
        origins[draw] = (StrictMath.log(total) - FIRST) / STEP;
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
                        ? StrictMath.exp(-hazards[node] * reached)
                        : after[node - NODES_A_DOUBLING] * after[node - NODES_A_DOUBLING];
            }
            double meanWait = (time - baseline.start(k)) / part;
            for (int node = 0; node < NODES; node++) {
                lived[node] += meanWait * (before[node] - after[node]);
                before[node] = after[node];
            }
        }
        for (int node = 0; node < NODES; node++) {
            double mean = lived[node] / hazards[node] + before[node] * (horizon - time);
            shares[draw * NODES + node] = (float) (1 - mean / horizon);
        }
    }

    /** Writes each row's restricted mean survival time under treatment less that under control. */
    void gains(int draw, double[] control, double[] treated, int rows, double[] into) {
        for (int row = 0; row < rows; row++) {
            into[row] = horizon * (share(draw, control[row]) - share(draw, treated[row]));
        }
    }

    private double share(int draw, double linearPredictor) {
        double place = origins[draw] + linearPredictor * (1 / STEP);
        int first = draw * NODES;
        // At the low end the time lost is proportional to the hazard, and at the high end the time lived is to its
        // inverse.
        if (!(place >= 1)) {
            return shares[first + 1] * StrictMath.exp(STEP * (place - 1));
        }
        if (place >= NODES - 2) {
            return 1 - (1 - shares[first + NODES - 2]) * StrictMath.exp(STEP * (NODES - 2 - place));
        }
        int node = (int) place;
        double t = place - node;
        double left = shares[first + node];
        double right = shares[first + node + 1];
        double bendLeft = shares[first + node - 1] - 2 * left + right;
        double bendRight = left - 2 * right + shares[first + node + 2];
        return left + t * (right - left - (1 - t) * (1.0 / 6) * ((2 - t) * bendLeft + (1 + t) * bendRight));
    }
}

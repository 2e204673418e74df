package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.ArrayList;
import java.util.List;

/** What one window of warm-up has seen: anchors for the next surrogate, the walks, and how well the chain mixed. */
final class Window {
    private static final int ANCHORS = 24;
    /** A sparse level's long tail mixes about this much slower than its correlation from round to round shows. */
    private static final double MAIN_EFFECT_SLOWNESS = 1.6;

    final WalkRecord walks;
    final List<Parameters> anchors = new ArrayList<>();

    private final Design design;
    private final Parameters previous;
    private final double[] mean;
    private final double[] squares;
    private final double[] squaredJumps;
    private double directionJumps;
    private long rounds;
    private long corrected;

    Window(Design design) {
        this.design = design;
        walks = new WalkRecord(design.index().columns());
        previous = new Parameters(design);
        mean = new double[previous.m.length + 1];
        squares = new double[mean.length];
        squaredJumps = new double[mean.length];
    }

    void addRound(Parameters point, boolean passedCorrection) {
        rounds++;
        corrected += passedCorrection ? 1 : 0;
        for (int j = 0; j < mean.length; j++) {
            double value = watched(point, j);
            double deviation = value - mean[j];
            mean[j] += deviation / (double) rounds;
            squares[j] += deviation * (value - mean[j]);
            double jump = rounds == 1 ? 0 : value - watched(previous, j);
            squaredJumps[j] += jump * jump;
        }
        directionJumps += rounds == 1 ? 0 : WalkRecord.squaredSine(previous.beta, point.beta);
        previous.set(point);
    }

    /** The main effects, then the size of the curve, which does not depend on the sign of beta. */
    private static double watched(Parameters point, int j) {
        return j < point.m.length ? point.m[j] : Math.log(1e-100 + SmallVectors.dot(point.gamma, point.gamma));
    }

    /** Keeps evenly spaced points from the later half of the window, the last among them. */
    void addSweep(Parameters point, long sweepsLeft, long length) {
        long spacing = Math.max(1, length / (2 * ANCHORS));
        if (sweepsLeft % spacing == 0 && sweepsLeft / spacing < ANCHORS && 2 * sweepsLeft < length) {
            anchors.add(point.copy());
        }
    }

    /** The share of full-length curve updates that the correction accepted. */
    double correctionRate() {
        return (double) corrected / (double) rounds;
    }

    /** The worst correlation between one round and the next. */
    double slowestCorrelation() {
        double slowest = previous.beta.length == 1 ? 0 : 1 - directionJumps / (double) rounds / walks.directionSpread();
        for (int j = 0; j < mean.length; j++) {
            double correlation = squares[j] > 0 ? Math.max(0, 1 - squaredJumps[j] / (2 * squares[j])) : 1;
            slowest = Math.max(
                    slowest, j < previous.m.length ? Math.pow(correlation, 1 / MAIN_EFFECT_SLOWNESS) : correlation);
        }
        return slowest;
    }

    void sync(StateCodec codec) {
        walks.sync(codec);
        codec.sync(anchors, () -> new Parameters(design), anchor -> anchor.sync(codec));
        previous.sync(codec);
        codec.sync(mean);
        codec.sync(squares);
        codec.sync(squaredJumps);
        directionJumps = codec.sync(directionJumps);
        rounds = codec.sync(rounds);
        corrected = codec.sync(corrected);
    }
}

package dev.bindex.internal.sampler.index;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.mcmc.LagCorrelation;
import dev.bindex.internal.sampler.proposal.WalkRecord;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.state.StateCodec;

/** What one window of warm-up has seen of an index term: its walks, and how well it mixed. */
final class IndexWindow {
    final WalkRecord walks;

    private final double[] previous;

    /** The size of the curve, which does not depend on the sign of beta. */
    private final double[] logSize = new double[1];

    private final LagCorrelation size = new LagCorrelation(1);
    private double directionJumps;
    private long updates;
    private long corrected;

    IndexWindow(int dimension) {
        walks = new WalkRecord(dimension);
        previous = new double[dimension];
    }

    void add(IndexParameters point, boolean passedCorrection) {
        updates++;
        corrected += passedCorrection ? 1 : 0;
        logSize[0] = Math.log(1e-100 + SmallVectors.dot(point.gamma, point.gamma));
        size.add(logSize);
        directionJumps += updates == 1 ? 0 : WalkRecord.squaredSine(previous, point.beta);
        SmallVectors.copy(point.beta, previous);
    }

    /** The share of full-length updates that the correction accepted. */
    double correctionRate() {
        return (double) corrected / (double) updates;
    }

    double slowestCorrelation() {
        double direction = previous.length == 1 ? 0 : 1 - directionJumps / (double) updates / walks.directionSpread();
        return Math.max(direction, size.highest());
    }

    void sync(StateCodec codec) {
        walks.sync(codec);
        codec.sync(previous);
        size.sync(codec);
        directionJumps = codec.sync(directionJumps);
        updates = codec.sync(updates);
        corrected = codec.sync(corrected);
    }
}

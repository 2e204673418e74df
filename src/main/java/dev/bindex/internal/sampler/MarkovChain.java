package dev.bindex.internal.sampler;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.Sweep;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.model.NumericalException;
import java.util.concurrent.Executor;

/** A method's sweep as a {@link Sampler}: it counts, checks, draws the sign of beta, and writes the draws. */
final class MarkovChain implements Sampler {
    private final ChainContext context;
    private final Sweep sweep;
    private final DrawCodec draws;
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private long sweeps;

    /** Sweeps move on axes, so the sign is drawn last and applies only to the output. */
    private int mirrored;

    MarkovChain(ChainContext context, Sweep sweep) {
        this.context = context;
        this.sweep = sweep;
        draws = new DrawCodec(context.design());
    }

    @Override
    public void sweep() {
        sweep.run(sweeps);
        sweeps++;
        if (!sweep.point().isFinite()) {
            throw new NumericalException("A parameter is no longer a finite number after sweep " + sweeps + ".");
        }
        if (context.directionPrior().concentration() > 0) {
            double oddsAgainst = Math.exp(
                    2 * context.directionPrior().logDensity(sweep.point().leading().beta));
            mirrored = context.random().uniform() * (1 + oddsAgainst) < 1 ? 1 : 0;
        }
    }

    @Override
    public long sweeps() {
        return sweeps;
    }

    @Override
    public long directionSteps() {
        return sweep.directionSteps();
    }

    @Override
    public void copyDraw(double[] into) {
        RowMatrix x = context.design().index();
        double[][] contrast = context.likelihood().contrast();
        double mean = 0;
        double meanSquare = 0;
        for (int chunk = 0; chunk < contrast.length; chunk++) {
            mean += context.kernels().sum(contrast[chunk], x.rowsIn(chunk), lanes) / x.rows();
            meanSquare += context.kernels().dot(contrast[chunk], contrast[chunk], x.rowsIn(chunk), lanes) / x.rows();
        }
        draws.write(sweep.point(), mirrored == 1, mean, Math.sqrt(Math.max(0, meanSquare - mean * mean)), into);
    }

    @Override
    public byte[] saveState() {
        StateCodec codec = StateCodec.forSaving();
        sync(codec);
        return codec.toBytes();
    }

    @Override
    public void restoreState(byte[] state) {
        sync(StateCodec.forRestoring(state));
    }

    private void sync(StateCodec codec) {
        sweeps = codec.sync(sweeps);
        mirrored = codec.sync(mirrored);
        sweep.sync(codec);
        context.random().sync(codec);
    }

    @Override
    public void recruitHelpers(Executor executor, int count) {
        context.team().recruit(executor, count);
    }

    @Override
    public void dismissHelpers() {
        context.team().dismiss();
    }
}

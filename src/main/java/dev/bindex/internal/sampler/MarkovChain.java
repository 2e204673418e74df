package dev.bindex.internal.sampler;

import dev.bindex.internal.design.DirectionPrior;
import dev.bindex.internal.sampler.group.InterceptTally;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.Sweep;
import dev.bindex.internal.state.SamplerReport;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.internal.term.InterceptMoments;
import dev.bindex.model.NumericalException;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A method's sweep as a {@link Sampler}: it counts, checks, draws the sign of beta, and writes the draws. */
final class MarkovChain implements Sampler {
    private final ChainContext context;
    private final Sweep sweep;
    private final DrawWriter draws;

    private final @Nullable InterceptTally intercepts;
    private final double[] draw;
    private long sweeps;

    private final DirectionPrior[] directionPriors;

    /** The moves leave the sign of each term's direction open, so it is drawn last and applies only to the output. */
    private final boolean[] mirrored;

    MarkovChain(ChainContext context, Sweep sweep) {
        this.context = context;
        this.sweep = sweep;
        draws = new DrawWriter(context);
        mirrored = new boolean[context.design().indexTerms().size()];
        directionPriors = IntStream.range(0, mirrored.length)
                .mapToObj(context::directionPrior)
                .toArray(DirectionPrior[]::new);
        intercepts = context.design().groups().isEmpty() ? null : new InterceptTally(context.design());
        draw = new double[context.design().layout().size()];
    }

    @Override
    public void sweep() {
        sweep.run(sweeps);
        sweeps++;
        if (!sweep.point().isFinite()) {
            throw new NumericalException("A parameter is no longer a finite number after sweep " + sweeps + ".");
        }
        if (intercepts != null && sweeps > context.design().settings().warmup()) {
            copyDraw(draw);
            intercepts.add(sweep.point(), draw);
        }
        for (int term = 0; term < mirrored.length; term++) {
            if (directionPriors[term].concentration() > 0) {
                double oddsAgainst = Math.exp(2 * directionPriors[term].logDensity(sweep.point().indices[term].beta));
                mirrored[term] = context.random().uniform() * (1 + oddsAgainst) < 1;
            }
        }
    }

    @Override
    public long sweeps() {
        return sweeps;
    }

    @Override
    public long directionSteps() {
        return sweep.ledger().directionSteps();
    }

    @Override
    public @Nullable SamplerReport report() {
        return sweeps < context.design().settings().warmup()
                ? null
                : new SamplerReport(sweep.scans(), sweep.ledger().counts());
    }

    @Override
    public void copyDraw(double[] into) {
        draws.write(sweep.point(), mirrored, into);
    }

    @Override
    public @Nullable InterceptMoments intercepts() {
        return intercepts == null ? null : intercepts.moments();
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
        for (int term = 0; term < mirrored.length; term++) {
            mirrored[term] = codec.sync(mirrored[term] ? 1 : 0) == 1;
        }
        sweep.sync(codec);
        if (intercepts != null) {
            intercepts.sync(codec);
        }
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

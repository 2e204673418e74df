package dev.bindex;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.sampler.Sampler;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.model.BadInputException;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * One Markov chain, for a host that owns the loop. It runs on the calling thread and is not thread-safe; separate
 * chains may run at once.
 *
 * <pre>{@code
 * Chain chain = Bindex.model(family).seed(1).chain(trial, 0);
 * double[] draw = new double[chain.parameterNames().size()];
 * chain.warmUp();
 * while (running) { chain.sweep(); chain.copyDraw(draw); }   // allocates nothing
 * }</pre>
 */
public final class Chain {
    private final Design design;
    private final Samplers samplers;
    private final Sampler sampler;
    private final List<String> names;

    Chain(Design design, int chain) {
        this.design = design;
        this.samplers = Samplers.of(design);
        this.sampler = samplers.create(chain);
        this.names = design.layout().names();
    }

    /**
     * Runs what is left of the warm-up.
     *
     * @throws CancellationException if the thread is interrupted; another call goes on from there
     */
    public void warmUp() {
        while (sampler.sweeps() < design.settings().warmup()) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("The warm-up was interrupted.");
            }
            sampler.sweep();
        }
    }

    /** Updates every parameter. Until the warm-up is over, this is one of its sweeps. */
    public void sweep() {
        sampler.sweep();
    }

    /**
     * Copies the current state, as sampled: the sign of beta is not aligned.
     *
     * @param into gets one value for each of {@link #parameterNames}, from its start
     */
    public void copyDraw(double[] into) {
        if (into.length < names.size()) {
            throw new BadInputException(
                    "A draw has " + names.size() + " values, but the array holds " + into.length + ".");
        }
        sampler.copyDraw(into);
    }

    /** {@return the names of a draw's values, in order} */
    public List<String> parameterNames() {
        return names;
    }

    /** {@return the sweeps so far, warm-up included} */
    public long sweeps() {
        return sampler.sweeps();
    }

    /** {@return the Metropolis steps on the direction so far, warm-up included} */
    public long directionSteps() {
        return sampler.directionSteps();
    }

    /** {@return the marginal log posterior of the direction, given the rest of the current state} */
    public DirectionDensity directionDensity() {
        double[] draw = new double[names.size()];
        sampler.copyDraw(draw);
        return new DirectionDensity(design, samplers, draw);
    }
}

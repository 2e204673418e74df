package dev.bindex.internal.family;

import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.SingleKernel;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.kernel.VectorPrecision;
import dev.bindex.internal.random.Acceptance;
import java.util.function.Supplier;

/**
 * A family's part of one chain: its pass over the rows, and the update of its own parameters.  It allocates nothing once built.
 */
public abstract class FamilyLikelihood {
    final OutcomeRows rows;

    /** The chain's present linear predictor. */
    public interface Current {
        /** The sum of the passes over all chunks. */
        double value();

        /** One chunk, written to {@code scratch}. */
        double[] linearPredictor(int chunk, double[] scratch);

        /** Repeats the passes, after {@link FamilyLikelihood#use} has changed them. */
        void reevaluate();
    }

    FamilyLikelihood(OutcomeRows rows) {
        this.rows = rows;
    }

    /** Takes the parameters at which later passes are made. The dispersion is not among them: callers divide by it. */
    public void use(double[] parameters) {}

    /** As {@link LikelihoodKernel#logLikelihood}. Several threads may run it on different chunks. */
    public abstract double pass(int chunk, double[] eta, double[] score, double[] weight, double[] lanes);

    /** The same for the strip with this number, whose outcomes are y, as {@link SingleKernel#logLikelihood}. */
    public abstract double pass(int number, float[] y, Strip strip);

    /** One strip of a chunked vector. */
    static void narrow(double[][] values, int number, Strip strip, float[] out) {
        VectorPrecision.narrow(values[Strip.chunkOf(number)], Strip.start(number), strip.rows, out);
    }

    /**
     * Updates the parameters given the linear predictor, and leaves the passes at their new values.
     *
     * @param adapting whether this is warm-up, when a stranded chain may be moved by other means
     */
    public void draw(double[] parameters, Current current, boolean adapting) {}

    /** Takes what is to make and count the Metropolis decisions of {@link #draw}, if that has any. */
    public void decideWith(Supplier<Acceptance> decisions) {}

    /** Sets up later draws from a typical point, at which the likelihood stands. It must come before the first. */
    public void tune(double[] parameters, Current current) {}

    /**
     * For finding a start: moves parameters that change the pass towards their conditional mode, as {@link #draw} would.
     *
     * @return whether there are any
     */
    public boolean settle(double[] parameters, Current current) {
        return false;
    }

    /**
     * For finding a start: sets a dispersion that leaves the pass alone to its conditional mode, and returns the log
     * likelihood plus the log prior of the parameters, which must be those in use.
     *
     * @param value the sum of the passes
     */
    public double maximise(double[] parameters, double value) {
        return value;
    }
}

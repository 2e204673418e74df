package dev.bindex.internal.family;

import dev.bindex.internal.kernel.LikelihoodKernel;

/**
 * A family's part of one chain: its pass over the rows, and the update of its own parameters. As it stands it serves a
 * family that has none. It allocates nothing once built.
 */
public class FamilyLikelihood {
    final OutcomeRows rows;
    private final LikelihoodKernel kernel;

    /** The chain's present linear predictor. */
    public interface Current {
        /** The sum of the passes over all chunks. */
        double value();

        /** One chunk, written to {@code scratch}. */
        double[] linearPredictor(int chunk, double[] scratch);

        /** Repeats the passes, after {@link FamilyLikelihood#use} has changed them. */
        void reevaluate();
    }

    FamilyLikelihood(OutcomeRows rows, LikelihoodKernel kernel) {
        this.rows = rows;
        this.kernel = kernel;
    }

    /** Takes the parameters at which later passes are made. The dispersion is not among them: callers divide by it. */
    public void use(double[] parameters) {}

    /** As {@link LikelihoodKernel#logLikelihood}. Several threads may run it on different chunks. */
    public double pass(int chunk, double[] eta, double[] score, double[] weight, double[] lanes) {
        return kernel.logLikelihood(rows.outcome()[chunk], eta, rows.shape().rowsIn(chunk), score, weight, lanes);
    }

    /** Updates the parameters given the linear predictor, and leaves the passes at their new values. */
    public void draw(double[] parameters, Current current) {}

    /**
     * For finding a start: sets the dispersion to its conditional mode, and returns the log likelihood plus its log
     * prior there.
     *
     * @param value the sum of the passes
     */
    public double maximise(double[] parameters, double value) {
        return value;
    }
}

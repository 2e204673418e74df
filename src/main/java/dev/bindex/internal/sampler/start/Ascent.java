package dev.bindex.internal.sampler.start;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.model.NumericalException;

/** Fisher scoring of one block of parameters, halving any step that lowers the penalised likelihood. */
public abstract class Ascent {
    private static final int MAX_HALVINGS = 30;

    /** The penalised information at the last point scored. */
    final Cholesky information;

    private final String block;
    private final boolean quadratic;
    private final double[] step;
    private final double[] trial;

    /** With a {@code quadratic} objective, one step reaches the mode. */
    Ascent(String block, int size, boolean quadratic) {
        this.block = block;
        this.quadratic = quadratic;
        information = new Cholesky(size);
        step = new double[size];
        trial = new double[size];
    }

    /** The penalised log likelihood at a point, which becomes the likelihood's candidate. May adjust the point. */
    abstract double objective(double[] point);

    /** Accepts the last point evaluated, and writes its gradient, and its information into that matrix. */
    abstract void linearise(double[] point, double[] gradient);

    /**
     * Moves the point to the mode. It stops when the squared length of the next step, in standard errors, is below the
     * tolerance; it takes that step, but leaves the likelihood and the information at the point before it.
     *
     * @return the objective at the last point accepted
     */
    final double maximise(double[] point, double tolerance, int maxSteps) {
        double logDensity = objective(point);
        for (int steps = 1; ; steps++) {
            linearise(point, step);
            if (!information.factor()) {
                throw new NumericalException(
                        "The information matrix of " + block + " is not finite and positive definite.");
            }
            information.solveLower(step);
            double decrement = SmallVectors.dot(step, step);
            information.solveUpper(step);
            if (quadratic || decrement < tolerance) {
                SmallVectors.addScaled(1, step, point);
                return logDensity;
            }
            double reached = advance(point, logDensity);
            if (reached == logDensity || steps == maxSteps) {
                return reached;
            }
            logDensity = reached;
        }
    }

    /** Takes as much of the step as searches, and returns the new logDensity. */
    private double advance(double[] point, double logDensity) {
        double share = 1;
        for (int halvings = 0; halvings < MAX_HALVINGS; halvings++, share /= 2) {
            SmallVectors.copy(point, trial);
            SmallVectors.addScaled(share, step, trial);
            double reached = objective(trial);
            if (reached > logDensity) {
                SmallVectors.copy(trial, point);
                return reached;
            }
        }
        return logDensity;
    }

    public final Cholesky information() {
        return information;
    }
}

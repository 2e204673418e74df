package dev.bindex.internal.numeric;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;

/**
 * Hamiltonian Monte Carlo for a density that is nearly normal. Kicks of tan(turn / 2) and drifts of sin(turn) make the
 * leapfrog exact for a normal density whose precision is the mass, so one quarter turn is then an independent draw. It
 * allocates nothing.
 */
public final class NormalLeapfrog implements Leapfrog.Flows {
    /** A log density with its gradient. */
    public interface Target {
        /** Goes to a position, and writes the gradient there. */
        void moveTo(double[] position, double[] gradient);

        /** At the last position. */
        double logDensity();
    }

    /** The caller sets the start, and finds the end here. */
    public final double[] position;
    /** The caller sets the gradient at the start. */
    public final double[] gradient;

    private final double[] momentum;
    private final Cholesky mass;
    private final Target target;
    private final Randomness random;
    private double kickPerTurn;

    public NormalLeapfrog(int size, Cholesky mass, Target target, Randomness random) {
        this.mass = mass;
        this.target = target;
        this.random = random;
        position = new double[size];
        gradient = new double[size];
        momentum = new double[size];
    }

    /** Follows a trajectory from a start with this log density, and returns the log acceptance ratio of its end. */
    public double follow(double startLogDensity, double turn, int steps) {
        kickPerTurn = 2 * Math.tan(turn / 2) / turn;
        random.fillNormal(momentum);
        double before = startLogDensity - 0.5 * SmallVectors.dot(momentum, momentum);
        mass.solveLower(gradient);
        Leapfrog.integrate(this, turn, steps);
        return target.logDensity() - 0.5 * SmallVectors.dot(momentum, momentum) - before;
    }

    /** The kick, by the whitened gradient. */
    @Override
    public void outer(double turn) {
        SmallVectors.addScaled(kickPerTurn * turn, gradient, momentum);
    }

    /** The drift, after which the gradient is found afresh. */
    @Override
    public void inner(double turn) {
        SmallVectors.copy(momentum, gradient);
        mass.solveUpper(gradient);
        SmallVectors.addScaled(Math.sin(turn), gradient, position);
        target.moveTo(position, gradient);
        mass.solveLower(gradient);
    }
}

package dev.bindex.internal.numeric;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;

/**
 * Hamiltonian Monte Carlo for a density that is nearly normal. Kicks of tan(turn / 2) and drifts of sin(turn) make the
 * leapfrog exact for a normal density whose precision is the mass, so one quarter turn is then an independent draw. It
 * allocates nothing.
 */
public final class NormalLeapfrog {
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

    public NormalLeapfrog(int size, Cholesky mass, Target target, Randomness random) {
        this.mass = mass;
        this.target = target;
        this.random = random;
        position = new double[size];
        gradient = new double[size];
        momentum = new double[size];
    }

    /** Follows a trajectory from a start with this log density, and says whether its end is accepted. */
    public boolean run(double startLogDensity, double turn, int steps) {
        double drift = Math.sin(turn);
        double kick = drift / (1 + Math.cos(turn));
        random.fillNormal(momentum);
        double before = startLogDensity - 0.5 * SmallVectors.dot(momentum, momentum);
        mass.solveLower(gradient);
        for (int step = 0; step < steps; step++) {
            SmallVectors.addScaled(kick, gradient, momentum);
            SmallVectors.copy(momentum, gradient);
            mass.solveUpper(gradient);
            SmallVectors.addScaled(drift, gradient, position);
            target.moveTo(position, gradient);
            mass.solveLower(gradient);
            SmallVectors.addScaled(kick, gradient, momentum);
        }
        return random.accepts(target.logDensity() - 0.5 * SmallVectors.dot(momentum, momentum) - before);
    }
}

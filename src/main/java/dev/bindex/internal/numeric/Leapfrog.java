package dev.bindex.internal.numeric;

/**
 * The leapfrog integrator of Hamiltonian Monte Carlo. It alternates two flows, a drift of the position and a kick of the
 * momentum, with half a step of one of them at each end. If each flow is reversible and keeps volume, so does the whole.
 */
public final class Leapfrog {
    /** The drift and the kick, in either order. */
    public interface Flows {
        /** The flow that begins and ends a trajectory. */
        void outer(double duration);

        void inner(double duration);
    }

    private Leapfrog() {}

    public static void integrate(Flows flows, double step, int steps) {
        flows.outer(step / 2);
        for (int left = steps - 1; left >= 0; left--) {
            flows.inner(step);
            flows.outer(left > 0 ? step : step / 2);
        }
    }
}

package dev.bindex.internal.term;

import dev.bindex.internal.kernel.SplineBasis;
import java.util.stream.IntStream;

/**
 * Makes a curve straight at both ends, as a natural spline is. Few patients lie under its outer splines, so their coefficients
 * continue the line through the two before them. A chain keeps free values in those places, which count for nothing.
 *
 * @param tied the splines at each end that have no coefficient of their own
 */
public record StraightEnds(int tied) {
    public static final StraightEnds NONE = new StraightEnds(0);

    /** The splines that peak beyond this index are tied. */
    private static final double LAST_FREE = 2.5;

    private static final int LEAST_FREE = 4;

    public static StraightEnds of(SplineBasis basis) {
        int beyond = (int) IntStream.range(0, basis.size())
                .filter(spline -> basis.centre(spline) > LAST_FREE)
                .count();
        return new StraightEnds(Math.min(beyond, (basis.size() - LEAST_FREE) / 2));
    }

    /** Overwrites the outer coefficients of some interleaved curves. */
    public void tie(double[] gamma, int curves) {
        for (int low = tied * curves - 1; low >= 0; low--) {
            int high = gamma.length - 1 - low;
            gamma[low] = 2 * gamma[low + curves] - gamma[low + 2 * curves];
            gamma[high] = 2 * gamma[high - curves] - gamma[high - 2 * curves];
        }
    }
}

package dev.bindex;

import dev.bindex.internal.run.Pending.Design;
import dev.bindex.internal.run.Pending.DirectionMarginal;
import dev.bindex.model.BadInputException;
import java.util.Arrays;

/**
 * The marginal log posterior of the direction beta, for people who write their own samplers. The curve gamma is
 * integrated out, and the other parameters are those of one draw. For a binomial or Poisson outcome the likelihood is
 * replaced by its Gaussian approximation at that draw, so an exact sampler must correct for this. Not thread-safe: make
 * one for each thread.
 */
public final class DirectionDensity {
    private final Design design;
    private final DirectionMarginal marginal;
    private final int dimension;

    DirectionDensity(Design design, double[] draw) {
        requireFinite("The draw", draw, design.layout().size());
        this.design = design;
        this.dimension = design.layout().indexCount();
        this.marginal = new DirectionMarginal(design, draw.clone());
    }

    /** {@return the length of beta} */
    public int dimension() {
        return dimension;
    }

    /**
     * {@return the log density on the unit sphere, up to a constant} Allocates nothing.
     *
     * @param beta a unit vector, on the standardised scale
     */
    public double logDensity(double[] beta) {
        requireFinite("The direction", beta, dimension);
        return marginal.logDensity(beta);
    }

    /**
     * {@return the density for the same trial, given another draw}
     *
     * @param draw values in the order of {@link Model#parameterNames}
     */
    public DirectionDensity given(double[] draw) {
        return new DirectionDensity(design, draw);
    }

    private static void requireFinite(String what, double[] values, int length) {
        if (values.length != length) {
            throw new BadInputException(what + " has " + values.length + " values; it must have " + length + ".");
        }
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw new BadInputException(what + " must be finite, but is " + Arrays.toString(values) + ".");
            }
        }
    }
}

package dev.bindex;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.sampler.DirectionMarginal;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.model.BadInputException;
import java.util.Arrays;

/**
 * The marginal log posterior of the direction beta, for people who write their own samplers. The curve gamma is
 * integrated out, and the other parameters are those of one draw. A likelihood that is not normal is
 * replaced by its normal approximation at that draw, which an exact sampler must correct for.
 *
 * <p>It needs a model with one dense index term and one residual variance.
 *
 * <p>It allocates nothing once made. Not thread-safe: make one for each thread.
 */
public final class DirectionDensity {
    /** Wide enough for a finite difference, or for a direction typed to a few digits. */
    private static final double LENGTH_TOLERANCE = 1e-2;

    private final DrawLayout layout;
    private final ParameterBlock[] blocks;
    private final DirectionMarginal marginal;

    DirectionDensity(Design design, Samplers samplers, double[] draw) {
        this.layout = design.layout();
        this.blocks = layout.blocks().toArray(ParameterBlock[]::new);
        Extensions extensions = layout.extensions();
        if (!extensions.hasOneIndex()
                || extensions.curvesMainEffect()
                || extensions.sparse()
                || extensions.varianceByArm()) {
            throw new BadInputException("The density of the direction is that of a model with one dense index term and"
                    + " one residual variance. Of the extensions, only normal scores go with it.");
        }
        if (layout.comparisons().size() > 1) {
            throw new BadInputException(
                    "The density of the direction is that of a trial with two arms, and this one has "
                            + design.settings().arms().size() + ".");
        }
        if (layout.groupSd() != null) {
            throw new BadInputException("The density of the direction is given a draw, which does not hold the groups'"
                    + " intercepts. It needs a trial without groups.");
        }
        requireDraw(draw);
        this.marginal = samplers.marginal(draw);
    }

    /** {@return the length of beta} */
    public int dimension() {
        return layout.indexCount();
    }

    /**
     * {@return the log density on the unit sphere, up to a constant}
     *
     * @param beta a unit vector, on the standardised scale
     */
    public double logDensity(double[] beta) {
        requireValues("The direction", beta, dimension());
        return marginal.logDensity(beta);
    }

    /**
     * Takes the other parameters from another draw of the same trial and model.
     *
     * @param draw values in the order of {@link Model#parameterNames}
     */
    public void conditionOn(double[] draw) {
        requireDraw(draw);
        marginal.conditionOn(draw);
    }

    private void requireDraw(double[] draw) {
        requireValues("The draw", draw, layout.size());
        for (ParameterBlock block : blocks) {
            for (int j = block.start(); block.isPositive() && j < block.end(); j++) {
                if (draw[j] <= 0) {
                    throw new BadInputException(layout.names().get(j) + " is " + draw[j] + "; it must be positive.");
                }
            }
        }
    }

    /** Checks an array that starts with beta. */
    private void requireValues(String what, double[] values, int length) {
        if (values.length != length) {
            throw new BadInputException(what + " has " + values.length + " values; it must have " + length + ".");
        }
        double squares = 0;
        for (int j = 0; j < length; j++) {
            if (!Double.isFinite(values[j])) {
                throw new BadInputException(what + " must be finite, but is " + Arrays.toString(values) + ".");
            }
            squares += j < dimension() ? values[j] * values[j] : 0;
        }
        if (Math.abs(squares - 1) > LENGTH_TOLERANCE) {
            throw new BadInputException("beta must be a unit vector, but its length is " + Math.sqrt(squares) + ".");
        }
    }
}

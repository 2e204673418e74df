package dev.bindex.internal.design;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.model.Prior;
import java.util.List;

/** The von Mises-Fisher prior on beta, on the standardised scale. Immutable. */
public final class DirectionPrior {
    private final double[] centre;
    private final double concentration;

    public DirectionPrior(double[] centre, double concentration) {
        this.centre = concentration > 0 ? centre.clone() : new double[centre.length];
        this.concentration = concentration;
    }

    /** The direction that the user gave; flat if there is none, or if it is still to be estimated. */
    static DirectionPrior of(Prior prior, Scaling scaling) {
        List<String> names = scaling.index().stream().map(ColumnScale::name).toList();
        double[] centre = new double[names.size()];
        double largest =
                prior.direction().values().stream().mapToDouble(Math::abs).max().orElse(0);
        prior.direction().forEach((name, coefficient) -> {
            int j = Design.position(name, names, "an index covariate");
            centre[j] = coefficient / largest * scaling.index().get(j).scale();
        });
        if (largest == 0) {
            return new DirectionPrior(centre, 0);
        }
        SmallVectors.normalise(centre);
        return new DirectionPrior(centre, prior.concentration());
    }

    /** A copy of the unit centre, or zeros when the prior is flat. */
    public double[] centre() {
        return centre.clone();
    }

    public double concentration() {
        return concentration;
    }

    /** The log density, less its constant. */
    public double logDensity(double[] beta) {
        return concentration * SmallVectors.dot(centre, beta);
    }

    /**
     * The log density summed over beta and -beta. The likelihood cannot tell the two apart, so the samplers move on
     * axes under this prior and draw the sign afterwards. No chain can then be caught in a mirror mode.
     */
    public double logAxialDensity(double[] beta) {
        if (concentration == 0) {
            return 0;
        }
        double size = Math.abs(logDensity(beta));
        return size + Math.log(1 + Math.exp(-2 * size));
    }
}

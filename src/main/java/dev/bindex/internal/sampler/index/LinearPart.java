package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.curve.AxisProjection;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.state.ContrastTerms;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.IndexRole;

/**
 * Over the trial's rows a further term's curve has a mean, and a prognostic one's a linear trend too. Another term owns
 * those: the contrast's leading term, or the linear main effects. So while the curve moves, the owner gives up whatever
 * the curve gains, and their sum stays as it is. That change of variables is a shear, which has no Jacobian, and only the
 * owner's prior enters the acceptance ratio.
 */
final class LinearPart {
    /** The curve less its fit by the missing axes. */
    final double[] residualCurve;

    /** The curve's fit, as coefficients of the covariates, when the move began. */
    final double[] slopes;

    /** One for each curve. */
    final double[] intercepts;

    private final Design design;
    private final Likelihood likelihood;
    private final ChainTerm term;
    private final IndexDesign index;
    private final CurvePrior prior;
    private final AxisProjection projection;
    /** The position of the leading term of a further term's contrast; unused for a prognostic term. */
    private final int owner;

    private final IndexParameters leading;
    private final double[] m;
    private final double[] unusedGradient;

    LinearPart(ChainContext context, ChainTerm term) {
        this.term = term;
        index = term.design();
        prior = term.curvePrior();
        design = context.design();
        likelihood = context.likelihood();
        projection = new AxisProjection(prior);
        residualCurve = new double[prior.size()];
        slopes = new double[index.dimension()];
        intercepts = new double[index.curves()];
        owner = ContrastTerms.of(design).stream()
                .filter(contrast -> contrast.further().contains(term.position()))
                .mapToInt(ContrastTerms::leading)
                .findFirst()
                .orElse(term.position());
        leading = new Parameters(design).indices[owner];
        m = new double[design.main().size()];
        unusedGradient = new double[m.length];
    }

    /** Splits the current curve, given statistics at its direction of which only the weights count. */
    void start(IndexParameters from, CurveStatistics statistics) {
        double slope = split(from, statistics);
        for (int curve = 0; curve < intercepts.length; curve++) {
            intercepts[curve] = intercept(from, curve);
        }
        for (int j = 0; j < slopes.length; j++) {
            slopes[j] = slope * from.beta[j];
        }
    }

    /**
     * Takes the missing axes out of a proposed curve, splits it, and moves the owner in the likelihood's candidate.
     *
     * @return the change in the owner's log prior
     */
    double compensate(Parameters point, IndexParameters proposed, CurveStatistics statistics) {
        term.removeMissingAxes(proposed);
        double slope = split(proposed, statistics);
        if (index.role() == IndexRole.FURTHER) {
            leading.set(point.indices[owner]);
            double change = 0;
            for (int curve = 0; curve < intercepts.length; curve++) {
                double shift = intercepts[curve] - intercept(proposed, curve);
                change -= shift * (prior.level(leading.gamma, curve) + shift / 2);
                prior.addLevel(shift, leading.gamma, curve);
            }
            likelihood.move(owner, leading);
            return change / (CurvePrior.LEVEL_SD * CurvePrior.LEVEL_SD);
        }
        SmallVectors.copy(point.m, m);
        m[0] += intercepts[0] - intercept(proposed, 0);
        for (int j = 0; j < slopes.length; j++) {
            m[j + 1] = point.m[j + 1] + (slopes[j] - slope * proposed.beta[j]) * index.toDrawScale(j);
        }
        likelihood.move(m);
        return design.mainPrior().addGradient(m, point.mainSd, unusedGradient)
                - design.mainPrior().addGradient(point.m, point.mainSd, unusedGradient);
    }

    void accept(Parameters point) {
        if (index.role() == IndexRole.FURTHER) {
            point.indices[owner].set(leading);
        } else {
            SmallVectors.copy(m, point.m);
        }
    }

    /** The last fit's value where x'beta is 0. */
    private double intercept(IndexParameters at, int curve) {
        return projection.intercept(curve) + projection.slope() * at.shift();
    }

    /** Returns the fit's slope in x'beta. */
    private double split(IndexParameters at, CurveStatistics statistics) {
        projection.set(statistics);
        projection.fit(at.gamma, residualCurve);
        return projection.slope() * at.zoom / index.indexSd(at.beta);
    }
}

package dev.bindex.internal.sampler.index;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.IndexRole;

/**
 * Lets the leading term and a further one change places. The contrast stays as it is, so only their priors decide. Without
 * it, a chain would keep whichever part of the contrast the leading term happened to find first.
 */
public final class TermExchange implements TermUpdate {
    private final ChainContext context;
    private final int count;
    private final boolean sparse;
    private final double[] levelAxis;
    private final IndexParameters held;

    public TermExchange(ChainContext context) {
        this.context = context;
        count = context.design().settings().extensions().indices();
        sparse = context.design().settings().extensions().sparse();
        levelAxis = new CurvePrior(context.design().basis()).axis(0);
        held = new Parameters(context.design()).leading();
    }

    @Override
    public void update(Parameters point, boolean adapting) {
        int other = 1 + (int) (context.random().uniform() * (count - 1));
        IndexParameters leading = point.leading();
        IndexParameters further = point.indices[other];
        if (!context.random().accepts(logOddsOfLeading(further) - logOddsOfLeading(leading))) {
            return;
        }
        double level = SmallVectors.dot(levelAxis, leading.gamma);
        held.set(leading);
        leading.set(further);
        further.set(held);
        SmallVectors.addScaled(level, levelAxis, leading.gamma);
        SmallVectors.addScaled(-level, levelAxis, further.gamma);
        Likelihood likelihood = context.likelihood();
        likelihood.startCandidate();
        likelihood.move(0, leading);
        likelihood.move(other, further);
        likelihood.evaluateCandidate();
        likelihood.accept();
    }

    /** A term's log prior as the leading one, less that as a further one. */
    private double logOddsOfLeading(IndexParameters term) {
        int size = 0;
        for (double coefficient : term.beta) {
            size += coefficient == 0 ? 0 : 1;
        }
        return IndexRole.LEADING.logScalePrior(term.tau1, term.tau2)
                - IndexRole.FURTHER.logScalePrior(term.tau1, term.tau2)
                + (sparse ? (IndexRole.FURTHER.sparsity() - IndexRole.LEADING.sparsity()) * Math.log(size) : 0)
                + context.directionPrior().logAxialDensity(term.beta);
    }
}

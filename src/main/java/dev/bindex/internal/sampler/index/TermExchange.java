package dev.bindex.internal.sampler.index;

import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import java.util.List;

/**
 * Lets a contrast's leading term and a further one change places. The contrast stays as it is, so only their priors
 * decide. Without it, a chain would keep whichever part of the contrast the leading term happened to find first.
 */
public final class TermExchange implements Move {
    private final Likelihood likelihood;
    private final Randomness random;
    private final ChainTerm leading;
    private final ChainTerm[] further;
    private final Acceptance acceptance;
    private final boolean sparse;
    private final IndexParameters held;

    public TermExchange(ChainContext context, ChainTerm leading, List<ChainTerm> further, Ledger ledger) {
        this.leading = leading;
        this.further = further.toArray(ChainTerm[]::new);
        likelihood = context.likelihood();
        random = context.random();
        acceptance = ledger.acceptance(leading.nameOf("exchange"));
        sparse = context.design().settings().extensions().sparse();
        held = leading.newParameters();
    }

    @Override
    public void run(Parameters point) {
        ChainTerm other = further[(int) (random.uniform() * further.length)];
        IndexParameters first = leading.in(point);
        IndexParameters second = other.in(point);
        if (!acceptance.accepts(logOddsOfLeading(second, other) - logOddsOfLeading(first, other))) {
            return;
        }

        held.set(first);
        first.set(second);
        second.set(held);
        CurvePrior prior = leading.curvePrior();
        for (int curve = 0; curve < prior.curves(); curve++) {
            double level = prior.level(second.gamma, curve);
            prior.addLevel(level, first.gamma, curve);
            prior.addLevel(-level, second.gamma, curve);
        }
        likelihood.startCandidate();
        likelihood.move(leading.position(), first);
        likelihood.move(other.position(), second);
        likelihood.evaluateCandidate();
        likelihood.accept();
    }

    /** The log prior of these parameters in the leading term, less that in the other. */
    private double logOddsOfLeading(IndexParameters at, ChainTerm other) {
        int size = 0;
        for (double coefficient : at.beta) {
            size += coefficient == 0 ? 0 : 1;
        }
        int sparser =
                other.design().prior().sparsity() - leading.design().prior().sparsity();
        return leading.logPrior(at) - other.logPrior(at) + (sparse ? sparser * Math.log(size) : 0);
    }
}

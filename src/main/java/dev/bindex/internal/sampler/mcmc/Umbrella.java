package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;

/**
 * Umbrella sampling (Torrie and Valleau 1977) of a curve's roughness. Among many covariates a rough curve can fit noise,
 * and a chain is slow to leave such a mode. So a move is aimed at the posterior times a weight w that rises with the
 * roughness, and is repeated until a coin with the chance 1 / w stops it. The points where it stops follow the posterior
 * itself, and the work goes to where the chain is slow.
 */
public final class Umbrella implements Move {
    /** The weight is the roughness over the knee to this power, within these limits. */
    private static final double POWER = 4;

    private static final double MOST_LOG_WEIGHT = Math.log(20);

    private final ChainTerm term;
    private final double knee;
    private final Move move;
    private final Acceptance coin;

    /** The weight is 1 up to a roughness of {@code knee}. The move must know the term through this same object. */
    public Umbrella(ChainTerm term, double knee, Move move, Ledger ledger) {
        this.term = term;
        this.knee = knee;
        this.move = move;
        coin = ledger.acceptance(term.nameOf("umbrella"));
    }

    @Override
    public void run(Parameters point) {
        term.umbrella = this;
        do {
            move.run(point);
        } while (!coin.accepts(-logWeight(term.in(point))));
        term.umbrella = null;
    }

    double logWeight(IndexParameters at) {
        double roughness = at.roughness();
        return roughness > knee ? Math.min(MOST_LOG_WEIGHT, POWER * Math.log(roughness / knee)) : 0;
    }
}

package dev.bindex.internal.sampler;

import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.mcmc.Ledger;

/** A way to get a move's Metropolis decision wrong, for showing that a test can tell. */
enum Fault {
    NONE(1),
    /** Every proposal is accepted. Where proposals are nearly exact, that changes little. */
    SKIPPED(0),
    /** The log ratio has the wrong sign and size, which magnifies whatever the decision should correct. */
    REVERSED(-4),

    /** Every decision is right, but a {@link LaidOutPriorTrial} is fitted without its entries, competing events or strata. */
    MISREAD(1);

    private final double factor;

    Fault(double factor) {
        this.factor = factor;
    }

    /** An empty ledger in which the move with this name has the fault. */
    Ledger plantedIn(String move, Randomness random) {
        return new Ledger(name -> new Acceptance(random) {
            @Override
            public boolean accepts(double logRatio) {
                return super.accepts(name.equals(move) ? factor * logRatio : logRatio);
            }
        });
    }
}

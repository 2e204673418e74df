package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DirectionPrior;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.term.IndexRole;

/** What the steps of one chain share. */
public record ChainContext(
        Design design,
        DirectionPrior directionPrior,
        Kernels kernels,
        ChunkTeam team,
        Randomness random,
        Likelihood likelihood) {
    public static ChainContext of(Design design, DirectionPrior directionPrior, Kernels kernels, long stream) {
        ChunkTeam team = new ChunkTeam(design.index().chunks());
        Randomness random = new Randomness(design.settings().seed(), stream);
        return new ChainContext(
                design, directionPrior, kernels, team, random, new Likelihood(design, kernels, team, random));
    }

    /** The length of beta. */
    public int indexCount() {
        return design.index().columns();
    }

    /** The prior on an index term's direction. Only a leading term's can be other than flat. */
    public DirectionPrior directionPrior(int term) {
        return design.indexTerms().get(term).role() == IndexRole.LEADING
                ? directionPrior
                : new DirectionPrior(new double[design.indexTerms().get(term).dimension()], 0);
    }
}

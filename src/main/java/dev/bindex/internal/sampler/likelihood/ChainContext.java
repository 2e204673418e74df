package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DirectionPrior;
import dev.bindex.internal.family.FamilyUpdate;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.random.Randomness;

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
        return new ChainContext(
                design,
                directionPrior,
                kernels,
                team,
                new Randomness(design.settings().seed(), stream),
                new Likelihood(design, kernels, team));
    }

    /** The length of beta. */
    public int indexCount() {
        return design.index().columns();
    }

    public FamilyUpdate newFamilyUpdate() {
        return design.family().newUpdate(design.rows(), random);
    }
}

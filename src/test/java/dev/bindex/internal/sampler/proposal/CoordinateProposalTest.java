package dev.bindex.internal.sampler.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.MadeTrial;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With no data, Metropolis-Hastings on these proposals must return the prior, whichever covariates they prefer. */
class CoordinateProposalTest {
    private static final int P = 6;
    private static final int STEPS = 400_000;

    /** The shares of each size, then of each covariate in use, then the mean fourth power of a coefficient in a pair. */
    private static double[] frequencies(int term, boolean withHastings) {
        ChainContext context = Samplers.of(Design.of(
                        new MadeTrial(Family.GAUSSIAN, 50, P).build(1),
                        ModelSettings.defaults(Family.GAUSSIAN, Method.EXACT, 1)
                                .withExtensions(new Extensions(2, 0, true, false, List.of()))))
                .context(0);
        Randomness random = context.random();
        double[] appeal = {7, 1, 1, 1, 2, 1};
        CoordinateProposal proposal =
                new CoordinateProposal(random, new ChainTerm(context, term), true, appeal, new Ledger(random));
        IndexParameters at = new IndexParameters(P, 4);
        IndexParameters next = at.copy();
        double[] shares = new double[2 * P + 1];
        double pairs = 0;
        for (int step = 0; step < STEPS; step++) {
            next.set(at);
            double logHastings = proposal.propose(at, next, 1);
            if (withHastings ? random.accepts(logHastings) : Double.isFinite(logHastings)) {
                at.set(next);
            }
            int size = (int) Arrays.stream(at.beta).filter(b -> b != 0).count();
            shares[size - 1] += 1.0 / STEPS;
            for (int j = 0; j < P; j++) {
                shares[P + j] += at.beta[j] == 0 ? 0 : 1.0 / STEPS;
                shares[2 * P] += size == 2 ? Math.pow(at.beta[j], 4) / 2 : 0;
            }
            pairs += size == 2 ? 1 : 0;
        }
        shares[2 * P] /= pairs;
        return shares;
    }

    private static double[] prior(int sparsity) {
        double total = IntStream.rangeClosed(1, P)
                .mapToDouble(s -> Math.pow(s, -sparsity))
                .sum();
        double meanSize = IntStream.rangeClosed(1, P)
                        .mapToDouble(s -> Math.pow(s, 1 - sparsity))
                        .sum()
                / total;
        double[] shares = new double[2 * P + 1];
        // On a circle the mean of the fourth power of the cosine is 3 / 8.
        Arrays.setAll(shares, k -> k < P ? Math.pow(k + 1, -sparsity) / total : k < 2 * P ? meanSize / P : 0.375);
        return shares;
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 2"})
    void thePriorIsLeftAsItIs(int term, int sparsity) {
        assertThat(frequencies(term, true)).containsExactly(prior(sparsity), within(0.01));
        assertThat(frequencies(term, false)[0]).isNotCloseTo(prior(sparsity)[0], within(0.05));
    }
}

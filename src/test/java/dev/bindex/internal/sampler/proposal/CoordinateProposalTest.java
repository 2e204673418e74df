package dev.bindex.internal.sampler.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.term.IndexRole;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With no data, Metropolis-Hastings on these proposals must return the prior, whichever covariates they prefer. */
class CoordinateProposalTest {
    private static final int P = 6;
    private static final int STEPS = 400_000;

    /** The shares of each size, then of each covariate in use, then the mean fourth power of a coefficient in a pair. */
    private static double[] frequencies(IndexRole role, boolean withHastings) {
        Randomness random = new Randomness(1, 0);
        CoordinateProposal proposal = new CoordinateProposal(random, P, true, role);
        IndexParameters at = new IndexParameters(P, 4);
        IndexParameters next = at.copy();
        // A window spent on the first covariate makes it much the most often proposed.
        for (int step = 0; step < 1000; step++) {
            next.set(at);
            proposal.propose(at, next, 1);
            proposal.decided(step % 3 == 0, true);
        }
        proposal.closeWindow();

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
    @CsvSource({"LEADING, 1", "FURTHER, 2"})
    void thePriorIsLeftAsItIs(IndexRole role, int sparsity) {
        assertThat(frequencies(role, true)).containsExactly(prior(sparsity), within(0.01));
        assertThat(frequencies(role, false)[0]).isNotCloseTo(prior(sparsity)[0], within(0.05));
    }
}

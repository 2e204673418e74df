package dev.bindex.internal.sampler.proposal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.MadeTrial;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever the mixture, Metropolis-Hastings with it must keep a uniform direction and an exponential tau2. */
class MixtureProposalTest {
    private static final int STEPS = 150_000;

    private static AxialShape lopsided(ChainContext context, int degrees, double size, double weight, double tau2) {
        int p = context.indexCount();
        double[] axis = new double[p];
        context.random().fillDirection(axis);
        axis[0] += 2;
        SmallVectors.normalise(axis);
        double[] covariance = new double[p * p];
        for (int j = 0; j < p; j++) {
            covariance[j * p + j] = size * (1 + j) / p;
        }
        return AxialShape.of(axis, covariance, degrees).with(weight, ScaleShape.around(tau2));
    }

    /** The larger relative error in the means of beta[0]^2 and tau2. */
    private static double error(int p, double scale, boolean withHastings) {
        Design design = Design.of(
                new MadeTrial(Family.GAUSSIAN, 50, p).build(1),
                ModelSettings.defaults(Family.GAUSSIAN, Method.EXACT, 1));
        ChainContext context = Samplers.of(design).context(0);
        List<AxialShape> mixture = List.of(
                AxialShape.uniform(p).with(0.3, ScaleShape.BROAD),
                lopsided(context, 1, 0.3, 0.2, 2),
                lopsided(context, 3, 0.2, 0.2, 0.5),
                lopsided(context, 17, 0.1, 0.3, 1));
        MixtureProposal proposal =
                new MixtureProposal(context, new ChainTerm(context, 0), mixture, new Ledger(context.random()));
        IndexParameters at = new Parameters(design).leading();
        IndexParameters next = at.copy();
        double squares = 0;
        double tau2 = 0;
        for (int step = 0; step < STEPS; step++) {
            next.set(at);
            double logHastings = proposal.propose(at, next, scale);
            if (context.random().accepts((withHastings ? logHastings : 0) + at.tau2 - next.tau2)) {
                at.set(next);
            }
            squares += at.beta[0] * at.beta[0] / STEPS;
            tau2 += at.tau2 / STEPS;
        }
        return Math.max(Math.abs(p * squares - 1), Math.abs(tau2 - 1));
    }

    /** Below a scale of 1, all moves are local. */
    @ParameterizedTest
    @CsvSource({"2,1", "5,1", "6,1", "2,0.99", "3,0.99"})
    void leavesAKnownTargetAlone(int p, double scale) {
        assertThat(error(p, scale, true)).isLessThan(0.04);
        assertThat(error(p, scale, false)).isGreaterThan(0.2);
    }
}

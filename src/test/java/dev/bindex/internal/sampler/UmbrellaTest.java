package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.study.Scenario;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UmbrellaTest {
    private static final Trial FEW_PATIENTS =
            new Scenario(200, 8, false, false).simulate(Family.BINOMIAL, 1).trial();
    private static final int WARMUP = 300;
    private static final int DRAWS = 3000;

    /** With one term the umbrella covers the whole scan, and with two only the first term's move. */
    @ParameterizedTest
    @CsvSource({"1", "2"})
    void warmUpOpensItAndItsCoinUndoesItsWeights(int indices) {
        Samplers samplers = Samplers.of(Design.of(
                FEW_PATIENTS,
                new ModelSettings(Family.BINOMIAL, Method.EXACT, 11, WARMUP, 1, 0, Prior.defaults(), true)
                        .withExtensions(new Extensions(indices, 0, indices > 1, false, List.of()))));
        ChainContext context = samplers.context(0);
        ExactSweep chosen = new ExactSweep(context, samplers.exactStart());
        double roughness = meanRoughness(forced(samplers, Double.POSITIVE_INFINITY, Fault.NONE));

        assertThat(meanRoughness(chosen)).isCloseTo(roughness, within(0.1 * roughness));
        assertThat(chosen.ledger().acceptanceRate("term1.umbrella")).isBetween(0.05, 0.8);
        assertThat(meanRoughness(forced(samplers, roughness, Fault.SKIPPED))).isGreaterThan(1.3 * roughness);
    }

    private static ExactSweep forced(Samplers samplers, double knee, Fault ofCoin) {
        ChainContext context = samplers.context(0);
        Ledger ledger = ofCoin.plantedIn("term1.umbrella", context.random());
        return new ExactSweep(
                context, samplers.exactStart(), tuning -> tuning.terms().get(0).umbrellaKnee = knee, ledger);
    }

    private static double meanRoughness(ExactSweep sweep) {
        double sum = 0;
        for (int done = 0; done < WARMUP + DRAWS; done++) {
            sweep.run(done);
            sum += done < WARMUP ? 0 : sweep.point().leading().tau2;
        }
        return sum / DRAWS;
    }
}

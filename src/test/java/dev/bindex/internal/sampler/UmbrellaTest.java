package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.index.IndexUpdate;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.study.Scenario;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class UmbrellaTest {
    private static final Trial FEW_PATIENTS =
            new Scenario(200, 8, false, false).simulate(Family.BINOMIAL, 1).trial();
    private static final Extensions SEVERAL = new Extensions(2, 0, true, false, List.of());
    private static final int WARMUP = 300;
    private static final int TOO_SHORT_TO_OPEN = 50;
    private static final int DRAWS = 3000;

    @Test
    void theCoinUndoesTheWeights() {
        ExactSweep plain = warmedUp(TOO_SHORT_TO_OPEN, Extensions.NONE);
        ExactSweep weighted = warmedUp(WARMUP, Extensions.NONE);
        assertThat(isOpen(plain)).isFalse();
        assertThat(isOpen(weighted)).isTrue();

        double roughness = meanRoughness(plain, () -> plain.run(WARMUP));
        assertThat(meanRoughness(weighted, () -> weighted.run(WARMUP))).isCloseTo(roughness, within(0.1 * roughness));
        Runnable scanWithoutCoin = () -> weighted.updates().forEach(update -> update.update(weighted.point(), false));
        assertThat(meanRoughness(weighted, scanWithoutCoin)).isGreaterThan(1.5 * roughness);
    }

    @Test
    void withSeveralTermsTheLeadingOneTossesTheCoinItself() {
        ExactSweep plain = warmedUp(TOO_SHORT_TO_OPEN, SEVERAL);
        ExactSweep weighted = warmedUp(WARMUP, SEVERAL);
        assertThat(isOpen(plain)).isFalse();
        assertThat(isOpen(weighted)).isTrue();

        double roughness = meanRoughness(plain, () -> plain.run(WARMUP));
        assertThat(meanRoughness(weighted, () -> weighted.run(WARMUP))).isCloseTo(roughness, within(0.1 * roughness));
    }

    @Test
    void aRestoredChainKeepsItsUmbrella() {
        Design design = design(WARMUP, Extensions.NONE);
        Samplers samplers = Samplers.of(design);
        Sampler first = chain(samplers);
        Sampler second = chain(samplers);
        double[] expected = new double[design.layout().size()];
        double[] actual = expected.clone();
        // In a window before the last, and after warm-up.
        for (int stop : new int[] {WARMUP * 2 / 3, WARMUP + 80}) {
            while (first.sweeps() < stop) {
                first.sweep();
            }
            second.restoreState(first.saveState());
            for (int sweep = 0; sweep < WARMUP / 2; sweep++) {
                first.sweep();
                second.sweep();
            }
            first.copyDraw(expected);
            second.copyDraw(actual);
            assertThat(actual).isEqualTo(expected);
        }
    }

    private static Design design(int warmup, Extensions extensions) {
        return Design.of(
                FEW_PATIENTS,
                new ModelSettings(Family.BINOMIAL, Method.EXACT, 11, warmup, 1, 0, Prior.defaults(), true)
                        .withExtensions(extensions));
    }

    private static Sampler chain(Samplers samplers) {
        ChainContext context = samplers.context(0);
        return new MarkovChain(context, new ExactSweep(context, samplers.exactStart()));
    }

    private static ExactSweep warmedUp(int warmup, Extensions extensions) {
        Samplers samplers = Samplers.of(design(warmup, extensions));
        ExactSweep sweep = new ExactSweep(samplers.context(0), samplers.exactStart());
        for (int done = 0; done < warmup; done++) {
            sweep.run(done);
        }
        return sweep;
    }

    private static boolean isOpen(ExactSweep sweep) {
        return ((IndexUpdate) sweep.updates().get(0)).umbrella().isOpen();
    }

    private static double meanRoughness(ExactSweep sweep, Runnable step) {
        return DoubleStream.generate(() -> {
                    step.run();
                    return sweep.point().leading().tau2;
                })
                .limit(DRAWS)
                .average()
                .orElseThrow();
    }
}

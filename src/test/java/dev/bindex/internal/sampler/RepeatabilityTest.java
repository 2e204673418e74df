package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.kernel.Jvm;
import dev.bindex.internal.kernel.KernelChoice;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RepeatabilityTest {
    private static Samplers samplers(MadeTrial trial, Method method, int warmup) {
        Prior prior = Prior.defaults().withDirection(Map.of("x0", 1.0), 0.5);
        return Samplers.of(
                Design.of(trial.build(1), new ModelSettings(trial.family, method, 8, warmup, 7, 0, prior, true)));
    }

    @ParameterizedTest
    @EnumSource
    void aChainRestoredAtEverySweepFollowsTheSamePath(Method method) {
        for (Family family : Family.values()) {
            if (method == Method.PAPER && !Families.of(family).isInPaper()) {
                continue;
            }
            MadeTrial trial = new MadeTrial(family, 300, 3);
            trial.sites = 10;
            trial.binaryCovariates = family == Family.POISSON;
            Samplers samplers = samplers(trial, method, 60);
            Sampler unbroken = samplers.create(2);
            Sampler broken = samplers.create(2);
            for (int sweep = 0; sweep < 70; sweep++) {
                byte[] state = broken.saveState();
                broken = samplers.create(2);
                broken.restoreState(state);
                assertThat(Run.advance(broken, 1)).isEqualTo(Run.advance(unbroken, 1));
            }
        }
    }

    /** With gradient moves; with joint trajectories; and with several terms, dense and sparse. */
    @ParameterizedTest
    @CsvSource({
        "POISSON, 300, 9, 1, false",
        "BINOMIAL, 60, 25, 1, false",
        "BINOMIAL, 200, 8, 2, false",
        "GAUSSIAN, 200, 9, 3, true",
        "STUDENT, 200, 4, 2, true"
    })
    void soDoesAWideOrExtendedChain(Family family, int patients, int covariates, int indices, boolean sparse) {
        Extensions extensions = new Extensions(indices, indices - 1, sparse, sparse, List.of());
        Samplers samplers = Samplers.of(Design.of(
                new MadeTrial(family, patients, covariates).build(1),
                new ModelSettings(family, Method.EXACT, 8, 200, 7, 0, Prior.defaults(), true)
                        .withExtensions(extensions)));
        Sampler unbroken = samplers.create(0);
        Sampler broken = samplers.create(0);
        for (int sweep = 0; sweep < 220; sweep += 11) {
            byte[] state = broken.saveState();
            broken = samplers.create(0);
            broken.restoreState(state);
            assertThat(Run.advance(broken, 11)).isEqualTo(Run.advance(unbroken, 11));
        }
    }

    @ParameterizedTest
    @EnumSource
    void soDoesAChainInEachRegimeWithItsCounts(Regime regime) {
        Samplers samplers = Samplers.of(
                new Calibration(regime, regime.family, 150, 1).design(regime.simulate(regime.family, 2, 2), 2));
        Sampler unbroken = regime.chain(samplers, Fault.NONE);
        Sampler broken = regime.chain(samplers, Fault.NONE);
        for (int sweep = 0; sweep < 180; sweep += 30) {
            byte[] state = broken.saveState();
            broken = regime.chain(samplers, Fault.NONE);
            broken.restoreState(state);
            assertThat(Run.advance(broken, 30)).isEqualTo(Run.advance(unbroken, 30));
        }
        assertThat(broken.report()).isNotNull().isEqualTo(unbroken.report());
        assertThat(broken.saveState()).isEqualTo(unbroken.saveState());
    }

    @ParameterizedTest
    @EnumSource
    void helpersDoNotChangeTheDraws(Method method) {
        Samplers samplers = samplers(new MadeTrial(Family.BINOMIAL, 25_000, 3), method, 20);
        ExecutorService pool = Executors.newFixedThreadPool(2);
        AtomicInteger started = new AtomicInteger();
        Sampler helped = samplers.create(0);
        helped.recruitHelpers(
                task -> {
                    started.incrementAndGet();
                    pool.execute(task);
                },
                2);
        double[] withHelpers = Run.advance(helped, 30);
        helped.dismissHelpers();
        pool.shutdown();
        Sampler alone = samplers.create(0);
        alone.recruitHelpers(Runnable::run, 2);
        assertThat(started).hasValue(2);
        assertThat(withHelpers).isEqualTo(Run.advance(alone, 30));
    }

    @Test
    void theStateOfTheJitDoesNotChangeTheDraws() throws Exception {
        KernelChoice here = KernelChoice.current();
        String interpreted = Jvm.run(
                Digest.class,
                Jvm.VECTORS,
                "-Xint",
                "-Dbindex.kernels=" + here.name(),
                "-XX:MaxVectorSize=" + here.vectorBits() / Byte.SIZE);
        for (int i = 0; i < 40; i++) {
            assertThat(Digest.ofShortRuns()).isEqualTo(interpreted);
        }
    }

    @Test
    void exactChainsStartFarApart() {
        Samplers samplers = samplers(new MadeTrial(Family.GAUSSIAN, 300, 10), Method.EXACT, 0);
        double[][] starts = IntStream.range(0, 6)
                .mapToObj(chain -> Arrays.copyOf(Run.advance(samplers.create(chain), 0), 10))
                .toArray(double[][]::new);
        assertThat(IntStream.range(1, 6)
                        .mapToDouble(chain -> Math.abs(SmallVectors.dot(starts[0], starts[chain])))
                        .average()
                        .orElseThrow())
                .isLessThan(0.5);
    }

    static final class Digest {
        static String ofShortRuns() {
            StringBuilder digest = new StringBuilder();
            for (Family family : Family.values()) {
                Method method = family == Family.GAUSSIAN ? Method.PAPER : Method.EXACT;
                // Interpreted vectors are slow. Only the banded products need 256 rows, and the paper's families try
                // those.
                boolean longer = Families.of(family).isInPaper();
                digest.append(Arrays.hashCode(Run.advance(
                        samplers(new MadeTrial(family, longer ? 260 : 45, 2), method, 0)
                                .create(0),
                        longer ? 15 : 5)));
            }
            return digest.toString();
        }

        public static void main(String[] args) {
            System.out.println(ofShortRuns());
        }

        private Digest() {}
    }
}

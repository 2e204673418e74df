package dev.bindex.internal.run;

import static dev.bindex.Fits.TRIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.Fits;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.sampler.Sampler;
import dev.bindex.internal.store.FitFolder;
import dev.bindex.internal.store.FitSettings;
import dev.bindex.internal.store.FolderWriter;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.store.Origin;
import dev.bindex.internal.store.RunLength;
import dev.bindex.internal.store.StoredFit;
import dev.bindex.internal.store.TrialFile;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.NumericalException;
import dev.bindex.table.Encoding;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The loop around the sampler, with samplers that count in place of real ones. */
@Timeout(120)
class StoppingRuleTest {
    private static final int WARMUP = ModelSettings.DEFAULT_WARMUP;
    private static final long ENDLESS = 1_000_000_000_000L;
    private static final Execution TWO_THREADS = Execution.defaults().withThreads(2);

    @TempDir
    Path folder;

    @Test
    void aNonFiniteDrawStopsEveryChainAndIsNeverStored() {
        LongFunction<Sampler> samplers = chain -> new Counter() {
            @Override
            public void sweep() {
                super.sweep();
                if (sweeps() > WARMUP) {
                    LockSupport.parkNanos(100_000);
                }
            }

            @Override
            public void copyDraw(double[] into) {
                super.copyDraw(into);
                into[1] = chain == 1 && sweeps() == WARMUP + 50 ? Double.NaN : into[1];
            }
        };
        assertThatThrownBy(() -> run(2, ENDLESS, TWO_THREADS.withCheckpointSeconds(0.001), samplers))
                .isInstanceOf(NumericalException.class)
                .hasMessageContainingAll("Chain 2", "after " + (WARMUP + 50) + " sweeps", "beta[x2] is NaN");

        StoredFit kept = FitFolder.read(folder);
        assertThat(kept.manifest().status()).isEqualTo(Manifest.Status.PARTIAL);
        assertThat(kept.length(1)).isBetween(1L, 49L);
        double[] sweep = {WARMUP};
        kept.forEachDraw(1, draw -> assertThat(draw).containsOnly(++sweep[0]));
    }

    @Test
    void aSamplersOwnFailureKeepsItsCause() {
        LongFunction<Sampler> samplers = chain -> new Counter() {
            @Override
            public void sweep() {
                throw new NumericalException("The matrix is singular.");
            }
        };
        assertThatThrownBy(() -> run(1, 10, TWO_THREADS, samplers))
                .isInstanceOf(NumericalException.class)
                .hasMessageContainingAll("Chain 1", "The matrix is singular.");
    }

    @Test
    void streamingToDiskAllocatesNothingBetweenCheckpoints() {
        int stretch = 20_000;
        long[] allocated = new long[6];
        LongFunction<Sampler> samplers = chain -> new Counter() {
            @Override
            public void sweep() {
                if (sweeps() % stretch == 0) {
                    allocated[(int) (sweeps() / stretch)] = Fits.allocated();
                }
                super.sweep();
            }
        };
        run(1, 5L * stretch, TWO_THREADS.withCheckpointSeconds(1000), samplers);
        // The first stretch loads classes, and compiling a method may create its string constants.
        assertThat(IntStream.range(1, 5)
                        .mapToLong(i -> allocated[i + 1] - allocated[i])
                        .min())
                .hasValue(0);
    }

    @Test
    void aLoneChainGetsTheSpareThreadsAndGivesThemBack() {
        Counter lone = new Counter();
        run(1, 10, Execution.defaults().withThreads(4), chain -> lone);
        assertThat(lone.helpers).containsExactly(3, 0);
    }

    @Test
    void theLastChainRunningGetsTheThreadOfOneThatEnded() {
        Counter last = new Counter() {
            @Override
            public void sweep() {
                super.sweep();
                if (helpers.isEmpty()) {
                    LockSupport.parkNanos(20_000_000);
                }
            }
        };
        run(2, 10, TWO_THREADS, chain -> chain == 1 ? last : new Counter());
        assertThat(last.helpers).containsExactly(1, 0);
    }

    @Test
    void oneThreadMeansNoHelpers() {
        Counter lone = new Counter();
        run(1, 10, Execution.defaults().withThreads(1), chain -> lone);
        assertThat(lone.helpers).isEmpty();
    }

    private void run(int chains, long draws, Execution execution, LongFunction<Sampler> samplers) {
        FitSettings settings = new FitSettings(
                ModelSettings.defaults(Family.BINOMIAL, Method.EXACT, 1), 1, new RunLength(draws, 0, draws), false, 0);
        Manifest manifest = new NewFit(
                        TRIAL, settings, IntStream.range(0, chains).boxed().toList(), execution)
                .manifest(Origin.UNKNOWN, TrialFile.facts(TRIAL, 0, Map.of(), List.of()), Encoding.identity(TRIAL));
        try (FolderWriter writer = FolderWriter.create(manifest, TRIAL, folder, false, execution.checkpointNanos())) {
            StoppingRule.complete(writer, samplers, execution);
        }
    }

    /** Each value of its draw is its number of sweeps. */
    private static class Counter implements Sampler {
        final List<Integer> helpers = new ArrayList<>();
        private long sweeps;

        @Override
        public void sweep() {
            sweeps++;
        }

        @Override
        public long sweeps() {
            return sweeps;
        }

        @Override
        public long directionSteps() {
            return sweeps;
        }

        @Override
        public void copyDraw(double[] into) {
            Arrays.fill(into, (double) sweeps);
        }

        @Override
        public byte[] saveState() {
            return new byte[0];
        }

        @Override
        public void restoreState(byte[] state) {
            throw new AssertionError("These tests never resume.");
        }

        @Override
        public void recruitHelpers(Executor executor, int count) {
            helpers.add(count);
        }

        @Override
        public void dismissHelpers() {
            helpers.add(0);
        }
    }
}

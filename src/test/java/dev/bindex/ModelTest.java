package dev.bindex;

import static dev.bindex.Fits.DRAWS;
import static dev.bindex.Fits.MODEL;
import static dev.bindex.Fits.TRIAL;
import static dev.bindex.Fits.WARMUP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(120)
class ModelTest {
    static Stream<Arguments> badSettings() {
        return Stream.of(
                bad("chains is 0", model -> model.chains(0)),
                bad("draws is 0", model -> model.draws(0)),
                bad("draws is " + Long.MAX_VALUE, model -> model.draws(Long.MAX_VALUE)),
                bad("warm-up sweeps is -1", model -> model.warmup(-1)),
                bad("thinning is 0", model -> model.thin(0)),
                bad("basis is 3", model -> model.basis(3)),
                bad("threads is 0", model -> model.threads(0)),
                bad("is -1", model -> model.firstChain(-1)),
                bad("threshold is -0.5", model -> model.threshold(-0.5)),
                bad("concentration is NaN", model -> model.proposalConcentration(Double.NaN)),
                bad("ESS to run for is -1", model -> model.untilEss(-1)),
                bad("checkpoints is 0", model -> model.checkpointSeconds(0)),
                bad("not a SHA-256", model -> model.source("trial.csv", "abc")));
    }

    private static Arguments bad(String message, UnaryOperator<Model> setter) {
        return arguments(message, setter);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void badSettings(String message, UnaryOperator<Model> setter) {
        assertThatThrownBy(() -> setter.apply(MODEL))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aSetterLeavesTheOriginalAloneAndTheBasisFollowsTheMethodUntilSet() {
        Model model = Bindex.model(Family.POISSON);
        assertThat(model.method(Method.PAPER).basis()).isEqualTo(7);
        assertThat(model.basis(9).method(Method.PAPER).basis()).isEqualTo(9);
        assertThat(model.basis()).isEqualTo(11);
    }

    @Test
    void drawsDependOnTheSeedButNotOnThreadsOrTheExecutor() throws Exception {
        Model model = MODEL.chains(3);
        double[][][] expected = Fits.draws(model.threads(1).fit(TRIAL));
        assertThat(Fits.draws(model.seed(8).fit(TRIAL))).isNotEqualTo(expected);
        assertThat(expected[0]).isNotEqualTo(expected[1]);

        Model refused = model.executor(task -> {
            throw new RejectedExecutionException();
        });
        for (Model variant : List.of(model, model.executor(Runnable::run), model.executor(task -> {}), refused)) {
            assertThat(Fits.draws(variant.threads(7).fit(TRIAL))).isEqualTo(expected);
        }
        ExecutorService single = Executors.newSingleThreadExecutor();
        try {
            Fit fromInside = single.submit(
                            () -> model.threads(4).executor(single).fit(TRIAL))
                    .get();
            assertThat(Fits.draws(fromInside)).isEqualTo(expected);
        } finally {
            single.shutdown();
        }
    }

    @Test
    void aSinkGetsEveryThirdStateOfTheChainThatAHostWouldRun() {
        Model model = MODEL.firstChain(5).thin(3);
        double[][][] sunk = new double[2][DRAWS][];
        AtomicInteger inside = new AtomicInteger();
        model.sample(TRIAL, (chain, draw, values) -> {
            assertThat(inside.incrementAndGet()).isOne();
            sunk[chain - 5][(int) draw] = values.clone();
            inside.decrementAndGet();
        });

        Chain chain = MODEL.chain(TRIAL, 6);
        chain.warmUp();
        assertThat(chain.sweeps()).isEqualTo(WARMUP);
        assertThat(chain.parameterNames()).isEqualTo(model.parameterNames(TRIAL));
        double[] draw = new double[chain.parameterNames().size()];
        for (double[] expected : sunk[1]) {
            chain.sweep();
            chain.sweep();
            chain.sweep();
            chain.copyDraw(draw);
            assertThat(draw).isEqualTo(expected);
        }
    }

    @Test
    void progressRisesToTheTotalOnTheCallingThread() {
        Thread caller = Thread.currentThread();
        List<Progress> seen = new ArrayList<>();
        MODEL.threads(2)
                .progress(progress -> {
                    assertThat(Thread.currentThread()).isSameAs(caller);
                    seen.add(progress);
                })
                .fit(TRIAL);
        assertThat(seen.stream().map(Progress::sweeps).toList()).isSorted().endsWith(2L * (WARMUP + DRAWS));
        assertThat(seen).allMatch(progress -> progress.totalSweeps() == 2 * (WARMUP + DRAWS));
        assertThat(seen.get(seen.size() - 1).warmingUp()).isFalse();
    }

    @Test
    void anInterruptOrAFailingSinkStopsAnEndlessRun() {
        Model endless = MODEL.draws(1_000_000_000_000L).threads(2);
        Fits.interruptAfter(1, listener -> endless.progress(listener).sample(TRIAL, (chain, draw, values) -> {}));

        RuntimeException full = new IllegalStateException("full");
        assertThatThrownBy(() -> endless.sample(TRIAL, (chain, draw, values) -> {
                    if (chain == 1) {
                        throw full;
                    }
                }))
                .isSameAs(full);
    }

    @Test
    void drawsThatCannotFitTheHeapAreRefusedAtOnce() {
        assertThatThrownBy(() -> MODEL.draws(1_000_000_000_000L).fit(TRIAL))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Fit into a folder");
    }
}

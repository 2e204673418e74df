package dev.bindex;

import static dev.bindex.Fits.MODEL;
import static dev.bindex.Fits.TRIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.family.Schedule;
import dev.bindex.internal.sampler.MadeTrial;
import dev.bindex.internal.study.Doses;
import dev.bindex.internal.study.FollowUpPlan;
import dev.bindex.internal.study.GroupedTrial;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.TrialLayout;
import dev.bindex.model.Additive;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChainTest {
    @ParameterizedTest
    @CsvSource({
        "EXACT, BINOMIAL",
        "EXACT, GAUSSIAN",
        "EXACT, POISSON",
        "EXACT, SURVIVAL",
        "EXACT, ORDINAL",
        "EXACT, NEGATIVE_BINOMIAL",
        "EXACT, STUDENT",
        "PAPER, BINOMIAL",
        "PAPER, GAUSSIAN",
        "PAPER, POISSON"
    })
    void aWarmChainAndItsDensityAllocateNothing(Method method, Family family) {
        Trial trial = new MadeTrial(family, 2500, 3).build(1);
        Chain chain = Fits.model(family).method(method).chain(trial, 0);
        chain.warmUp();
        DirectionDensity density = chain.directionDensity();
        double[] draw = new double[chain.parameterNames().size()];
        double[] beta = {0.6, 0, 0.8};
        assertAllocatesNothing(() -> {
            chain.sweep();
            chain.copyDraw(draw);
            density.conditionOn(draw);
            density.logDensity(beta);
        });
    }

    /** With gradient moves; with joint trajectories; and with every extension. */
    @ParameterizedTest
    @CsvSource({"POISSON, 500, 12, false", "BINOMIAL, 60, 25, false", "GAUSSIAN, 500, 12, true"})
    void aWideOrFlexibleChainAllocatesNothing(Family family, int patients, int covariates, boolean flexible) {
        Trial trial = new Scenario(patients, covariates, true, false)
                .simulate(family, 1)
                .trial();
        Chain chain = Bindex.model(family).flexible(flexible).warmup(150).chain(trial, 0);
        chain.warmUp();
        double[] draw = new double[chain.parameterNames().size()];
        assertAllocatesNothing(() -> {
            chain.sweep();
            chain.copyDraw(draw);
        });
    }

    @ParameterizedTest
    @CsvSource({"VISITS_WITHIN_SITES, POISSON", "CHANGING_VISITS, GAUSSIAN", "CLUSTER_RANDOMISED, GAUSSIAN"})
    void aChainWithGroupsAllocatesNothing(GroupedTrial design, Family family) {
        Chain chain = Fits.model(family).chain(design.simulate(family, 20, 1), 0);
        chain.warmUp();
        double[] draw = new double[chain.parameterNames().size()];
        assertAllocatesNothing(() -> {
            chain.sweep();
            chain.copyDraw(draw);
        });
    }

    @ParameterizedTest
    @CsvSource({"BINOMIAL, false", "GAUSSIAN, true"})
    void aChainWithSeveralArmsAllocatesNothing(Family family, boolean flexible) {
        Chain chain = Fits.model(family)
                .flexible(flexible)
                .chain(
                        new Scenario(400, 3, true, false)
                                .simulate(family, FollowUpPlan.USUAL, new Doses(3), 1, 1, 0)
                                .trial(),
                        0);
        chain.warmUp();
        double[] draw = new double[chain.parameterNames().size()];
        assertAllocatesNothing(() -> {
            chain.sweep();
            chain.copyDraw(draw);
        });
    }

    @Test
    void aChainWithEveryPartOfADesignAllocatesNothing() {
        Table table = new TrialLayout(8, 0.5, 3, 0.3, 0.5)
                .arrange(
                        new Scenario(600, 2, true, false).simulate(Family.SURVIVAL, 1),
                        Family.SURVIVAL,
                        FollowUpPlan.USUAL,
                        1,
                        false);
        Columns columns = Columns.of("y", "a")
                .index("x1", "x2")
                .status("status")
                .event("1")
                .competing("2")
                .entry("entry")
                .strata("stratum")
                .effectBy("site");
        Chain chain = Fits.model(Family.SURVIVAL).chain(columns.encode(table).trial(), 0);
        chain.warmUp();
        double[] draw = new double[chain.parameterNames().size()];

        assertAllocatesNothing(() -> {
            chain.sweep();
            chain.copyDraw(draw);
        });
    }

    @Test
    void aChainWithAdditiveTermsAndGroupsAllocatesNothing() {
        Chain chain = Fits.model(Family.POISSON)
                .additive(Additive.BOTH)
                .chain(GroupedTrial.CLUSTER_RANDOMISED.simulate(Family.POISSON, 20, 1), 0);
        chain.warmUp();
        double[] draw = new double[chain.parameterNames().size()];

        assertThat(chain.parameterNames()).anyMatch(name -> name.startsWith("additive_effect"));
        assertAllocatesNothing(() -> {
            chain.sweep();
            chain.copyDraw(draw);
        });
    }

    @Test
    void aChainWithTiedTimesAllocatesNothing() {
        Chain chain = Fits.model(Family.SURVIVAL).chain(Schedule.HALF_EXACT.simulate(600, -0.5, 1), 0);
        chain.warmUp();
        assertAllocatesNothing(chain::sweep);
    }

    /** Vector code allocates until the JIT has compiled it, so this waits for that. */
    private static void assertAllocatesNothing(Runnable sweep) {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        long bytes;
        do {
            long before = Fits.allocated();
            for (int i = 0; i < 200; i++) {
                sweep.run();
            }
            bytes = Fits.allocated() - before;
        } while (bytes > 0 && System.nanoTime() < deadline);
        assertThat(bytes).isZero();
    }

    @Test
    void theDensityPrefersTheTrueDirectionWhicheverItsSign() {
        Scenario scenario = new Scenario(2000, 3, true, false);
        Trial trial = scenario.simulate(Family.GAUSSIAN, 1).trial();
        Model model = Fits.model(Family.GAUSSIAN);
        Chain chain = model.chain(trial, 0);
        chain.warmUp();
        double[] draw = new double[chain.parameterNames().size()];
        chain.copyDraw(draw);
        DirectionDensity density = model.directionDensity(trial, draw);

        double[] truth = scenario.direction();
        double atTruth = density.logDensity(truth);
        assertThat(atTruth).isGreaterThan(density.logDensity(new double[] {0, 0, 1}) + 10);
        assertThat(density.logDensity(Arrays.stream(truth).map(b -> -b).toArray()))
                .isCloseTo(atTruth, within(1e-6));
        assertThat(chain.directionDensity().logDensity(truth)).isEqualTo(atTruth);

        chain.sweep();
        chain.copyDraw(draw);
        density.conditionOn(draw);
        assertThat(density.logDensity(truth))
                .isNotEqualTo(atTruth)
                .isEqualTo(chain.directionDensity().logDensity(truth));
    }

    @Test
    void wrongArraysAreRefused() {
        Chain chain = MODEL.chain(TRIAL, 0);
        DirectionDensity density = chain.directionDensity();
        assertThatThrownBy(() -> chain.copyDraw(new double[2])).isInstanceOf(BadInputException.class);
        assertThatThrownBy(() -> density.conditionOn(new double[2])).hasMessageContaining("The draw has 2 values");
        assertThatThrownBy(() -> density.logDensity(new double[2])).hasMessageContaining("must have 3");
        assertThatThrownBy(() -> density.logDensity(new double[3])).hasMessageContaining("unit");
        assertThatThrownBy(() -> density.logDensity(new double[] {1, 0, Double.NaN}))
                .hasMessageContaining("finite");
    }

    @Test
    void anInterruptedWarmUpCanGoOn() {
        Chain chain = MODEL.chain(TRIAL, 0);
        chain.sweep();
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(chain::warmUp).isInstanceOf(CancellationException.class);
        } finally {
            Thread.interrupted();
        }
        chain.warmUp();
        assertThat(chain.sweeps()).isEqualTo(Fits.WARMUP);
    }
}

package dev.bindex.internal.sampler.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.random.Randomness;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DualAveragingTest {
    /** A random walk with steps of sd s on a standard normal is accepted at the rate (2 / pi) atan(2 / s). */
    @ParameterizedTest
    @CsvSource({"0.01, 0.44", "50, 0.44", "1, 0.8"})
    void findsTheStepThatHasTheTargetRate(double initial, double target) {
        Randomness random = new Randomness(1, 0);
        Ledger ledger = new Ledger(random);
        StepSize.Range range = new StepSize.Range(initial, target, 100);
        double x = 0;
        for (int sweeps : new int[] {100, 300, 2000}) {
            StepSize step = ledger.stepSize("walk", range);
            DualAveraging tuning = ledger.startTuning().get(0);
            for (int sweep = 0; sweep < sweeps; sweep++) {
                double y = x + step.value() * random.normal();
                x = step.acceptance().accepts(0.5 * (x * x - y * y)) ? y : x;
                tuning.update();
            }
            tuning.finish();
            ledger = ledger.next();
        }
        assertThat(2 / Math.PI * Math.atan(2 / ledger.stepSize("walk", range).value()))
                .isCloseTo(target, within(0.04));
    }
}

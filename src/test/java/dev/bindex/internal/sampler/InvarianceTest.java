package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.model.Family;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The regimes whose short chains can stay in a side mode, which calibration cannot tell from a wrong move. */
class InvarianceTest {
    private static final double LEVEL = 0.001;
    private static final int REPLICATES = 200;

    @ParameterizedTest
    @CsvSource({
        "GRADIENT,POISSON,term1.gradient",
        "SEVERAL_TERMS,GAUSSIAN,term1.window",
        "FLEXIBLE,POISSON,additive.shape"
    })
    void aChainThatStartsAtTheTruthDriftsOnlyWithAFault(Regime regime, Family family, String move) {
        Invariance test = new Invariance(regime, family);
        assertThat(test.pValue(REPLICATES, Fault.NONE, move)).isGreaterThan(LEVEL);
        assertThat(test.pValue(REPLICATES, Fault.REVERSED, move)).isLessThan(LEVEL);
    }
}

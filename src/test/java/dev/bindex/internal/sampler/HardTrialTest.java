package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.posterior.diagnostics.Diagnostics;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.model.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class HardTrialTest {
    private static final int DRAWS = ModelSettings.DEFAULT_DRAWS;

    static Stream<HardTrial> ofThePapersFamilies() {
        return Stream.of(HardTrial.values())
                .filter(hard -> Families.of(hard.family).isInPaper());
    }

    /** The limits leave room for other processors, whose rounding gives other chains. */
    @ParameterizedTest
    @EnumSource
    void exactMixesAtTheDefaults(HardTrial hard) {
        Run run = new Run(
                Design.of(hard.recipe().build(1), ModelSettings.defaults(hard.family, Method.EXACT, 1)), 2, DRAWS);
        List<double[]> quantities = new ArrayList<>(List.of(run.contrasts(0, 20)));
        for (int j = run.layout.main().start();
                j < run.layout.curveScales().get(0).start();
                j++) {
            quantities.add(run.column(j));
        }
        Diagnostics diagnostics = new Diagnostics(DRAWS, DRAWS);
        for (double[] draws : quantities) {
            Marginal marginal = diagnostics.summarise("", draws);
            assertThat(marginal.rhat()).isLessThan(1.03);
            assertThat(marginal.essBulk()).isGreaterThan(150);
        }
    }

    @ParameterizedTest
    @MethodSource("ofThePapersFamilies")
    void paperStaysFiniteAndMoves(HardTrial hard) {
        Run run = new Run(
                Design.of(hard.recipe().build(1), ModelSettings.defaults(hard.family, Method.PAPER, 1)), 1, 200);
        assertThat(Arrays.stream(run.draws).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite))
                .isTrue();
        assertThat(Arrays.stream(run.contrasts(0, 1)[0]).distinct().count()).isGreaterThan(100);
        if (run.layout.indexCount() == 1) {
            assertThat(run.column(0)).containsOnly(Math.signum(run.column(0)[0]));
        } else {
            assertThat(Arrays.stream(run.column(0)).distinct().count()).isGreaterThan(10);
        }
    }
}

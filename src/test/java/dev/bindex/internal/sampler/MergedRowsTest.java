package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergedRowsTest {
    /** Twelve binary covariates leave more than one chunk of distinct rows. */
    @ParameterizedTest
    @CsvSource({"BINOMIAL, 300, 3", "GAUSSIAN, 300, 3", "POISSON, 9000, 12"})
    void mergingDoesNotChangeThePaperMethodsDraws(Family family, int patients, int covariates) {
        MadeTrial made = new MadeTrial(family, patients, covariates);
        made.binaryCovariates = true;
        Trial trial = made.build(1);
        ModelSettings settings = ModelSettings.defaults(family, Method.PAPER, 1);
        Design merged = Design.of(trial, settings);

        assertThat(merged.distinctRows().merged()).isTrue();
        assertThat(Run.advance(Samplers.of(merged).create(0), 20))
                .containsExactly(
                        Run.advance(
                                Samplers.of(Design.unmerged(trial, settings)).create(0), 20),
                        within(1e-6));
    }
}

package dev.bindex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.study.DesignScenario;
import dev.bindex.internal.study.NamedDesign;
import dev.bindex.internal.study.SimulatedTrial;
import dev.bindex.model.Additive;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExtensionSettingsTest {
    private static final SimulatedTrial SKEWED =
            new DesignScenario(NamedDesign.SKEWED_MARKER, 200, 5).simulate(Family.GAUSSIAN, 1);
    private static final Model MODEL = Bindex.model(Family.GAUSSIAN);

    @Test
    void flexibleAdaptsToTheFamilyAndTheTrial() {
        Trial bare = Trial.builder()
                .outcome(SKEWED.outcome())
                .treated(SKEWED.treated())
                .index("x", SKEWED.covariates()[1])
                .noMainEffects()
                .build();

        assertThat(MODEL.settledFor(SKEWED.trial()).extensions()).isEqualTo(Extensions.NONE);
        assertThat(MODEL.flexible(true).settledFor(SKEWED.trial()).extensions())
                .isEqualTo(new Extensions(3, 2, true, true, List.of("x1"), Additive.BOTH));
        assertThat(Bindex.model(Family.POISSON).flexible(true).settledFor(bare).extensions())
                .isEqualTo(new Extensions(3, 0, true, false, List.of(), Additive.BOTH));
    }

    @Test
    void otherSettingsOverrideFlexibleInEitherOrder() {
        Model before = MODEL.sparse(false).indices(2).normalScores(List.of()).flexible(true);
        Model after =
                MODEL.flexible(true).varianceByArm(false).prognosticIndices(0).normalScores("X3", "x2", "x3");

        assertThat(before.settledFor(SKEWED.trial()).extensions())
                .isEqualTo(new Extensions(2, 2, false, true, List.of(), Additive.BOTH));
        assertThat(after.settledFor(SKEWED.trial()).extensions())
                .isEqualTo(new Extensions(3, 0, true, false, List.of("x2", "x3"), Additive.BOTH));
    }

    @Test
    void badSettingsAreNamed() {
        assertThatThrownBy(() -> MODEL.indices(0)).hasMessageContaining("from 1 to 4");
        assertThatThrownBy(() -> MODEL.prognosticIndices(5)).hasMessageContaining("from 0 to 4");
        assertThatThrownBy(() -> MODEL.normalScores("crp").fit(SKEWED.trial()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("'crp'", "x1");
        assertThatThrownBy(() -> MODEL.method(Method.PAPER).flexible(true).fit(SKEWED.trial()))
                .hasMessageContaining("paper");
    }
}

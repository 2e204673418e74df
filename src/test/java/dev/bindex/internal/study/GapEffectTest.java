package dev.bindex.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Bindex;
import dev.bindex.EffectModifier;
import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.Predictions;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Patients with a gap have an effect of their own, and leave that of the measured patients alone. */
class GapEffectTest {
    /** The mean of a measured marker, and the effects at that value and where it is blank. */
    private static final double MARKER = 0.45;

    private static final double MEASURED = 0.225;
    private static final double BLANK = -0.61;

    private static Model model(Family family) {
        return Bindex.model(family).chains(1).threads(1).warmup(200).draws(300);
    }

    private static double effect(Fit fit, double age, double marker, @Nullable String sex) {
        Map<String, @Nullable Object> patient = new HashMap<>(Map.of("age", age, "marker", marker));
        patient.put("sex", sex);
        return fit.predictor().benefit(patient).contrast().mean();
    }

    private static Fit fit(GappyTrial kind, Model model, int size) {
        return model.fit(GappyTrial.columns(model.family()).encode(kind.simulate(model.family(), size, 1)));
    }

    /** One shared curve gives about -0.4 for both patients. */
    private static void assertKeepsThemApart(Fit fit) {
        assertThat(effect(fit, 60, MARKER, "F")).isCloseTo(MEASURED, within(0.3));
        assertThat(effect(fit, 60, Double.NaN, "F")).isCloseTo(BLANK, within(0.35));
    }

    @ParameterizedTest
    @EnumSource
    void inEachFamily(Family family) {
        assertKeepsThemApart(fit(GappyTrial.BLANK_WHEN_LOW, model(family), 5000));
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "sparse", "normal scores", "grouped", "one covariate"})
    void inEachModel(String name) {
        Model plain = model(Family.GAUSSIAN);
        Model model =
                switch (name) {
                    case "paper" -> plain.method(Method.PAPER);
                    case "sparse" -> plain.sparse(true);
                    case "normal scores" -> plain.normalScores(List.of("marker"));
                    default -> plain;
                };
        Columns columns =
                switch (name) {
                    case "grouped" -> GappyTrial.COLUMNS.group("site");
                    case "one covariate" ->
                        Columns.of("y", "arm").index("marker").keepIncomplete(true);
                    default -> GappyTrial.COLUMNS;
                };
        assertKeepsThemApart(model.fit(columns.encode(GappyTrial.BLANK_WHEN_LOW.simulate(Family.GAUSSIAN, 3000, 1))));
    }

    @Test
    void theFlexibleModelNamesTheGapApartFromItsColumn() {
        Fit fit = fit(GappyTrial.BLANK_WHEN_LOW, model(Family.GAUSSIAN).flexible(true), 3000);
        assertKeepsThemApart(fit);
        List<EffectModifier> likely = fit.summary().effectModifiers().stream()
                .filter(each -> each.probability() > 0.5)
                .toList();
        assertThat(likely).extracting(EffectModifier::name).containsExactlyInAnyOrder("marker", "marker=(missing)");
        for (EffectModifier modifier : likely) {
            EffectModifier.Subgroup last =
                    modifier.subgroups().get(modifier.subgroups().size() - 1);
            assertThat(last.label()).isEqualTo("(missing)");
            assertThat(last.effect().mean()).isCloseTo(BLANK, within(0.2));
        }
    }

    @Test
    void aSlopeAmongThoseWithTheGapIsTheirsAlone() {
        Fit fit = fit(GappyTrial.OWN_SLOPE, model(Family.GAUSSIAN), 5000);
        // Shared with the measured patients, the slope would give them a difference of 0.33.
        assertThat(effect(fit, 70, MARKER, "F") - effect(fit, 50, MARKER, "F")).isCloseTo(0, within(0.15));
        assertThat(effect(fit, 70, Double.NaN, "F") - effect(fit, 50, Double.NaN, "F"))
                .isCloseTo(1.2, within(0.3));
    }

    @Test
    void aMissingLabelIsAGapToo() {
        Fit fit = fit(GappyTrial.BLANK_LABEL, model(Family.GAUSSIAN), 5000);
        assertThat(effect(fit, 60, 0, "F")).isCloseTo(0, within(0.2));
        assertThat(effect(fit, 60, 0, "M")).isCloseTo(0.4, within(0.2));
        assertThat(effect(fit, 60, 0, null)).isCloseTo(0.2 - 1.5, within(0.2));
        assertThat(effect(fit, 60, 0, "(missing)")).isEqualTo(effect(fit, 60, 0, null));
    }

    @Test
    void theDrawsAverageAndSpreadAreThoseOfThePredictions() {
        Table table = GappyTrial.OWN_SLOPE.simulate(Family.GAUSSIAN, 600, 1);
        Fit fit = model(Family.GAUSSIAN).fit(GappyTrial.COLUMNS.encode(table));
        Predictions predictions = fit.predictor().predict(table);
        List<Estimate> effects = IntStream.range(0, 600)
                .mapToObj(row -> predictions.get(row).orElseThrow().contrast())
                .toList();
        Summary summary = fit.summary();
        assertThat(summary.averageEffect().mean())
                .isCloseTo(
                        effects.stream().mapToDouble(Estimate::mean).average().orElseThrow(), within(1e-5));
        assertThat(meanSquare(summary.averageEffect()) + meanSquare(summary.effectSpread()))
                .isCloseTo(
                        effects.stream()
                                .mapToDouble(GapEffectTest::meanSquare)
                                .average()
                                .orElseThrow(),
                        within(1e-3));
    }

    private static double meanSquare(Estimate estimate) {
        return estimate.mean() * estimate.mean() + estimate.sd() * estimate.sd();
    }

    @Test
    void aGapAloneShowsVariationButNoneWithItsColumn() {
        Columns marker = Columns.of("y", "arm").index("marker").keepIncomplete(true);
        Summary differing = model(Family.GAUSSIAN)
                .fit(marker.encode(GappyTrial.OWN_SLOPE.simulate(Family.GAUSSIAN, 2000, 1)))
                .summary();
        assertThat(differing.effectVaries()).isTrue();
        assertThat(differing.directionDetermined()).isFalse();
        assertThat(String.join(" ", differing.warnings()))
                .contains("do not show that the effect varies with 'marker'", "patients who lack a covariate");
        assertThat(fit(GappyTrial.CONSTANT, model(Family.GAUSSIAN), 2000)
                        .summary()
                        .effectVaries())
                .isFalse();
    }

    @Test
    void validationGivesHeldOutPatientsTheirGap() {
        // Only the gap tells who benefits. Treating just its 27% gains 0.22 on treating all, and 0.14 on treating none.
        EncodedTrial trial = Columns.of("y", "arm")
                .index("marker")
                .keepIncomplete(true)
                .encode(GappyTrial.OWN_SLOPE.simulate(Family.GAUSSIAN, 4000, 1));
        Validation result = Validation.run(model(Family.GAUSSIAN), trial.trial(), 2, each -> each, fold -> {});
        assertThat(result.arms().get(1).share()).isCloseTo(0.27, within(0.05));
        assertThat(result.gainShown()).isTrue();
    }

    @Test
    void anEarlierFitWithGapsGivesAPrior() {
        Model model = model(Family.GAUSSIAN);
        EncodedTrial next = GappyTrial.COLUMNS.encode(GappyTrial.CONSTANT.simulate(Family.GAUSSIAN, 300, 2));
        Prior prior = fit(GappyTrial.BLANK_LABEL, model, 3000).priorFor(next.trial(), 1);
        assertThat(prior.direction()).containsOnlyKeys("age", "marker", "sex=M");
        assertThat(prior.direction().get("sex=M") / prior.direction().get("marker"))
                .isCloseTo(0.8, within(0.4));
    }
}

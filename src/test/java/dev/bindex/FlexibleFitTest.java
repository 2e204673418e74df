package dev.bindex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.numeric.Incidence;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.study.DesignScenario;
import dev.bindex.internal.study.NamedDesign;
import dev.bindex.internal.study.SimulatedTrial;
import dev.bindex.model.Additive;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A flexible fit is kept, resumed, merged and used as any other is. */
class FlexibleFitTest {
    private static final double OFTEN = 0.001;
    private static final Model MODEL = model(Family.GAUSSIAN);
    private static final Trial TRIAL = simulated(Family.GAUSSIAN).trial();

    @TempDir
    Path root;

    private static Model model(Family family) {
        return Fits.model(family).flexible(true).threads(1);
    }

    private static SimulatedTrial simulated(Family family) {
        return new DesignScenario(NamedDesign.SKEWED_MARKER, 150, 5).simulate(family, 1);
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void interruptedInWarmUpAndAfterThenExtendedItEqualsAnUnbrokenRun(Family family) {
        Trial trial = simulated(family).trial();
        Model model = model(family).chains(1).warmup(150);
        Path folder = root.resolve("broken");
        Resumption resume = Bindex.resume(folder).checkpointSeconds(OFTEN).threads(1);

        Fits.interruptAfter(
                20, stop -> model.checkpointSeconds(OFTEN).progress(stop).fit(trial, folder));
        Fits.interruptAfter(170, stop -> resume.progress(stop).run());
        resume.run();
        assertThat(Fits.notices(resume.draws(Fits.DRAWS + 17))).isEmpty();

        model.draws(Fits.DRAWS + 17).fit(trial, root.resolve("unbroken"));
        Fits.assertSameChains(folder, root.resolve("unbroken"));
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void predictionsAverageToTheSamplersOwnEffect(Family family) {
        SimulatedTrial trial = simulated(family);
        Fit fit = model(family).fit(trial.trial());
        Predictions predictions = fit.predictor().predict(trial.table());

        assertThat(Moments.mean(predictions.toTable().numbers("delta_mean")))
                .isCloseTo(fit.summary().averageEffect().mean(), within(1e-4));
        // The intercept makes the fitted outcomes add up to the observed ones, give or take the prior.
        double fitted = IntStream.range(0, predictions.size())
                .mapToDouble(i -> {
                    Benefit benefit = predictions.get(i).orElseThrow();
                    return (trial.treated()[i] == 1 ? benefit.meanTreated() : benefit.meanControl()).orElseThrow();
                })
                .average()
                .orElseThrow();
        double observed = family == Family.SURVIVAL
                ? Incidence.of(
                                trial.trial(),
                                IntStream.range(0, predictions.size()).toArray())
                        .risk(fit.predictor().horizon().orElseThrow())
                : Moments.mean(trial.outcome());
        // These two weigh the patients unequally.
        assertThat(fitted)
                .isCloseTo(
                        observed, within(family == Family.STUDENT || family == Family.NEGATIVE_BINOMIAL ? 0.15 : 0.05));
    }

    @Test
    void aFolderKeepsTheSettingsAndTheTableOfScores() throws IOException {
        Fit fit = MODEL.fit(TRIAL, root);
        Fit opened = Fit.open(root);

        assertThat(Files.readString(root.resolve("fit.json"))).contains("\"format_version\" : 3");
        assertThat(opened.model().extensions())
                .isEqualTo(MODEL.settledFor(TRIAL).extensions());
        assertThat(opened.model().normalScores()).containsExactly("x1");
        assertThat(opened.withoutTrial().predictor().benefit(7, 0, 1, 0, 0))
                .isEqualTo(fit.predictor().benefit(7, 0, 1, 0, 0));
        assertThat(Fits.draws(opened.model().fit(TRIAL))).isDeepEqualTo(Fits.draws(fit));
    }

    @Test
    void theFormatIsTheSecondOnlyWithAnExtension() throws IOException {
        Model plain = MODEL.indices(1)
                .prognosticIndices(0)
                .additive(Additive.NONE)
                .sparse(false)
                .varianceByArm(false)
                .chains(1);
        plain.fit(TRIAL, root.resolve("scores"));
        plain.normalScores(List.of()).fit(TRIAL, root.resolve("none"));

        assertThat(Files.readString(root.resolve("scores/fit.json"))).contains("\"format_version\" : 2");
        assertThat(Files.readString(root.resolve("none/fit.json")))
                .contains("\"format_version\" : 1")
                .doesNotContain("extensions");
    }

    @Test
    void chainsMergeOnlyUnderTheSameExtensions() {
        Fit first = MODEL.chains(1).fit(TRIAL);
        Model second = MODEL.chains(1).firstChain(1);

        assertThat(Fits.draws(Fit.merge(List.of(first, second.normalScores("X1").fit(TRIAL)))))
                .isDeepEqualTo(Fits.draws(MODEL.fit(TRIAL)));
        assertThatThrownBy(() -> Fit.merge(List.of(first, second.indices(2).fit(TRIAL))))
                .hasMessageContaining("indices is 2, not 3");
    }

    @Test
    void aFlexibleFitGivesAndTakesPriors() {
        Trial earlier = new DesignScenario(NamedDesign.SKEWED_MARKER, 600, 5)
                .simulate(Family.GAUSSIAN, 2, 3, 0)
                .trial();
        Model informed = MODEL.prior(MODEL.warmup(200).fit(earlier).priorFor(TRIAL, 0.5, MODEL));
        Fit fit = informed.fit(TRIAL);

        assertThat(informed.prior().concentration()).isGreaterThan(5);
        assertThat(informed.prior().mainMean()[4]).isCloseTo(0.5, within(0.15));
        assertThat(Arrays.stream(fit.draws(0))
                        .mapToDouble(draw -> draw[0])
                        .average()
                        .orElseThrow())
                .isGreaterThan(0.5);
    }

    @Test
    void theDensityOfOneDirectionIsRefused() {
        assertThatThrownBy(() -> MODEL.chain(TRIAL, 0).directionDensity())
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("one dense index term");
    }
}

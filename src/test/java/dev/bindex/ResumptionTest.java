package dev.bindex;

import static dev.bindex.Fits.DRAWS;
import static dev.bindex.Fits.MODEL;
import static dev.bindex.Fits.TRIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResumptionTest {
    /** Short enough for a listener to stop a small fit close to where it wants. */
    private static final double OFTEN = 0.001;

    @TempDir
    Path root;

    private Path folder;
    private Path unbroken;

    @BeforeEach
    void nameFolders() {
        folder = root.resolve("fit");
        unbroken = root.resolve("unbroken");
    }

    @ParameterizedTest
    @CsvSource({"BINOMIAL,EXACT", "GAUSSIAN,EXACT", "POISSON,EXACT", "BINOMIAL,PAPER", "GAUSSIAN,PAPER", "POISSON,PAPER"
    })
    void interruptedInWarmUpAndAfterThenExtendedItEqualsAnUnbrokenRun(Family family, Method method) {
        Trial trial = Fits.trial(family, 1);
        Model model = Fits.model(family).method(method).warmup(300).thin(3).threads(1);
        Resumption resume = Bindex.resume(folder).checkpointSeconds(OFTEN).threads(1);

        Fits.interruptAfter(
                20, stop -> model.checkpointSeconds(OFTEN).progress(stop).fit(trial, folder));
        Fits.interruptAfter(400, stop -> resume.progress(stop).run());
        assertThat(Fit.open(folder).isComplete()).isFalse();
        assertThat(resume.threads(3).run().drawCount(1)).isEqualTo(DRAWS);
        assertThat(Fits.notices(resume.draws(DRAWS + 17))).isEmpty();

        model.draws(DRAWS + 17).fit(trial, unbroken);
        Fits.assertSameChains(folder, unbroken);
    }

    @Test
    void anInterruptedFitSaysThatItIsPartial() {
        Model model = MODEL.draws(1_000_000_000).threads(1).checkpointSeconds(OFTEN);
        Fits.interruptAfter(0, stop -> model.progress(stop).fit(TRIAL, folder));
        assertThatThrownBy(Fit.open(folder)::summary).hasMessageContaining("no draws yet");

        Fits.interruptAfter(
                100, stop -> Bindex.resume(folder).threads(1).progress(stop).run());
        Fit partial = Fit.open(folder);
        assertThat(partial.drawCount(0)).isGreaterThanOrEqualTo(100 - Fits.WARMUP);
        assertThat(partial.draws(1)).isEmpty();
        assertThat(partial.summary().warnings()).anyMatch(warning -> warning.contains("partial"));
    }

    @Test
    void aFinishedFitIsLeftAloneAndNeverShortened() {
        MODEL.fit(TRIAL, folder);
        Map<String, String> before = Fits.hashes(folder, "*");
        assertThat(Fits.notices(Bindex.resume(folder))).contains("already finished");
        assertThatThrownBy(Bindex.resume(folder).draws(DRAWS - 1)::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("ask for " + DRAWS + " or more");
        assertThat(Fits.hashes(folder, "*")).isEqualTo(before);
    }

    @Test
    void runningUntilAnEssStopsAtTheFirstLengthThatHasItHoweverItIsInterrupted() {
        Model model = MODEL.warmup(200).untilEss(500);
        Fit fit = model.threads(2).fit(TRIAL, unbroken);
        long length = fit.drawCount(0);
        assertThat(fit.summary().minEss()).isGreaterThanOrEqualTo(500);
        assertThat(fit.summary().maxRhat()).isLessThanOrEqualTo(1.01);
        assertThat(Fits.draws(model.fit(TRIAL))).isEqualTo(Fits.draws(fit));

        Fits.interruptAfter(2 * (200 + DRAWS) + 1, stop -> model.progress(stop).fit(TRIAL, folder));
        assertThat(Fits.notices(Bindex.resume(folder).threads(1))).contains("of the 500 asked for");
        Fits.assertSameChains(folder, unbroken);

        long previous = length * 2 / 3;
        Summary capped =
                model.maxDraws(previous).replace(true).fit(TRIAL, folder).summary();
        assertThat(capped.minEss() < 500 || capped.maxRhat() > 1.01).isTrue();
        assertThat(capped.warnings()).anyMatch(warning -> warning.contains("stopped at its cap"));

        Fit continued = Bindex.resume(folder).maxDraws(100 * length).run();
        assertThat(continued.summary().warnings()).noneMatch(warning -> warning.contains("its cap"));
        Fits.assertSameChains(folder, unbroken);
    }

    @Test
    void askingForDrawsCancelsTheEssUnlessOneIsAskedForToo() {
        MODEL.untilEss(1e6).maxDraws(DRAWS).fit(TRIAL, folder);
        assertThat(Bindex.resume(folder).maxDraws(9999).draws(130).run().drawCount(0))
                .isEqualTo(130);
        assertThat(Bindex.resume(folder)
                        .untilEss(1e6)
                        .maxDraws(150)
                        .draws(140)
                        .run()
                        .drawCount(0))
                .isEqualTo(150);
    }

    @Test
    void changedDataAreRefusedButMovedDataAreNotNeeded() throws Exception {
        Path data = Files.writeString(root.resolve("trial.csv"), "the trial");
        MODEL.source(data.toString(), Fits.hashes(root, "*.csv").get("trial.csv"))
                .fit(TRIAL, folder);
        Bindex.resume(folder).draws(DRAWS + 1).run();

        Files.writeString(data, "another trial");
        Map<String, String> before = Fits.hashes(folder, "*");
        assertThatThrownBy(Bindex.resume(folder).draws(DRAWS + 2)::run)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(data + " has changed since the fit began");
        assertThat(Fits.hashes(folder, "*")).isEqualTo(before);

        Bindex.resume(folder).draws(DRAWS + 2).ignoreChangedData(true).run();
        Files.delete(data);
        Bindex.resume(folder).draws(DRAWS + 3).run();
        MODEL.draws(DRAWS + 3).fit(TRIAL, unbroken);
        Fits.assertSameChains(folder, unbroken);
    }

    @Test
    void theManifestAndChainsAloneExtendOnceTheTrialIsGivenAgain() throws Exception {
        MODEL.fit(TRIAL, unbroken);
        Fits.copy(unbroken, folder, "{fit.json,chain-*}");
        Resumption extend = Bindex.resume(folder).draws(DRAWS + 5);
        assertThatThrownBy(extend::run).hasMessageContaining("no readable bindex.patients");
        assertThatThrownBy(extend.trial(Fits.trial(Family.BINOMIAL, 2))::run).hasMessageContaining("not the one");

        assertThat(Fits.notices(extend.trial(TRIAL))).contains("Chain 2 has no checkpoint");
        Bindex.resume(unbroken).draws(DRAWS + 5).run();
        Fits.assertSameChains(folder, unbroken);
    }
}

package dev.bindex;

import static dev.bindex.Fits.MODEL;
import static dev.bindex.Fits.TRIAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.internal.study.DemoTrial;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import dev.bindex.table.EncodedTrial;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitTest {
    @TempDir
    Path root;

    @Test
    void aSavedFitEqualsOneStreamedToItsFolder() {
        Fit inMemory = MODEL.fit(TRIAL);
        inMemory.save(root.resolve("saved"));
        MODEL.fit(TRIAL, root.resolve("streamed"));
        Fits.assertSameChains(root.resolve("saved"), root.resolve("streamed"));

        Fit opened = Fit.open(root.resolve("saved"));
        assertThat(Fits.draws(opened)).isEqualTo(Fits.draws(inMemory));
        assertThat(opened.summary().toJson()).isEqualTo(inMemory.summary().toJson());
        assertThat(opened.isComplete()).isTrue();
    }

    @Test
    void aFolderKeepsEverySettingAndEveryColumn() {
        Trial counts = Fits.trial(Family.POISSON, 1);
        Trial trial = Trial.builder()
                .outcome(array(counts.outcome()))
                .treated(array(counts.treated()))
                .index("outcome", array(counts.covariate("x1")))
                .index("\"größe\"\n", array(counts.covariate("x2")))
                .main("outcome", array(counts.covariate("x1")))
                .main("z", array(counts.covariate("x3")))
                .exposure(IntStream.range(0, counts.size())
                        .mapToDouble(i -> 1 + i % 3)
                        .toArray())
                .propensity(0.4)
                .build();
        Prior prior = Prior.defaults()
                .withDirection(Map.of("outcome", 0.1), 3)
                .withMainEffects(List.of("z"), new double[] {0.3}, new double[][] {{1e-2}});
        Model model = Fits.model(Family.POISSON)
                .method(Method.PAPER)
                .basis(6)
                .prior(prior)
                .thin(2)
                .firstChain(3)
                .seed(Long.MIN_VALUE + 1)
                .proposalConcentration(300)
                .higherIsBetter(true)
                .threshold(0.1);
        Fit fitted = model.source("-", "AB".repeat(32)).fit(trial, root);

        Fit opened = Fit.open(root);
        assertThat(opened.model())
                .usingRecursiveComparison()
                .ignoringFields("options.execution")
                .isEqualTo(model);
        assertThat(opened.trial().orElseThrow()).usingRecursiveComparison().isEqualTo(trial);
        assertThat(opened.chains()).containsExactly(3, 4);
        assertThat(opened.dataPath()).contains("-");
        assertThat(opened.dataSha256()).contains("ab".repeat(32));
        assertThat(opened.version()).matches("\\d+\\.\\d+\\.\\d+.*");
        assertThat(opened.summary().toJson()).isEqualTo(fitted.summary().toJson());
        assertThatThrownBy(() -> opened.draws(0)).hasMessageContaining("it has [3, 4]");
    }

    @Test
    void theManifestAndChainsAloneGiveTheSamePredictionsAndEstimates() throws Exception {
        EncodedTrial trial = DemoTrial.columns().encode(DemoTrial.table(1));
        Fit whole = MODEL.warmup(10).draws(20).fit(trial, root.resolve("whole"));
        Fit shared = Fit.open(Fits.copy(root.resolve("whole"), root.resolve("shared"), "{fit.json,chain-*}"));

        assertThat(shared.trial()).isEmpty();
        assertThat(shared.encoding()).isEqualTo(trial.encoding());
        assertThat(shared.predictor().predict(DemoTrial.table(2)).toTable().numbers("delta_mean"))
                .isEqualTo(
                        whole.predictor().predict(DemoTrial.table(2)).toTable().numbers("delta_mean"));
        assertThat(shared.summary().averageEffect().mean())
                .isEqualTo(whole.summary().averageEffect().mean());
        assertThat(shared.summary().notes()).anyMatch(note -> note.contains("patients are not kept"));

        whole.withoutTrial().save(root.resolve("without"));
        assertThat(root.resolve("without/bindex.patients")).doesNotExist();
        assertThatThrownBy(() -> Fits.model(Family.POISSON).fit(trial))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("encoded for a BINOMIAL outcome");
    }

    @Test
    void drawsAreThoseSampledOrTheirMirrorImagesOnThePriorsSide() {
        Model model = MODEL.prior(Prior.defaults().withDirection(Map.of("x3", 1.0), 0.01));
        double[][][] aligned = Fits.draws(model.fit(TRIAL));
        int[] flips = {0};
        model.sample(TRIAL, (chain, draw, raw) -> {
            double[] expected = raw.clone();
            if (raw[2] < 0) {
                flips[0]++;
                IntStream.range(0, 3).forEach(j -> expected[j] = -raw[j]);
                IntStream.range(0, 11).forEach(j -> expected[3 + j] = raw[13 - j]);
            }
            assertThat(aligned[chain][(int) draw]).isEqualTo(expected);
        });
        assertThat(flips[0]).isPositive();
    }

    @Test
    void aModelAndAFitFromAFolderTravelToAnotherJvm() throws Exception {
        Model sent = copyOf(MODEL.executor(Runnable::run).progress(progress -> {}));
        sent.fit(TRIAL, root.resolve("fit"));
        Fit received = copyOf(Fit.open(root.resolve("fit")));
        Files.move(root.resolve("fit"), root.resolve("moved"));

        assertThat(Fits.draws(received)).isEqualTo(Fits.draws(MODEL.fit(TRIAL)));
        assertThat(received.summary().toJson())
                .isEqualTo(Fit.open(root.resolve("moved")).summary().toJson());
    }

    @Test
    void anOpenFitNeverReadsTheDrawsOfTheFitThatReplacedIt() {
        Fit old = MODEL.fit(TRIAL, root);
        MODEL.seed(8).replace(true).fit(TRIAL, root);
        assertThatThrownBy(old::summary)
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("replaced after the fit was opened");
    }

    @Test
    void aFitGivesThePriorOfTheNextTrial() {
        Trial next = Fits.trial(Family.BINOMIAL, 2);
        Prior prior = MODEL.fit(TRIAL).priorFor(next, 0.5);
        assertThat(prior.mainNames()).contains("x1", "x2", "x3");
        assertThat(Arrays.deepEquals(Fits.draws(MODEL.prior(prior).fit(next)), Fits.draws(MODEL.fit(next))))
                .isFalse();
    }

    private static double[] array(DoubleBuffer values) {
        return IntStream.range(0, values.limit()).mapToDouble(values::get).toArray();
    }

    private static <T> T copyOf(T value) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            @SuppressWarnings("unchecked")
            T copy = (T) in.readObject();
            return copy;
        }
    }
}

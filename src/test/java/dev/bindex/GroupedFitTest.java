package dev.bindex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.study.GroupedTrial;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import dev.bindex.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroupedFitTest {
    private static final Trial TRIAL = GroupedTrial.VISITS_WITHIN_SITES.simulate(Family.POISSON, 20, 1);
    private static final Model MODEL = Fits.model(Family.POISSON).threads(1);
    private static final String RESULTS = "{chain-*.npy,bindex.intercepts,bindex.groups}";

    @TempDir
    Path folder;

    @Test
    void aResumedOrMergedFitHasTheSameBytes() throws IOException {
        Path whole = folder.resolve("whole");
        MODEL.fit(TRIAL, whole);
        Map<String, String> expected = Fits.hashes(whole, RESULTS);
        assertThat(expected).hasSize(4);

        Path extended = folder.resolve("extended");
        MODEL.draws(50).fit(TRIAL, extended);
        Path replayed =
                Fits.copy(extended, folder.resolve("replayed"), "{fit.json,chain*,bindex.patients,bindex.groups}");
        Bindex.resume(extended).draws(Fits.DRAWS).run();
        Bindex.resume(replayed).draws(Fits.DRAWS).run();
        Path merged = folder.resolve("merged");
        Fit.merge(List.of(
                        MODEL.chains(1).firstChain(1).fit(TRIAL),
                        MODEL.chains(1).fit(TRIAL)))
                .save(merged);
        for (Path other : List.of(extended, replayed, merged)) {
            assertThat(Fits.hashes(other, RESULTS)).isEqualTo(expected);
        }
        assertThat(Files.readString(whole.resolve("fit.json"))).contains("\"format_version\" : 2");
    }

    @Test
    void lostInterceptsAreFoundAgain() throws IOException {
        MODEL.fit(TRIAL, folder);
        Map<String, String> expected = Fits.hashes(folder, RESULTS);
        Path intercepts = folder.resolve("bindex.intercepts");
        Files.write(intercepts, Arrays.copyOf(Files.readAllBytes(intercepts), 500));
        assertThatThrownBy(() -> Fit.open(folder)).hasMessageContaining("bindex.intercepts is cut off");
        Bindex.resume(folder).run();
        assertThat(Fits.hashes(folder, RESULTS)).isEqualTo(expected);

        for (String name : List.of("intercepts", "checkpoint", "checkpoint.old")) {
            Files.delete(folder.resolve("bindex." + name));
        }
        assertThat(Fit.open(folder).summary().notes()).anyMatch(note -> note.contains("intercepts are not kept"));
        Bindex.resume(folder).run();
        assertThat(Fits.hashes(folder, RESULTS)).isEqualTo(expected);
    }

    @Test
    void aCopyWithoutTheTrialKeepsNothingOfAnyGroup() throws IOException {
        Fit fit = MODEL.fit(TRIAL);
        fit.withoutTrial().save(folder);
        assertThat(Fits.hashes(folder, "*"))
                .containsOnlyKeys("fit.json", "chain-1.npy", "chain-2.npy", "bindex.checkpoint", "bindex.lock");
        assertThat(Files.readString(folder.resolve("bindex.checkpoint"))).doesNotContain("base64", "G17");

        Map<String, Object> patient = Map.of("x1", 0, "x2", 0, "id", "G17", "site", "S8");
        Benefit known = fit.predictor().benefit(patient);
        Benefit shared = Fit.open(folder).predictor().benefit(patient);
        assertThat(known.note()).isEmpty();
        assertThat(shared.note()).contains("does not keep the intercepts of id");
        assertThat(shared.contrast()).isEqualTo(known.contrast());
        assertThat(shared.meanControl()).isEqualTo(fit.predictor().benefit(0, 0).meanControl());
    }

    /** For normal errors a group's intercept is its mean residual, shrunk by a known factor. */
    @Test
    void aKnownGroupGetsItsShrunkResidualAndANewOneNothing() {
        Trial trial = GroupedTrial.REPEATED_VISITS.simulate(Family.GAUSSIAN, 60, 2);
        Fit fit = Fits.model(Family.GAUSSIAN).warmup(150).draws(500).threads(1).fit(trial);
        double variance = Math.pow(fit.summary().groups().get(0).sd().estimate().mean(), 2);
        double shrinkage =
                variance / (variance + fit.summary().parameter("phi").estimate().mean() / 6);
        for (int group = 0; group < 60; group += 2) {
            double x1 = trial.covariate("x1").get(6 * group);
            double x2 = trial.covariate("x2").get(6 * group);
            Benefit known = fit.predictor().benefit(Map.of("x1", x1, "x2", x2, "id", " g" + group));
            Benefit fresh = fit.predictor().benefit(Map.of("x1", x1, "x2", x2, "id", "nobody"));
            double typical = fresh.meanControl().orElseThrow();
            double observed = IntStream.range(6 * group, 6 * group + 6)
                    .mapToDouble(trial.outcome()::get)
                    .average()
                    .orElseThrow();
            assertThat(known.meanControl().orElseThrow())
                    .isCloseTo(typical + shrinkage * (observed - typical), within(0.045));
            assertThat(fresh.note()).contains("id 'nobody' was not in the trial", "typical group");
        }
    }

    /** The intercepts of a few sites are very uncertain, but their sums with the main one are not. */
    @Test
    void aLargeSitesExpectedCountIsItsObservedOne() {
        Trial trial = GroupedTrial.FEW_LARGE_CLUSTERS.simulate(Family.POISSON, 4, 3);
        Predictor predictor = MODEL.warmup(150).draws(500).fit(trial).predictor();
        double[] x1 = new double[100];
        double[] x2 = new double[100];
        trial.covariate("x1").get(x1);
        trial.covariate("x2").get(x2);
        Table first = Table.builder()
                .numbers("x1", x1)
                .numbers("x2", x2)
                .text("id", Collections.nCopies(100, "G0").toArray(String[]::new))
                .build();
        double expected = Arrays.stream(predictor.predict(first).toTable().numbers("mean_control"))
                .sum();
        double observed =
                IntStream.range(0, 100).mapToDouble(trial.outcome()::get).sum();
        assertThat(expected / observed).isBetween(0.95, 1.05);
    }

    @Test
    void aGroupedFitGivesAPriorForTheNextTrial() {
        Fit fit = MODEL.fit(TRIAL);
        Trial next = GroupedTrial.REPEATED_VISITS.simulate(Family.POISSON, 20, 2);
        Prior prior = fit.priorFor(next, 1);
        assertThat(prior.mainNames()).containsExactly("x1", "x2");
        double sd = Math.sqrt(prior.mainCovariance()[0][0]);
        Estimate slope = fit.summary().parameter("m[x1]").estimate();
        assertThat(prior.mainMean()[0] / sd).isCloseTo(slope.mean() / slope.sd(), within(0.05));
        assertThat(MODEL.prior(prior).fit(next).summary().groups()).hasSize(1);
    }

    @Test
    void groupsThatSayNothingAreRefused() {
        assertThatThrownBy(() -> MODEL.method(Method.PAPER).fit(TRIAL)).hasMessageContaining("no random intercepts");
        Map<String, IntUnaryOperator> faults = Map.of(
                "the same in every row", row -> 0,
                "one group in each arm", row -> row % 2,
                "different in every row", row -> row,
                "makes the same groups as 'site'", row -> 9 - row / 4);
        faults.forEach((message, group) -> assertThatThrownBy(() -> Fits.model(Family.GAUSSIAN)
                        .fit(Trial.builder()
                                .outcome(IntStream.range(0, 20).asDoubleStream().toArray())
                                .treated(IntStream.range(0, 20)
                                        .mapToDouble(row -> row % 2)
                                        .toArray())
                                .index(
                                        "x",
                                        IntStream.range(0, 20)
                                                .mapToDouble(Math::sin)
                                                .toArray())
                                .group("site", labels(row -> row / 4))
                                .group("other", labels(group))
                                .build()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("'other'", message));
    }

    private static String[] labels(IntUnaryOperator group) {
        return IntStream.range(0, 20).map(group).mapToObj(String::valueOf).toArray(String[]::new);
    }
}

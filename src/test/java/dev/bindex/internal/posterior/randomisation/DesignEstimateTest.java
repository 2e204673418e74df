package dev.bindex.internal.posterior.randomisation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The references are R's: lm with the sandwich package's HC2 variances, and survfit. */
class DesignEstimateTest {
    private static final Columns USUAL = Columns.of("y", "a").index("x1", "x2");

    private static EncodedTrial read(String file, Columns columns) throws IOException {
        return TableReader.of(Path.of("src/test/resources", file + ".csv"), ReadOptions.DETECT)
                .encode(columns)
                .trial();
    }

    private static Columns patients(String outcome) {
        return Columns.of(outcome, "arm").index("age", "marker", "sex");
    }

    private static Optional<DesignEstimate> estimate(Trial trial, Family name, double horizon) {
        OutcomeFamily family = Families.of(name);
        return DesignEstimate.of(trial, family.withShape(family.shapeOf(trial, horizon)), List.of()).stream()
                .findFirst();
    }

    private static DrawSpread difference(EncodedTrial encoded, double horizon) {
        return estimate(encoded.trial(), encoded.family(), horizon)
                .orElseThrow()
                .difference();
    }

    private static void assertIs(DrawSpread found, double mean, double sd, double tolerance) {
        assertThat(found.mean()).isCloseTo(mean, within(1e-8));
        assertThat(found.sd()).isCloseTo(sd, within(tolerance * sd));
    }

    @Test
    void meansAreThoseOfLeastSquaresWeightedByArm() throws IOException {
        assertIs(
                difference(
                        read(
                                "model-cases/dispersion_by_arm",
                                patients("attacks").family(Family.POISSON)),
                        0),
                -0.560349231,
                0.436098126,
                1e-7);
    }

    @Test
    void levelsAreTakenAsTheirRanks() throws IOException {
        assertIs(
                difference(read("file-cases/unknown_is_nine", patients("mrs").family(Family.ORDINAL)), 0),
                -0.336449515,
                0.140375679,
                1e-7);
    }

    @Test
    void ratesAreWeightedByExposure() throws IOException {
        assertIs(
                difference(read("model-cases/exponential_survival", USUAL.exposure("time")), 0),
                -0.249482099,
                0.0943750066,
                1e-7);
    }

    @Test
    void groupsWithBothArmsAreStrataEvenWhenCrossed() throws IOException {
        Columns byClinic = patients("score").group("clinic");
        assertIs(difference(read("model-cases/stepped_wedge", byClinic), 0), -0.60520698, 0.0657266379, 1e-7);
        assertIs(
                difference(read("model-cases/stepped_wedge", byClinic.group("clinic", "period")), 0),
                -0.0114712961,
                0.105914276,
                1e-7);
    }

    /** R corrects each cluster by a matrix where this has one number, and 20 clusters have 18 degrees of freedom. */
    @Test
    void groupsWithOneArmAreTheUnits() throws IOException {
        DrawSpread found = difference(read("model-cases/cluster_randomised", USUAL.group("clinic")), 0);
        assertIs(found, -0.22081185, 0.183304969, 0.005);
        assertThat((found.upper() - found.mean()) / found.sd()).isCloseTo(2.101, within(0.005));
    }

    /** Each arm's variance is Greenwood's, times n / (n - 1). */
    @Test
    void risksAreKaplanMeiers() throws IOException {
        Columns times = Columns.of("time", "a").status("y").index("x1", "x2");
        assertIs(difference(read("model-cases/exponential_survival", times), 1), -0.0971153846, 0.0439934741, 1e-7);
        assertIs(
                difference(read("model-cases/few_visits", patients("months").status("status")), 12),
                -0.225698032,
                0.0213789624,
                0.001);
    }

    @Test
    void risksAreWeightedByThePropensity() throws IOException {
        Trial plain = read(
                        "model-cases/exponential_survival",
                        Columns.of("time", "a").status("y").index("x1"))
                .trial();
        double[] x = Tables.values(plain.covariate("x1"));
        Trial weighted = Trial.builder()
                .outcome(Tables.values(plain.outcome()))
                .status(Tables.values(plain.status().orElseThrow()))
                .treated(Tables.values(plain.treated()))
                .index("x1", x)
                .propensity(Arrays.stream(x)
                        .map(value -> 1 / (1 + Math.exp(-value / 2)))
                        .toArray())
                .build();
        assertIs(estimate(weighted, Family.SURVIVAL, 1).orElseThrow().difference(), -0.162935144, 0.0446250833, 0.005);
    }

    @Test
    void thereIsNoneIfACovariateIsTheArm() throws IOException {
        Trial copied = read("model-cases/arm_copy", patients("score").index("age", "dose_mg"))
                .trial();
        assertThat(estimate(copied, Family.GAUSSIAN, 0)).isEmpty();
    }

    @Test
    void thereIsNoRiskPastAnArmsFollowUpUnlessAllHadTheEvent() {
        double[] weight = {1, 1, 1, 1};
        Trial.Builder trial = Trial.builder()
                .outcome(new double[] {1, 2, 1, 5})
                .treated(new double[] {0, 0, 1, 1})
                .index("x", new double[] {1, 2, 3, 5});
        assertThat(PseudoRisks.of(trial.status(new double[] {1, 0, 1, 0}).build(), weight, 3))
                .isEmpty();
        assertThat(PseudoRisks.of(trial.status(new double[] {1, 1, 1, 0}).build(), weight, 3)
                        .orElseThrow())
                .containsExactly(1, 1, 1, 0);
    }
}

package dev.bindex.internal.posterior.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.Bindex;
import dev.bindex.Check;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The checks through the API, on trials of unusual shapes. */
class ModelChecksTest {
    private final Random random = new Random(1);

    private static double[] column(int size, IntToDoubleFunction value) {
        return IntStream.range(0, size).mapToDouble(value).toArray();
    }

    private double[] normal(int size) {
        return column(size, i -> random.nextGaussian());
    }

    private static Trial.Builder alternating(double[] outcome) {
        return Trial.builder().outcome(outcome).treated(column(outcome.length, i -> i % 2));
    }

    private static Summary summary(Family family, Trial.Builder trial) {
        return Bindex.model(family)
                .chains(1)
                .warmup(60)
                .draws(60)
                .fit(trial.build())
                .summary();
    }

    private static List<Check> failed(Summary summary) {
        return summary.checks().stream().filter(check -> !check.passed()).toList();
    }

    @Test
    void thirtySoundPatientsPass() {
        Summary summary = summary(Family.GAUSSIAN, alternating(normal(30)).index("x", normal(30)));

        assertThat(summary.checks()).hasSize(9).allMatch(Check::passed);
        assertThat(summary.effectVaries()).isFalse();
    }

    @Test
    void withNoMainEffectsThereIsNoCurveToCheck() {
        Summary summary = summary(
                Family.BINOMIAL,
                alternating(column(100, i -> i < 3 ? 0 : 1))
                        .index("x", normal(100))
                        .noMainEffects());

        assertThat(summary.checks())
                .extracting(Check::name)
                .containsExactly("one_index", "enough_events", "allocation", "independent_rows", "average_effect");
        assertThat(failed(summary))
                .singleElement()
                .extracting(Check::message)
                .asString()
                .contains("only 3 non-events");
    }

    @Test
    void oneModifierIsFoundAmongTwoHundredCovariates() {
        double[] marker = normal(1200);
        Trial.Builder trial = alternating(column(1200, i -> (i % 2 - 0.5) * marker[i] + random.nextGaussian()))
                .index("marker", marker)
                .main("marker", marker);
        for (int j = 1; j < 200; j++) {
            trial.index("noise" + j, normal(1200));
        }

        Summary summary = summary(Family.GAUSSIAN, trial);

        assertThat(summary.effectVaries()).isTrue();
        assertThat(failed(summary)).extracting(Check::name).isSubsetOf("one_index");
    }

    /** The checks' sample of 50,000 holds few of the outliers, and too little of the variation. */
    @Test
    void aVeryLargeTrialIsJudgedBeyondItsSample() {
        int size = 400_000;
        double[] x = column(size, i -> random.nextInt(2));
        double[] y = column(size, i -> (i % 2 - 0.5) * 0.035 * x[i] + random.nextGaussian());
        for (int row : new int[] {1000, 2000, 300_000}) {
            y[row] = 10 + row / 1e5;
        }

        Summary summary = summary(Family.GAUSSIAN, alternating(y).index("x", x));

        assertThat(summary.effectVaries()).isTrue();
        assertThat(failed(summary))
                .singleElement()
                .extracting(Check::message)
                .asString()
                .contains("fitted patients 300001, ", "1001", "2001");
    }

    @Test
    void anOutlierThatTheCurveBendsToFitIsStillNamedByItsRow() {
        double[] x = normal(300);
        double[] y = normal(300);
        x[0] = Double.NaN;
        x[41] = 4;
        y[41] = 500;
        Table table = Table.builder()
                .numbers("y", y)
                .numbers("a", column(300, i -> i % 10 == 1 ? 1 : 0))
                .numbers("x", x)
                .build();

        Summary summary = Bindex.model(Family.GAUSSIAN)
                .chains(1)
                .warmup(200)
                .draws(200)
                .fit(Columns.of("y", "a").index("x").encode(table))
                .summary();

        assertThat(failed(summary))
                .extracting(Check::message)
                .anyMatch(message -> message.startsWith("Look at row 42."));
        assertThat(summary.effectVaries()).isFalse();
    }

    @Test
    void aMildOutlierInALargeTrialLeavesTheAverageStanding() {
        double[] y = normal(2000);
        y[5] = 7;

        Summary summary = summary(Family.GAUSSIAN, alternating(y).index("x", normal(2000)));

        assertThat(failed(summary)).extracting(Check::name).containsExactly("outliers");
        assertThat(summary.warnings()).anyMatch(warning -> warning.contains("better guide"));
    }

    /** Three quarters are treated, so two patients who match by chance usually share an arm. */
    @Test
    void covariatesThatMatchByChanceAreNotOnePatient() {
        Trial.Builder trial = Trial.builder()
                .outcome(normal(2000))
                .treated(column(2000, i -> random.nextInt(4) > 0 ? 1 : 0))
                .index("cells", column(2000, i -> random.nextInt(1500)));
        assertThat(failed(summary(Family.GAUSSIAN, trial))).isEmpty();
    }

    @Test
    void aCrossoverIsSeenFromItsCovariatesAlone() {
        double[] age = normal(50);
        assertThat(failed(summary(
                        Family.GAUSSIAN, alternating(normal(100)).index("age", column(100, i -> age[i / 2])))))
                .extracting(Check::name)
                .containsExactly("independent_rows");
    }

    @Test
    void hazardsThatCrossFailAndAreGivenByPeriod() {
        // Weibull shapes of 0.7 and 1.5, with the same scale.
        double[] time = column(400, i -> Math.pow(-Math.log(random.nextDouble()), i % 2 == 0 ? 1 / 1.5 : 1 / 0.7));
        Trial.Builder trial = alternating(column(400, i -> Math.min(2, time[i])))
                .status(column(400, i -> time[i] < 2 ? 1 : 0))
                .index("x", normal(400));
        assertThat(failed(summary(Family.SURVIVAL, trial)))
                .extracting(Check::message)
                .satisfiesExactly(
                        hazards -> assertThat(hazards)
                                .containsPattern(
                                        "about [2-4][.\\d]* over the first .* and 0\\.[3-6]\\d* over the last"),
                        risks -> assertThat(risks).contains("further apart than chance allows"));
    }

    @Test
    void anArmThatSpreadsToBothEndsOfTheScaleFails() {
        double[] level = column(500, i -> Math.max(1, Math.min(5, Math.rint(3 + (1 + i % 2) * random.nextGaussian()))));
        assertThat(failed(summary(Family.ORDINAL, alternating(level).index("x", normal(500)))))
                .singleElement()
                .extracting(Check::message)
                .asString()
                .containsPattern("about 0\\.\\d+ for a level above '1', but [2-9][.\\d]* for a level above '4'");
    }

    @Test
    void aCountBeyondTheNegativeBinomialsTailIsNamed() {
        double[] counts = column(400, i -> Math.floor(-3 * Math.log(random.nextDouble())));
        assertThat(failed(summary(Family.NEGATIVE_BINOMIAL, alternating(counts).index("x", normal(400)))))
                .isEmpty();
        counts[9] = 150;
        assertThat(failed(summary(Family.NEGATIVE_BINOMIAL, alternating(counts).index("x", column(400, i -> i % 3)))))
                .extracting(Check::message)
                .anyMatch(message -> message.startsWith("Look at fitted patient 10."));
    }

    @Test
    void anArmThatAContinuousCovariatePredictsFails() {
        double[] age = normal(600);
        Trial.Builder trial = Trial.builder()
                .outcome(normal(600))
                .treated(column(600, i -> random.nextDouble() < (Math.abs(age[i]) > 1 ? 0.75 : 0.35) ? 1 : 0))
                .index("age", age)
                .index("other", normal(600));

        assertThat(failed(summary(Family.GAUSSIAN, trial)))
                .singleElement()
                .extracting(Check::message)
                .asString()
                .contains("predicted from 'age'");
    }

    @Test
    void unequalVariancesInEqualArmsLeaveTheAverageStanding() {
        double[] y = column(600, i -> (1 + i % 2) * random.nextGaussian());

        Summary summary = summary(Family.GAUSSIAN, alternating(y).index("x", normal(600)));

        assertThat(failed(summary)).extracting(Check::name).containsExactly("equal_variance");
        assertThat(summary.warnings()).anyMatch(warning -> warning.contains("better guide"));
    }
}

package dev.bindex.internal.posterior.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.draws.MadeUpFit;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Encoding;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HistoricalPriorTest {
    private final Trial earlier = MadeUpFit.patients().build();
    private final MadeUpFit fit = new MadeUpFit(earlier, Family.BINOMIAL, 4, 2000);
    private final double ageSd = fit.model().scaling().index().get(0).scale();
    private final double weightSd = fit.model().scaling().index().get(1).scale();

    @ParameterizedTest
    @ValueSource(doubles = {0.5, 3, 40, 5000})
    void concentrationInvertsTheClosedFormOnTheSphere(double concentration) {
        double meanCosine = 1 / Math.tanh(concentration) - 1 / concentration;

        assertThat(Concentration.withMeanSquaredCosine(1 - 2 * meanCosine / concentration, 3))
                .isCloseTo(concentration, withinPercentage(1e-4));
    }

    @Test
    void theSameTrialGetsThePosteriorInRawUnits() {
        Prior prior = priorFor(fit, earlier, 1);

        // The made-up draws have a standard deviation of 0.1 around the direction, and 0.3 around m[age] = 0.5.
        assertThat(prior.concentration()).isCloseTo(1 / (0.1 * 0.1), withinPercentage(5));
        assertThat(prior.direction().get("weight") / prior.direction().get("age"))
                .isCloseTo((-0.6 / weightSd) / (0.8 / ageSd), withinPercentage(2));
        assertThat(prior.mainNames()).containsExactly("age", "dose");
        assertThat(prior.mainMean()[0]).isCloseTo(0.5 / ageSd, withinPercentage(3));
        assertThat(Math.sqrt(prior.mainCovariance()[0][0])).isCloseTo(0.3 / ageSd, withinPercentage(3));
    }

    @Test
    void theWeightDiscountsTowardsTheDefaultPrior() {
        Prior full = priorFor(fit, earlier, 1);
        Prior half = priorFor(fit, earlier, 0.5);
        Prior faint = priorFor(fit, earlier, 1e-6);

        assertThat(half.concentration()).isCloseTo(full.concentration() / 2, within(1e-9));
        assertThat(half.mainCovariance()[0][0]).isCloseTo(2 * full.mainCovariance()[0][0], withinPercentage(2));
        assertThat(Math.sqrt(faint.mainCovariance()[0][0])).isCloseTo(2.5 / ageSd, withinPercentage(1));
    }

    @Test
    void rawCoefficientsSurviveAnotherSpreadOrderAndLetterCase() {
        Prior prior = priorFor(fit, next(List.of("smoker", "Weight", "AGE"), 1, 30, 100), 1);

        assertThat(prior.direction().get("Weight") / prior.direction().get("AGE"))
                .isCloseTo((-0.6 / weightSd) / (0.8 / ageSd), withinPercentage(5));
        assertThat(prior.mainNames()).containsExactly("AGE");
        assertThat(prior.mainMean()[0]).isCloseTo(0.5 / ageSd, withinPercentage(3));
    }

    @Test
    void aDiffusePosteriorGivesAWeakPriorWhateverTheScaling() {
        MadeUpFit diffuse = new MadeUpFit(earlier, Family.BINOMIAL, 4, 2000, 100, 1);

        assertThat(priorFor(diffuse, earlier, 1).concentration()).isLessThan(1);
        assertThat(priorFor(diffuse, next(List.of("age", "weight", "smoker"), 5000, 10, 1), 1)
                        .concentration())
                .isLessThan(1);
    }

    @Test
    void aCovariateNewToTheIndexIsNotTakenToBeZero() {
        Prior prior = priorFor(fit, next(List.of("age", "weight", "smoker", "marker"), 60, 35, 2, 1), 1);

        assertThat(prior.direction()).containsOnlyKeys("age", "weight", "smoker");
        assertThat(prior.concentration()).isBetween(5.0, 12.0);
    }

    @Test
    void levelsAreSharedOnlyUnderOneReference() {
        Table table = Table.builder()
                .numbers("y", new double[] {0, 1, 1, 0, 1, 0})
                .numbers("a", new double[] {0, 1, 0, 1, 0, 1})
                .text("site", new String[] {"A", "B", "C", "A", "B", "C"})
                .build();
        EncodedTrial first = Columns.of("y", "a").index("site").encode(table);
        Encoding encoding = first.encoding();

        assertThat(SharedCovariate.between(encoding, encoding.index(), List.of("site=c", "site=B", "site=D")))
                .containsExactly(new SharedCovariate(0, "site=B"), new SharedCovariate(1, "site=c"));
        assertThat(SharedCovariate.between(encoding, encoding.index(), List.of("site=A", "site=C")))
                .isEmpty();
        assertThat(SharedCovariate.between(encoding, encoding.index(), List.of("site=C")))
                .isEmpty();
    }

    @Test
    void aFlexibleFitGivesTheLeastSquaresSlopeOfItsWholeMainEffect() {
        Trial skewed = withMarker();
        Extensions flexible = new Extensions(2, 1, false, false, List.of("marker"));
        MadeUpFit from = new MadeUpFit(skewed, Family.BINOMIAL, flexible, 1, 300);
        double[] marker = new double[skewed.size()];
        skewed.covariate("marker").get(marker);
        double[] effect = Arrays.stream(marker)
                .map(value -> from.all().stream()
                        .mapToDouble(draw -> from.baseline(draw, value))
                        .average()
                        .orElseThrow())
                .toArray();
        ColumnScale scored = from.model().scaling().main().get(0);

        Prior forRaw = priorFor(from, skewed, 1);
        Prior forScored =
                HistoricalPrior.from(from.sample(), from.model(), Encoding.identity(skewed), skewed, flexible, 1);

        assertThat(forRaw.mainMean()[0]).isCloseTo(slope(effect, marker), withinPercentage(1e-6));
        assertThat(forScored.mainMean()[0] * scored.scale())
                .isCloseTo(
                        slope(
                                effect,
                                Arrays.stream(marker).map(scored::standardise).toArray()),
                        withinPercentage(1e-6));
    }

    @Test
    void aDirectionOnNormalScoresComesBackAsItWas() {
        Trial skewed = withMarker();
        Extensions scores = new Extensions(1, 0, false, false, List.of("marker"));
        MadeUpFit from = new MadeUpFit(skewed, Family.BINOMIAL, scores, 2, 1000);
        Prior prior = HistoricalPrior.from(from.sample(), from.model(), Encoding.identity(skewed), skewed, scores, 1);
        ModelSettings settings =
                new ModelSettings(Family.BINOMIAL, Method.EXACT, 11, 0, 1, 0, prior, true).withExtensions(scores);

        assertThat(Design.of(skewed, settings).directionPrior().centre())
                .containsExactly(new double[] {0.8, -0.6, 0}, within(0.01));
    }

    private static Trial withMarker() {
        Random random = new Random(3);
        double[] marker = random.doubles(60)
                .map(u -> Math.exp(1.5 * random.nextGaussian()))
                .toArray();
        return Trial.builder()
                .outcome(random.ints(60, 0, 2).asDoubleStream().toArray())
                .treated(random.ints(60, 0, 2).asDoubleStream().toArray())
                .index("marker", marker)
                .index("age", random.doubles(60, 30, 90).toArray())
                .index("weight", random.doubles(60, 50, 90).toArray())
                .main("marker", marker)
                .build();
    }

    private static double slope(double[] y, double[] x) {
        double mean = Moments.mean(x);
        return IntStream.range(0, x.length)
                        .mapToDouble(i -> (x[i] - mean) * y[i])
                        .sum()
                / (x.length - 1)
                / Moments.variance(x);
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> priorFor(fit, earlier, 0)).hasMessageContaining("weight");
        assertThatThrownBy(() -> priorFor(fit, earlier, 1.5)).hasMessageContaining("weight");
        assertThatThrownBy(() -> priorFor(fit, next(List.of("height"), 1), 1))
                .hasMessageContaining("shares no covariate");
        assertThatThrownBy(() -> priorFor(new MadeUpFit(earlier, Family.BINOMIAL, 1, 20), earlier, 1))
                .hasMessageContaining("20 draws");
    }

    private static Prior priorFor(MadeUpFit from, Trial next, double weight) {
        return HistoricalPrior.from(from.sample(), from.model(), Encoding.identity(from.trial()), next, weight);
    }

    private static Trial next(List<String> names, double... ranges) {
        Random random = new Random(2);
        Trial.Builder trial = Trial.builder()
                .outcome(random.ints(100, 0, 2).asDoubleStream().toArray())
                .treated(random.ints(100, 0, 2).asDoubleStream().toArray());
        for (int j = 0; j < ranges.length; j++) {
            trial.index(names.get(j), random.doubles(100, 0, ranges[j]).toArray());
        }
        return trial.build();
    }
}

package dev.bindex.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.KnownOutcome;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each family's pass and its update of its own parameters, against the densities of {@link KnownOutcome}. */
class FamilyLikelihoodTest {
    private static final double NUDGE = 1e-3;

    enum Variant {
        PLAIN,
        BY_ARM,
        VISITS
    }

    private static final class Case {
        final UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(5);
        final KnownOutcome outcome;
        final OutcomeFamily family;
        final Trial trial;
        final double[] eta;

        Case(Family name, Variant variant, int patients, double intercept, double noise) {
            boolean byArm = variant == Variant.BY_ARM;
            outcome = new KnownOutcome(name, byArm, patients, noise, random);
            if (variant == Variant.VISITS) {
                outcome.scheduleVisits();
            }
            eta = random.doubles(patients, intercept - 1.5, intercept + 1.5).toArray();
            do {
                IntStream.range(0, patients).forEach(i -> outcome.simulate(i, eta[i], isTreated(i)));
            } while (!outcome.isUsable(1e6));
            trial = outcome.trial()
                    .treated(IntStream.range(0, patients)
                            .mapToDouble(i -> isTreated(i) ? 1 : 0)
                            .toArray())
                    .index("x", eta)
                    .build();
            OutcomeFamily plain = Families.of(name).withShape(KnownOutcome.shape(name));
            family = byArm ? plain.withVarianceByArm().orElseThrow() : plain;
        }

        static boolean isTreated(int i) {
            return i % 3 == 0;
        }

        double row(int i, double shift) {
            return outcome.logLikelihood(i, eta[i] + shift, isTreated(i), outcome.own);
        }

        double total(double shift) {
            return IntStream.range(0, eta.length)
                    .mapToDouble(i -> row(i, shift))
                    .sum();
        }

        double[] shifted(double shift) {
            return Arrays.stream(eta).map(value -> value + shift).toArray();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "BINOMIAL,PLAIN",
        "GAUSSIAN,PLAIN",
        "GAUSSIAN,BY_ARM",
        "POISSON,PLAIN",
        "SURVIVAL,PLAIN",
        "SURVIVAL,VISITS",
        "ORDINAL,PLAIN",
        "NEGATIVE_BINOMIAL,PLAIN",
        "STUDENT,PLAIN",
        "STUDENT,BY_ARM"
    })
    void aPassGivesTheDensityAndItsDerivatives(Family name, Variant variant) {
        Case known = new Case(name, variant, RowMatrix.CHUNK + 37, 0, 0.7);
        double[] score = new double[known.eta.length];
        double[] weight = new double[known.eta.length];
        for (Kernels kernels : List.of(Kernels.scalar(), Kernels.best())) {
            RowScores scores = new RowScores(known.family, known.trial, known.outcome.own, kernels);
            double change = scores.at(known.shifted(0.8), score, weight) - scores.at(known.eta, score, weight);
            assertThat(change).isCloseTo(known.total(0.8) - known.total(0), within(1e-8));
            for (int i = 0; i < score.length; i += 3 - i % 2) {
                double curvature = (2 * known.row(i, 0) - known.row(i, NUDGE) - known.row(i, -NUDGE)) / (NUDGE * NUDGE);
                assertThat(score[i])
                        .isCloseTo((known.row(i, NUDGE) - known.row(i, -NUDGE)) / (2 * NUDGE), within(1e-5));
                // Student's weights have a floor, under which the curvature is small or negative.
                boolean floored = name == Family.STUDENT && curvature < 0.1;
                assertThat(weight[i]).isPositive().isCloseTo(floored ? 0.05 : curvature, within(floored ? 0.05 : 1e-4));
            }
        }
    }

    /** An event found at a visit is all but impossible at one end, and certain at the other. */
    @ParameterizedTest
    @CsvSource({"-40", "-8", "7", "300"})
    void thePassOverVisitsHoldsFarFromTheMode(double shift) {
        Case known = new Case(Family.SURVIVAL, Variant.VISITS, 200, 0, 1);
        double[] eta = known.eta.clone();
        double expected = 0;
        for (int i = 0; i < eta.length; i++) {
            if (known.outcome.status[i] == 1 && known.outcome.y[i] == 1) {
                eta[i] += shift;
                expected += known.row(i, shift) - known.row(i, 0);
            }
        }
        double[] score = new double[eta.length];
        double[] weight = new double[eta.length];
        for (Kernels kernels : List.of(Kernels.scalar(), Kernels.best())) {
            RowScores scores = new RowScores(known.family, known.trial, known.outcome.own, kernels);
            assertThat(-scores.at(known.eta, score, weight) + scores.at(eta, score, weight))
                    .isCloseTo(expected, within(1e-8));
            assertThat(Arrays.stream(weight)).allMatch(value -> value >= 0 && Double.isFinite(value));
        }
    }

    @ParameterizedTest
    @CsvSource({"0.5", "1.3", "15.9", "16", "200"})
    void studentsNormalisingConstantIsTheLibrarys(double x) {
        assertThat(HeavyTails.logGammaHalfStep(x))
                .isCloseTo(LogGamma.value(x + 0.5) - LogGamma.value(x), within(1e-12));
    }

    /** So few patients that the prior, and any slip in a Jacobian, still show. */
    @ParameterizedTest
    @CsvSource({
        "SURVIVAL,PLAIN,0",
        "SURVIVAL,VISITS,0",
        "SURVIVAL,VISITS,1",
        "ORDINAL,PLAIN,0",
        "NEGATIVE_BINOMIAL,PLAIN,0",
        "NEGATIVE_BINOMIAL,PLAIN,4",
        "STUDENT,PLAIN,0",
        "STUDENT,BY_ARM,0"
    })
    void ownParametersFollowTheirConditionalAndNoOther(Family name, Variant variant, double intercept) {
        Case known = new Case(name, variant, 12, intercept, 0.15);
        double[] start = known.outcome.own;
        double[][] expected = byWeightingThePrior(known);

        assertThat(worstGap(byChain(known, start, 0), expected)).isLessThan(0.05);
        assertThat(worstGap(byChain(known, start, 2), expected)).isGreaterThan(0.1);
    }

    /** In a mean or an sd, as a share of the sd. */
    private static double worstGap(double[][] moments, double[][] expected) {
        return IntStream.range(0, moments.length)
                .mapToDouble(j ->
                        Math.max(Math.abs(moments[j][0] - expected[j][0]), Math.abs(moments[j][1] - expected[j][1]))
                                / expected[j][1])
                .max()
                .orElseThrow();
    }

    private static double[][] byWeightingThePrior(Case known) {
        double reference = known.total(0);
        List<double[]> draws = new ArrayList<>();
        double[] weights = new double[60_000];
        for (int draw = 0; draw < weights.length; draw++) {
            known.outcome.drawFromPrior();
            draws.add(known.outcome.own);
            weights[draw] = Math.exp(known.total(0) - reference);
        }
        return moments(known.family, draws, weights);
    }

    private static double[][] byChain(Case known, double[] start, double wrongShift) {
        RowMatrix shape = RowMatrix.of(known.eta.length, 0, (row, column) -> 0);
        OutcomeRows rows = new OutcomeRows(shape, shape.vectorOf(known.family.response(known.trial)::get), known.trial);

        FamilyLikelihood likelihood = known.family.newLikelihood(rows, Kernels.best(), new Randomness(1, 0));
        double[] eta = known.shifted(wrongShift);
        FamilyLikelihood.Current fixed = new FamilyLikelihood.Current() {
            @Override
            public double value() {
                throw new UnsupportedOperationException();
            }

            @Override
            public double[] linearPredictor(int chunk, double[] scratch) {
                return eta;
            }

            @Override
            public void reevaluate() {}
        };
        double[] own = start.clone();
        likelihood.use(own);
        likelihood.tune(own, fixed);
        List<double[]> draws = new ArrayList<>();
        while (draws.size() < 30_000) {
            likelihood.draw(own, fixed, false);
            draws.add(own.clone());
        }
        return moments(
                known.family, draws, draws.stream().mapToDouble(draw -> 1).toArray());
    }

    /** The mean and sd of each parameter, or of its logarithm if it is positive. */
    private static double[][] moments(OutcomeFamily family, List<double[]> draws, double[] weights) {
        double total = Arrays.stream(weights).sum();
        double[][] moments = new double[draws.get(0).length][2];
        for (int j = 0; j < moments.length; j++) {
            for (int draw = 0; draw < weights.length; draw++) {
                double value = family.cutPoints().isPresent() ? draws.get(draw)[j] : Math.log(draws.get(draw)[j]);
                moments[j][0] += weights[draw] / total * value;
                moments[j][1] += weights[draw] / total * value * value;
            }
            moments[j][1] = Math.sqrt(moments[j][1] - moments[j][0] * moments[j][0]);
        }
        return moments;
    }
}

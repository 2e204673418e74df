package dev.bindex.internal.sampler.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bindex.Bindex;
import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.kernel.Jvm;
import dev.bindex.internal.kernel.KernelChoice;
import dev.bindex.internal.kernel.KernelRehearsal;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.Projection;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SingleCurve;
import dev.bindex.internal.kernel.SingleMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.sampler.KnownOutcome;
import dev.bindex.internal.sampler.Sampler;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.study.Scenario;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Log acceptance ratios, in whichever precision the rule chooses, against a dense formula in double precision. */
class SinglePrecisionTest {
    private static final int P = 6;
    private static final int BASIS = 11;
    private static final int GROUPS = 7;

    enum Variant {
        PLAIN,
        BY_ARM,
        VISITS,
        EXPOSED,
        GROUPED,
        SEVERAL_TERMS,
        REPEATED_ROWS
    }

    @ParameterizedTest
    @CsvSource({
        "BINOMIAL, PLAIN, 2100, 0, 1, true",
        "BINOMIAL, PLAIN, 1026, 0, 1, true",
        "BINOMIAL, PLAIN, 40000, -3, 1, true",
        "BINOMIAL, GROUPED, 2100, 0, 1, true",
        "BINOMIAL, SEVERAL_TERMS, 2100, 0, 1, true",
        "GAUSSIAN, PLAIN, 2100, 0, 1, true",
        "GAUSSIAN, BY_ARM, 2100, 0, 1, true",
        "POISSON, EXPOSED, 2100, 0, 1, true",
        "SURVIVAL, PLAIN, 2100, 0, 1, true",
        "SURVIVAL, VISITS, 2100, 0, 1, true",
        "ORDINAL, PLAIN, 2100, 0, 1, true",
        "NEGATIVE_BINOMIAL, PLAIN, 2100, 0, 1, true",
        "STUDENT, BY_ARM, 2100, 0, 1, true",
        "BINOMIAL, PLAIN, 262200, -1, 1, true", // Its covariates are held only in single precision.
        // In single precision, each of these misses the tolerance.
        "GAUSSIAN, PLAIN, 2100, 0, 0.001, false",
        "POISSON, PLAIN, 2100, 8, 0.02, false",
        "BINOMIAL, REPEATED_ROWS, 100000, 0, 1, false"
    })
    void aRatioIsWithinTheTolerance(
            Family family, Variant variant, int rows, double intercept, double noise, boolean single) {
        assumeTrue(Kernels.best().isVector(), "only the vector kernels have single precision");
        Case known = new Case(family, variant, rows, intercept, noise);
        ChainContext context = Samplers.of(known.design).context(0);
        Likelihood likelihood = context.likelihood();
        new Surrogate(context, Stream.generate(known::nearTruth).limit(16).toList());

        double[] errors = Stream.generate(known::nearTruth)
                .limit(rows > 10_000 ? 6 : 30)
                .mapToDouble(point -> likelihood.moveTo(point) / point.dispersion() - known.logLikelihood(point))
                .sorted()
                .toArray();
        assertThat(errors[errors.length - 1] - errors[0]).isLessThan(Precision.TOLERANCE);
        assertThat(likelihood.isSingle()).isEqualTo(single);

        Parameters point = known.nearTruth();
        likelihood.moveTo(point);
        Likelihood precise =
                Samplers.of(known.design, Kernels.scalar()).context(0).likelihood();
        precise.moveTo(point);
        assertThat(likelihood.gradient()).containsExactly(precise.gradient(), within(1e-6 * rows));
        assertThat(likelihood.residual()[0]).containsExactly(precise.residual()[0], within(1e-4));
        assertThat(likelihood.weight()[0]).containsExactly(precise.weight()[0], within(1e-4));
        assertThat(likelihood.linearPredictor(0, new double[RowMatrix.CHUNK])[17])
                .isCloseTo(known.predictor(point)[17], within(1e-5));
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void aChainInSinglePrecisionIsRestoredToTheBit(Family family) {
        assumeTrue(Kernels.best().isVector(), "only the vector kernels have single precision");
        Trial trial = new Scenario(1100, 3, true, false).simulate(family, 1).trial();
        Samplers samplers = Samplers.of(
                Design.of(trial, new ModelSettings(family, Method.EXACT, BASIS, 60, 1, 0, Prior.defaults(), true)));
        ChainContext context = samplers.context(0);
        ExactSweep sweep = new ExactSweep(context, samplers.exactStart());
        IntStream.range(0, 60).forEach(sweep::run);
        assertThat(context.likelihood().isSingle()).isTrue();

        Sampler steady = samplers.create(0);
        IntStream.range(0, 50).forEach(done -> steady.sweep());
        Sampler restored = samplers.create(0);
        for (int done = 50; done < 70; done++) {
            restored.restoreState(steady.saveState());
            restored.sweep();
            steady.sweep();
            assertThat(restored.saveState()).isEqualTo(steady.saveState());
        }
    }

    @Test
    void theInterpreterGivesTheSameBits() throws Exception {
        assumeTrue(Kernels.best().isVector(), "only the vector kernels have single precision");
        Arrays.stream(Family.values())
                .forEach(family -> KernelRehearsal.runForSinglePrecision(
                        Families.of(family).singleKernel()));
        assertThat(Jvm.run(Bits.class, Jvm.VECTORS, "-Xint")).isEqualTo(Bits.ofEachFamily());
    }

    @Test
    void noFitNeedsTheVectorApi() throws Exception {
        assertThat(Jvm.run(WithoutVectors.class)).isEqualTo("scalar");
    }

    /** Fits that would take single precision if they could. */
    static final class WithoutVectors {
        public static void main(String[] args) {
            for (Family family : Family.values()) {
                Trial trial =
                        new Scenario(150, 8, true, false).simulate(family, 1).trial();
                Bindex.model(family)
                        .flexible(family == Family.GAUSSIAN)
                        .warmup(50)
                        .chain(trial, 0)
                        .warmUp();
            }
            RowMatrix.compact(1 << 18, 1, (row, column) -> row).chunk(1);
            System.out.println(KernelChoice.current().name());
        }

        private WithoutVectors() {}
    }

    static final class Bits {
        public static void main(String[] args) {
            System.out.println(ofEachFamily());
        }

        static String ofEachFamily() {
            SplittableRandom random = new SplittableRandom(1);
            SingleMatrix x =
                    RowMatrix.of(100, P, (i, j) -> random.nextDouble(-2, 2)).singles();
            Projection direction = new Projection(P);
            direction.set(1, random.doubles(P).toArray(), P);
            SingleCurve curve = new SingleCurve(new SplineBasis(BASIS));
            curve.set(random.doubles(BASIS, -2, 2).toArray());
            Strip strip = new Strip();
            strip.cover(100);
            Arrays.fill(strip.first, 0.7f);
            Arrays.fill(strip.second, 0.3f);
            x.times(0, direction, 0.1f, strip.rows, strip.scratch);
            curve.evaluate(strip.scratch, 0, strip.rows, strip.eta);
            return Arrays.stream(Family.values())
                    .map(family -> Families.of(family).singleKernel().logLikelihood(Strip.ones(), strip) + " "
                            + Arrays.hashCode(strip.score) + " " + Arrays.hashCode(strip.weight))
                    .toList()
                    .toString();
        }

        private Bits() {}
    }

    /** A trial with standardised covariates, and a rare indicator among its main effects. */
    private static final class Case {
        final UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(3);
        final Design design;
        final KnownOutcome outcome;
        final Parameters truth;
        final double[][] x = new double[P][];
        final double[] rare;
        final double[] logExposure;
        final double spread;
        final int rows;

        Case(Family family, Variant variant, int rows, double intercept, double noise) {
            this.rows = rows;
            spread = noise / Math.sqrt(rows);
            Arrays.setAll(
                    x,
                    j -> standardised(column(i -> variant == Variant.REPEATED_ROWS
                            ? (i / 2 % 8 == j ? 1 : 0)
                            : random.nextDouble() + random.nextDouble())));
            rare = column(i -> i % 16 == 3 ? 1 : 0);
            logExposure = column(i -> variant == Variant.EXPOSED ? random.nextDouble(-1, 1) : 0);
            outcome = new KnownOutcome(family, variant == Variant.BY_ARM, rows, noise, random);
            if (variant == Variant.VISITS) {
                outcome.scheduleVisits();
            }
            int terms = variant == Variant.SEVERAL_TERMS ? 2 : 1;
            ModelSettings settings = new ModelSettings(family, Method.EXACT, BASIS, 0, 1, 0, Prior.defaults(), false)
                    .withExtensions(new Extensions(terms, 0, false, variant == Variant.BY_ARM, List.of()))
                    .withShape(KnownOutcome.shape(family));
            // The parameters need a design, and so outcomes of some kind, before they can give the real ones.
            simulate(new double[rows]);
            truth = new Parameters(Design.of(trial(variant), settings));
            SmallVectors.copy(outcome.own, truth.family);
            shake(truth, 0.4);
            truth.m[0] = intercept;
            simulate(predictor(truth));
            design = Design.of(trial(variant), settings);
        }

        private double[] column(IntToDoubleFunction value) {
            return IntStream.range(0, rows).mapToDouble(value).toArray();
        }

        private double[] standardised(double[] values) {
            double mean = SmallVectors.sum(values) / rows;
            double sd = Math.sqrt(
                    Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum() / rows);
            return column(i -> (values[i] - mean) / sd);
        }

        private void simulate(double[] eta) {
            for (int i = 0; i < rows; i++) {
                outcome.simulate(i, eta[i], i % 2 == 1);
            }
        }

        private Trial trial(Variant variant) {
            Trial.Builder trial = outcome.trial().treated(column(i -> i % 2));
            for (int j = 0; j < P; j++) {
                trial.index("x" + j, x[j]).main("x" + j, x[j]);
            }
            trial.main("rare", rare);
            if (variant == Variant.EXPOSED) {
                trial.exposure(column(i -> Math.exp(logExposure[i])));
            }
            if (variant == Variant.GROUPED) {
                trial.group(
                        "site",
                        IntStream.range(0, rows).mapToObj(i -> "s" + i % GROUPS).toArray(String[]::new));
            }
            return trial.build();
        }

        private void shake(Parameters point, double reach) {
            List<double[]> blocks = new ArrayList<>(List.of(point.intercepts));
            blocks.add(point.m);
            Arrays.stream(point.indices).forEach(term -> blocks.addAll(List.of(term.beta, term.gamma)));
            blocks.forEach(block -> Arrays.setAll(block, j -> block[j] + random.nextDouble(-reach, reach)));
        }

        /** About as far from the truth as a draw of the posterior. */
        Parameters nearTruth() {
            Parameters point = truth.copy();
            shake(point, 3 * spread);
            return point;
        }

        double[] predictor(Parameters at) {
            double share = SmallVectors.sum(rare) / rows;
            double[] eta = column(i -> at.m[0]
                    + dot(i, at.m, 1)
                    + at.m[P + 1] * (rare[i] - share)
                    + logExposure[i]
                    + (at.intercepts.length == 0 ? 0 : at.intercepts[0][i % GROUPS]));
            for (IndexParameters term : at.indices) {
                double[] index = standardised(column(i -> dot(i, term.beta, 0)));
                Arrays.setAll(eta, i -> eta[i] + (i % 2 - 0.5) * curve(term.gamma, index[i]));
            }
            return eta;
        }

        private double dot(int row, double[] coefficients, int first) {
            double sum = 0;
            for (int j = 0; j < P; j++) {
                sum += x[j][row] * coefficients[first + j];
            }
            return sum;
        }

        /** A sum of cardinal cubic B-splines. */
        private static double curve(double[] gamma, double index) {
            double position = (Math.max(-3, Math.min(3, index)) + 3) * (BASIS - 3) / 6;
            double sum = 0;
            for (int j = 0; j < BASIS; j++) {
                double outer = Math.max(0, 2 - Math.abs(position - j + 1));
                double inner = Math.max(0, outer - 1);
                sum += gamma[j] * (outer * outer * outer - 4 * inner * inner * inner) / 6;
            }
            return sum;
        }

        double logLikelihood(Parameters at) {
            double[] eta = predictor(at);
            return IntStream.range(0, rows)
                    .mapToDouble(i -> outcome.logLikelihood(i, eta[i], i % 2 == 1, at.family))
                    .sum();
        }
    }
}

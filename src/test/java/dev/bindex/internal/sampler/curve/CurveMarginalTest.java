package dev.bindex.internal.sampler.curve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.IndexRole;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The banded Woodbury marginal against the dense formula, with the prior's square root written from its definition. */
class CurveMarginalTest {
    private static CurveStatistics statistics(SplineBasis basis, double weight) {
        SplittableRandom random = new SplittableRandom(3);
        double[] moments = new double[Kernels.MOMENTS * basis.intervals()];
        // The top intervals stay empty.
        Kernels.scalar()
                .splineMoments(
                        random.doubles(300, 0, 0.7 * basis.intervals()).toArray(),
                        random.doubles(300, 0, weight).toArray(),
                        random.doubles(300, -1, 1)
                                .map(r -> r * Math.sqrt(weight))
                                .toArray(),
                        300,
                        basis.intervals(),
                        moments,
                        new double[0]);
        CurveStatistics statistics = new CurveStatistics(basis.size());
        basis.toCrossProducts(moments, statistics.gram, statistics.b);
        return statistics;
    }

    /** The symmetric root of 4 11' + tau1^2 kk' + tau2^2 (I - 11' / l - kk' / k'k). */
    private static double[][] priorRoot(int l, double tau1, double tau2) {
        double[] k = new double[l];
        for (int j = 0; j < l; j++) {
            k[j] = -3 + 6.0 / (l - 3) * (j - 1);
        }
        double squares = SmallVectors.dot(k, k);
        double[][] root = new double[l][l];
        for (int i = 0; i < l; i++) {
            for (int j = 0; j < l; j++) {
                root[i][j] = (2 * Math.sqrt(l) - tau2) / l
                        + (tau1 * Math.sqrt(squares) - tau2) * k[i] * k[j] / squares
                        + (i == j ? tau2 : 0);
            }
        }
        return root;
    }

    @ParameterizedTest
    @CsvSource({"11,0.1,0.5,2", "4,1,0.1,0.3", "11,0.1,1e-7,1e-7", "11,1e5,1e-4,3", "11,1e5,2,1e-4", "40,1e6,0.5,2"})
    void matchesTheDenseFormula(int l, double weight, double tau1, double tau2) {
        SplineBasis basis = new SplineBasis(l);
        CurveStatistics statistics = statistics(basis, weight);
        double[] gram = new double[l * l];
        statistics.toDense(0, gram);
        SmallVectors.symmetrise(gram, l);
        double[][] root = priorRoot(l, tau1, tau2);
        Cholesky precision = new Cholesky(l, false);
        double[] projected = new double[l];
        double[] column = new double[l];
        for (int i = 0; i < l; i++) {
            projected[i] = SmallVectors.dot(root[i], statistics.b);
            SmallVectors.multiply(gram, root[i], column);
            for (int j = 0; j < l; j++) {
                precision.matrix()[i * l + j] = SmallVectors.dot(root[j], column) + (i == j ? 1 : 0);
            }
        }
        precision.factor();
        double[] solved = projected.clone();
        precision.solve(solved);

        CurveMarginal marginal = new CurveMarginal(new CurvePrior(basis));
        marginal.reduce(statistics, tau2);
        assertThat(marginal.logDensity(tau1))
                .isCloseTo(0.5 * (SmallVectors.dot(projected, solved) - precision.logDeterminant()), within(1e-6));

        CurveConditional conditional = new CurveConditional(new CurvePrior(basis));
        conditional.set(statistics, tau1, tau2);
        double[] gamma = new double[l];
        conditional.colour(new double[l], gamma);
        for (int i = 0; i < l; i++) {
            assertThat(gamma[i]).isCloseTo(SmallVectors.dot(root[i], solved), within(1e-6));
        }
        marginal.mean(column);
        assertThat(column).containsExactly(gamma, within(1e-6));
        double[] noise = new SplittableRandom(1).doubles(l).toArray();
        conditional.colour(noise, gamma);
        conditional.whiten(gamma, column);
        assertThat(column).containsExactly(noise, within(1e-6));

        // The map times its transpose must be the dense covariance.
        conditional.addWhitenedGradient(1, noise, column);
        double[] reached = new double[l];
        conditional.addColoured(
                1, IntStream.range(0, l).mapToDouble(j -> column[j] - noise[j]).toArray(), reached);
        SmallVectors.multiply(
                Arrays.stream(root).flatMapToDouble(Arrays::stream).toArray(), noise, solved);
        precision.solve(solved);
        for (int i = 0; i < l; i++) {
            double expected = SmallVectors.dot(root[i], solved);
            assertThat(reached[i]).isCloseTo(expected, within(1e-5 * Math.abs(expected)));
        }
    }

    /** Several curves have the one curve's prior each, and their rows come in blocks. */
    @ParameterizedTest
    @CsvSource({
        "2,11,0.1,0.5,2",
        "2,11,0.1,1e-7,1e-7",
        "3,4,1,0.1,0.3",
        "2,11,1e5,1e-4,3",
        "2,11,1e5,2,1e-6",
        "7,11,30,0.5,2"
    })
    void severalCurvesMatchTheDenseFormula(int curves, int l, double weight, double tau1, double tau2) {
        SplineBasis basis = new SplineBasis(l);
        int size = l * curves;
        double[][] root = priorRoot(l, tau1, tau2);
        SplittableRandom random = new SplittableRandom(5);
        CurveStatistics statistics = new CurveStatistics(l, curves);
        Cholesky precision = new Cholesky(size, false);
        double[] projected = new double[size];
        for (int block = 0; block <= curves; block++) {
            double[] code = random.doubles(curves, -1, 1).toArray();
            double[] positions = random.doubles(100, 0, 0.7 * basis.intervals()).toArray();
            double[] weights = random.doubles(100, 0, weight).toArray();
            double[] responses =
                    random.doubles(100, -Math.sqrt(weight), Math.sqrt(weight)).toArray();
            double[] moments = new double[Kernels.MOMENTS * basis.intervals()];
            Kernels.scalar()
                    .splineMoments(positions, weights, responses, 100, basis.intervals(), moments, new double[0]);
            statistics.take(block, code, basis, moments);
            for (int row = 0; row < 100; row++) {
                double[] splines = new double[l];
                basis.addValues(positions[row], 1, splines, 0);
                double[] d = IntStream.range(0, size)
                        .mapToDouble(k -> code[k / l] * SmallVectors.dot(root[k % l], splines))
                        .toArray();
                SmallVectors.addScaled(responses[row], d, projected);
                for (int k = 0; k < size * size; k++) {
                    precision.matrix()[k] += weights[row] * d[k / size] * d[k % size];
                }
            }
        }
        IntStream.range(0, size).forEach(k -> precision.matrix()[k * size + k]++);
        precision.factor();
        double[] solved = projected.clone();
        precision.solve(solved);
        double[] expected = IntStream.range(0, size)
                .mapToDouble(k -> SmallVectors.dot(
                        root[k / curves], Arrays.copyOfRange(solved, k % curves * l, (k % curves + 1) * l)))
                .toArray();

        CurvePrior prior = new CurvePrior(basis, IndexRole.LEADING, curves);
        CurveMarginal marginal = new CurveMarginal(prior);
        marginal.reduce(statistics, tau2);
        assertThat(marginal.logDensity(tau1))
                .isCloseTo(0.5 * (SmallVectors.dot(projected, solved) - precision.logDeterminant()), within(1e-5));
        double[] gamma = new double[size];
        marginal.mean(gamma);
        assertThat(gamma).containsExactly(expected, within(1e-6));
        CurveConditional conditional = new CurveConditional(prior);
        conditional.set(statistics, tau1, tau2);
        conditional.colour(new double[size], gamma);
        assertThat(gamma).containsExactly(expected, within(1e-6));
    }

    /** A curve's residual from its missing axes has the likelihood whose integral the marginal claims to be. */
    @ParameterizedTest
    @CsvSource({"FURTHER", "PROGNOSTIC"})
    void aTermWithMissingAxesMatchesSimulationFromItsPrior(IndexRole role) {
        SplineBasis basis = new SplineBasis(7);
        CurveStatistics statistics = statistics(basis, 0.2);
        CurvePrior prior = new CurvePrior(basis, role);
        CurveMarginal marginal = new CurveMarginal(prior);
        AxisProjection projection = new AxisProjection(prior);
        projection.set(statistics);
        Randomness random = new Randomness(1, 0);
        double[] marginals = new double[2];
        double[] simulated = new double[2];
        double[] residual = new double[7];
        for (int k = 0; k < 2; k++) {
            double tau = k == 0 ? 1e-6 : 0.9;
            marginal.reduce(statistics, tau);
            marginals[k] = marginal.logDensity(tau);
            for (int draw = 0; draw < 100_000; draw++) {
                double[] gamma = new double[7];
                for (int axis = role.missingAxes(); axis < 7; axis++) {
                    SmallVectors.addScaled(prior.sd(axis, tau, tau) * random.normal(), prior.axis(axis), gamma);
                }
                projection.fit(gamma, residual);
                simulated[k] += Math.exp(statistics.logLikelihood(residual));
            }
        }
        assertThat(marginals[1] - marginals[0])
                .isCloseTo(Math.log(simulated[1] / simulated[0]), within(0.02))
                .isNotCloseTo(0, within(0.2));
    }
}

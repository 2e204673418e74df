package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.random.Randomness;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The squared scale of t errors, common or by arm, and then their degrees of freedom. Each is drawn by slices. The degrees
 * of freedom nu move with scale (nu + 1) / nu held still, which is orthogonal to them where the scale itself is not.
 */
final class HeavyTails extends FamilyLikelihood {
    private static final int PRIOR_SHAPE = 2;
    private static final double PRIOR_RATE = 0.1;

    static final FamilyParameter DEGREES = new FamilyParameter(
            "df",
            ParameterBlock.Units.POSITIVE,
            "degrees of freedom",
            "1 + gamma(" + PRIOR_SHAPE + ", " + PRIOR_RATE + ")",
            5);

    private static final double SCALE_WIDTH = 3;
    private static final double DEGREES_WIDTH = 5;
    private static final int SERIES_FROM = 16;

    private final OutcomeFamily family;
    private final StudentPass pass;
    private final Kernels kernels;
    private final Randomness random;
    private final int scales;
    private final double[][] precision;
    private final SortedRows squares;
    private final double[] logPhi;
    private final double[] armPrecision;
    private final int[] scaleOf;
    private final double[] scratch = new double[RowMatrix.CHUNK];
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private final DoubleUnaryOperator ofScale = this::logDensityOfScale;
    private final DoubleUnaryOperator ofDegrees = this::logDensityOfDegrees;

    private double factor;
    private double degrees;
    private int movingArm;

    HeavyTails(OutcomeFamily family, OutcomeRows rows, Kernels kernels, Randomness random) {
        super(rows);
        this.family = family;
        this.kernels = kernels;
        this.random = random;
        pass = new StudentPass(kernels);
        scales = family.parameters().size() - 1;
        precision = rows.shape().newVector();
        scaleOf = scales == 1
                ? new int[0]
                : IntStream.range(0, rows.shape().rows()).map(rows::arm).toArray();
        squares = new SortedRows(rows.shape().rows(), scales, row -> scales == 1 ? 0 : scaleOf[row]);
        armPrecision = new double[scales];
        logPhi = new double[scales];
    }

    @Override
    public void use(double[] parameters) {
        degrees = parameters[scales];
        factor = (degrees + 1) * family.dispersion(parameters);
        for (int arm = 0; arm < scales; arm++) {
            armPrecision[arm] = 1 / (degrees * parameters[arm]);
        }
        for (int chunk = 0; chunk < precision.length; chunk++) {
            double[] values = precision[chunk];
            Arrays.fill(values, armPrecision[0]);
            for (int i = 0, count = scales == 1 ? 0 : rows.shape().rowsIn(chunk); i < count; i++) {
                values[i] = armPrecision[scaleOf[chunk * RowMatrix.CHUNK + i]];
            }
        }
    }

    @Override
    public double pass(int chunk, double[] eta, double[] score, double[] weight, double[] space) {
        return pass.run(
                rows.outcome()[chunk],
                eta,
                precision[chunk],
                factor,
                rows.shape().rowsIn(chunk),
                score,
                weight,
                space);
    }

    @Override
    public double pass(int number, float[] y, Strip strip) {
        narrow(precision, number, strip, strip.first);
        return StudentPass.run(y, factor, strip);
    }

    @Override
    public void draw(double[] parameters, Current current, boolean adapting) {
        for (int chunk = 0; chunk < precision.length; chunk++) {
            int count = rows.shape().rowsIn(chunk);
            double[] eta = current.linearPredictor(chunk, scratch);
            double[] y = rows.outcome()[chunk];
            for (int i = 0; i < count; i++) {
                scratch[i] = (y[i] - eta[i]) * (y[i] - eta[i]);
            }
            squares.put(chunk, scratch, count);
        }
        for (movingArm = 0; movingArm < scales; movingArm++) {
            logPhi[movingArm] = Slice.draw(ofScale, Math.log(parameters[movingArm]), SCALE_WIDTH, random);
        }
        double drawn = 1 + Math.exp(Slice.draw(ofDegrees, Math.log(degrees - 1), DEGREES_WIDTH, random));
        for (int arm = 0; arm < scales; arm++) {
            parameters[arm] = Math.exp(logPhi[arm] + scaleShift(drawn));
        }
        parameters[scales] = drawn;
        use(parameters);
        current.reevaluate();
    }

    @Override
    public boolean settle(double[] parameters, Current current) {
        draw(parameters, current, true);
        return true;
    }

    @Override
    public double maximise(double[] parameters, double value) {
        double sum = value / family.dispersion(parameters) + degreesTerms(parameters[scales]);
        for (int arm = 0; arm < scales; arm++) {
            sum += scaleTerms(arm, Math.log(parameters[arm]));
        }
        return sum;
    }

    /** What other degrees of freedom add to each log phi. */
    private double scaleShift(double otherDegrees) {
        return 2 * Math.log((1 + 1 / degrees) / (1 + 1 / otherDegrees));
    }

    private double logDensityOfScale(double logScale) {
        return armTerms(movingArm, logScale, degrees);
    }

    private double logDensityOfDegrees(double logExcess) {
        double candidate = 1 + Math.exp(logExcess);
        double sum = degreesTerms(candidate);
        for (int arm = 0; arm < scales; arm++) {
            sum += armTerms(arm, logPhi[arm] + scaleShift(candidate), candidate);
        }
        return sum;
    }

    private double armTerms(int arm, double logScale, double nu) {
        double logs = kernels.sumLog1p(
                squares.values, squares.start(arm), squares.start(arm + 1), Math.exp(-logScale) / nu, lanes);
        return scaleTerms(arm, logScale) - 0.5 * (nu + 1) * logs;
    }

    /** The density's normalising terms in log phi, with the prior of a normal model's variance. */
    private double scaleTerms(int arm, double logScale) {
        return -(0.5 * squares.count(arm) + CommonVariance.PRIOR_SHAPE) * logScale
                - CommonVariance.PRIOR_SCALE * Math.exp(-logScale);
    }

    /** Those in nu, with the prior of log(nu - 1). */
    private double degreesTerms(double nu) {
        return rows.shape().rows() * (logGammaHalfStep(0.5 * nu) - 0.5 * Math.log(nu))
                + PRIOR_SHAPE * Math.log(nu - 1)
                - PRIOR_RATE * (nu - 1);
    }

    /** log gamma(x + 1/2) - log gamma(x), by its asymptotic series. The library's log gamma allocates. */
    static double logGammaHalfStep(double x) {
        double ratio = 1;
        double z = x;
        for (; z < SERIES_FROM; z++) {
            ratio *= z / (z + 0.5);
        }
        double square = 1 / (z * z);
        return Math.log(ratio * Math.sqrt(z))
                - (1.0 / 8 - square * (1.0 / 192 - square * (1.0 / 640 - square * 17 / 14336))) / z;
    }
}

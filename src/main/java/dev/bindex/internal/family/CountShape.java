package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.numeric.Distinct;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.random.Randomness;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The shape of negative binomial counts, drawn by slices of its logarithm. Where the counts are not overdispersed, it
 * follows the upper tail of its prior, and the fit is the Poisson one.
 */
final class CountShape extends KernelLikelihood {
    private static final int PRIOR_MEAN = 1;
    private static final int PRIOR_SD = 3;

    static final List<FamilyParameter> PARAMETERS = List.of(new FamilyParameter(
            "shape",
            ParameterBlock.Units.POSITIVE,
            "shape of the counts",
            "normal(" + PRIOR_MEAN + ", " + PRIOR_SD + ") on its logarithm",
            1));

    /** Past a shape of 10^8 the logarithms lose their precision. The prior has no mass to speak of there. */
    private static final double MOST_LOG_SHAPE = 18.4;

    private static final double SLICE_WIDTH = 8;

    /** From this count on, Stirling's series to its third term is good to 10^-11. */
    private static final int STIRLING_FROM = 16;

    /** The rows of each count below this lie together, and share one logarithm. */
    private static final int COMMON_COUNTS = 8;

    private final NegativeBinomialPass pass;
    private final Kernels kernels;
    private final Randomness random;

    /** The rows with other counts come first, and then those of each common count. */
    private final SortedRows means;

    private final double[] otherCounts;
    private final double[] otherLogs;
    private final double[] scratch = new double[RowMatrix.CHUNK];
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private final DoubleUnaryOperator logDensity = this::logDensity;

    /** How many counts are greater than each small number. */
    private final double[] greater = new double[STIRLING_FROM];

    private final double[] largeCounts;
    private final double[] repeats;

    CountShape(OutcomeRows rows, Kernels kernels, Randomness random) {
        this(rows, new NegativeBinomialPass(kernels), kernels, random);
    }

    private CountShape(OutcomeRows rows, NegativeBinomialPass pass, Kernels kernels, Randomness random) {
        super(rows, pass, pass);
        this.pass = pass;
        this.kernels = kernels;
        this.random = random;
        double[] counts = IntStream.range(0, rows.shape().rows())
                .mapToDouble(rows::outcome)
                .toArray();
        means = new SortedRows(
                counts.length, COMMON_COUNTS + 1, row -> counts[row] < COMMON_COUNTS ? 1 + (int) counts[row] : 0);
        otherCounts =
                Arrays.stream(counts).filter(count -> count >= COMMON_COUNTS).toArray();
        otherLogs = new double[otherCounts.length];
        largeCounts = Distinct.sorted(Arrays.stream(counts).filter(count -> count > STIRLING_FROM));
        repeats = new double[largeCounts.length];
        for (double count : counts) {
            for (int j = 0; j < Math.min(count, STIRLING_FROM); j++) {
                greater[j]++;
            }
            if (count > STIRLING_FROM) {
                repeats[Arrays.binarySearch(largeCounts, count)]++;
            }
        }
    }

    @Override
    public void use(double[] parameters) {
        pass.shape = parameters[0];
    }

    @Override
    public void draw(double[] parameters, Current current, boolean adapting) {
        for (int chunk = 0; chunk < rows.shape().chunks(); chunk++) {
            kernels.exp(current.linearPredictor(chunk, scratch), rows.shape().rowsIn(chunk), scratch);
            means.put(chunk, scratch, rows.shape().rowsIn(chunk));
        }
        parameters[0] = Math.exp(Slice.draw(logDensity, Math.log(parameters[0]), SLICE_WIDTH, random));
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
        return value + outsideThePass(Math.log(parameters[0]));
    }

    private double logDensity(double logShape) {
        if (Math.abs(logShape) > MOST_LOG_SHAPE) {
            return Double.NEGATIVE_INFINITY;
        }
        double shape = Math.exp(logShape);
        kernels.log1p(means.values, otherLogs.length, 1 / shape, otherLogs);
        double sum = outsideThePass(logShape)
                - kernels.dot(otherCounts, otherLogs, otherLogs.length, lanes)
                - shape * kernels.sumLog1p(means.values, 0, otherLogs.length, 1 / shape, lanes);
        for (int count = 0; count < COMMON_COUNTS; count++) {
            sum -= (count + shape)
                    * kernels.sumLog1p(means.values, means.start(count + 1), means.start(count + 2), 1 / shape, lanes);
        }
        return sum;
    }

    /** The log prior, and each count's sum of log(1 + j / shape) over the whole numbers j below it. */
    private double outsideThePass(double logShape) {
        double shape = Math.exp(logShape);
        double z = (logShape - PRIOR_MEAN) / PRIOR_SD;
        double sum = -0.5 * z * z;
        for (int j = 1; j < STIRLING_FROM && greater[j] > 0; j++) {
            sum += greater[j] * Math.log(1 + j / shape);
        }
        double counted = stirling(STIRLING_FROM, shape);
        for (int j = 0; j < largeCounts.length; j++) {
            sum += repeats[j] * (stirling(largeCounts[j], shape) - counted);
        }
        return sum;
    }

    /** log gamma(count + shape) - count log(shape), less a function of the shape alone. */
    private static double stirling(double count, double shape) {
        double inverse = 1 / (count + shape);
        double square = inverse * inverse;
        return (count + shape - 0.5) * Math.log(1 + count / shape)
                - count
                + inverse * (1.0 / 12 - square * (1.0 / 360 - square / 1260));
    }
}

package dev.bindex.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.Link;
import dev.bindex.model.Family;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** The vector kernels against the scalar ones on random shapes. {@link LaneWidthTest} repeats this at each width. */
@PropertyDefaults(tries = 25, shrinking = ShrinkingMode.OFF)
class KernelAgreementTest {
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];

    private static double[] column(SplittableRandom random, int rows, double low, double high) {
        return Arrays.copyOf(random.doubles(rows, low, high).toArray(), RowMatrix.padded(rows));
    }

    private static void agree(int count, double tolerance, Function<Kernels, double[]> kernel) {
        assertThat(KernelChoice.current().reason()).isEmpty();
        assertThat(Arrays.copyOf(kernel.apply(Kernels.best()), count))
                .containsExactly(Arrays.copyOf(kernel.apply(Kernels.scalar()), count), within(tolerance));
    }

    @Property(seed = "1")
    void matrixProducts(
            @ForAll @IntRange(min = 1, max = 2048) int rows, @ForAll @IntRange(min = 1, max = 13) int columns) {
        SplittableRandom random = new SplittableRandom(rows);
        double[] x =
                RowMatrix.of(rows, columns, (i, j) -> random.nextDouble(-2, 2)).chunk(0);
        double[] coefficients = column(random, columns, -1, 1);
        double[] weight = column(random, rows, 0, 1);
        agree(rows, 1e-13, kernels -> {
            double[] out = new double[weight.length];
            kernels.project(x, columns, coefficients, 0.7, rows, out);
            return out;
        });
        agree(columns, 1e-11, kernels -> {
            double[] out = new double[columns];
            kernels.transposeTimes(x, columns, weight, rows, out, lanes);
            return out;
        });
        agree(columns * (columns + 2), 1e-10, kernels -> {
            double[] out = new double[columns * (columns + 2)];
            Arrays.fill(out, 1);
            kernels.addWeightedGram(x, columns, weight, rows, out, columns + 2, lanes);
            return out;
        });
    }

    @Property(seed = "2")
    void splines(@ForAll @IntRange(min = 1, max = 2048) int rows, @ForAll @IntRange(min = 4, max = 40) int size) {
        SplittableRandom random = new SplittableRandom(rows);
        SplineBasis basis = new SplineBasis(size);
        int intervals = basis.intervals();
        double[] position = column(random, rows, -2, intervals + 2);
        for (int i = 0; i < rows; i += 5) {
            position[i] = Math.rint(position[i]); // A row on a knot belongs to exactly one interval.
        }
        double[] pieces = basis.newPieces();
        basis.toPieces(column(random, size, -1, 1), 0, pieces);
        double[] weight = column(random, rows, 0, 1);
        double[] response = column(random, rows, -1, 1);
        agree(rows, 1e-9, kernels -> {
            double[] out = position.clone();
            kernels.spline(out, rows, pieces, intervals, out);
            return out;
        });
        agree(Kernels.MOMENTS * intervals, 1e-11, kernels -> {
            double[] out = new double[Kernels.MOMENTS * intervals];
            kernels.splineMoments(position, weight, response, rows, intervals, out, lanes);
            return out;
        });
    }

    @Property(seed = "10")
    void brokenLines(@ForAll @IntRange(min = 1, max = 2048) int rows, @ForAll @IntRange(min = 2, max = 19) int knots) {
        SplittableRandom random = new SplittableRandom(rows);
        double[] position = column(random, rows, 0, knots - 1);
        for (int i = 0; i < rows; i += 5) {
            position[i] = Math.rint(position[i]);
        }
        double[] atKnots = column(random, knots + 3, -1, 1);
        double[] values = column(random, rows, -1, 1);

        agree(rows, 1e-12, kernels -> {
            double[] out = values.clone();
            kernels.addBrokenLine(position, rows, atKnots, 3, knots, out);
            return out;
        });
        agree(knots, 1e-10, kernels -> {
            double[] out = new double[knots];
            kernels.knotSums(position, values, rows, knots, out, lanes);
            return out;
        });
    }

    @Property(seed = "3")
    void families(@ForAll @IntRange(min = 1, max = 2048) int rows, @ForAll Family family) {
        SplittableRandom random = new SplittableRandom(rows);
        double[] y = Arrays.stream(column(random, rows, 0, 1)).map(Math::rint).toArray();
        double[] eta = column(random, rows, -40, Families.of(family).link() == Link.LOG ? 4 : 40);
        agree(2 * rows + 1, 1e-8, kernels -> {
            double[][] out = new double[2][rows];
            double value = Families.of(family).kernel(kernels).logLikelihood(y, eta, rows, out[0], out[1], lanes);
            double[] all = Arrays.copyOf(
                    Arrays.stream(out).flatMapToDouble(Arrays::stream).toArray(), 2 * rows + 1);
            all[2 * rows] = value;
            return all;
        });
    }

    @Example
    void aCompactMatrixHoldsItsEntriesRounded() {
        int rows = RowMatrix.LEAST_COMPACT_ROWS + Strip.ROWS + 7;
        RowMatrix compact = RowMatrix.compact(rows, 2, (i, j) -> 0.1 * i + j);
        RowMatrix rounded = RowMatrix.of(rows, 2, (i, j) -> (float) (0.1 * i + j));
        for (int chunk : new int[] {3, compact.chunks() - 1, 0}) {
            double[] expected = rounded.chunk(chunk);
            assertThat(Arrays.copyOf(compact.chunk(chunk), expected.length)).isEqualTo(expected);
        }
        assertThat(compact.get(rows - 2, 1)).isEqualTo(rounded.get(rows - 2, 1));
    }

    /** Against the plain formulas, since the scalar forms have tricks of their own. */
    @Property(seed = "9")
    void logarithms(@ForAll @IntRange(min = 1, max = 9000) int rows) {
        SplittableRandom random = new SplittableRandom(rows);
        double[] values = Arrays.stream(column(random, rows, -30, rows % 2 == 0 ? 3 : 300))
                .map(Math::exp)
                .toArray();
        double[] logs = Arrays.stream(values, 0, rows)
                .map(value -> Math.log1p(0.7 * value))
                .toArray();
        int from = rows / 7;
        for (Kernels kernels : List.of(Kernels.scalar(), Kernels.best())) {
            double[] out = new double[rows];
            kernels.log1p(values, rows, 0.7, out);
            assertThat(IntStream.range(0, rows)
                            .mapToDouble(i -> Math.abs(out[i] - logs[i]) / (1 + logs[i]))
                            .max()
                            .orElseThrow())
                    .isLessThan(5e-16);
            assertThat(kernels.sumLog1p(values, from, rows, 0.7, lanes))
                    .isCloseTo(Arrays.stream(logs, from, rows).sum(), within(1e-8));
            assertThat(kernels.sumInverse1p(values, from, rows, 0.7, lanes))
                    .isCloseTo(
                            Arrays.stream(logs, from, rows)
                                    .map(log -> Math.exp(-log))
                                    .sum(),
                            within(1e-9));
        }
    }

    @Property(seed = "4")
    void elementWise(@ForAll @IntRange(min = 1, max = 2048) int rows) {
        SplittableRandom random = new SplittableRandom(rows);
        double[] a = column(random, rows, -5, 5);
        double[] b = column(random, rows, -5, 5);
        agree(2, 1e-10, kernels -> new double[] {kernels.dot(a, b, rows, lanes), kernels.sum(a, rows, lanes)});
        agree(6 * rows, 1e-12, kernels -> {
            double[][] out = new double[6][rows];
            kernels.multiplyAdd(a, b, a, rows, out[0]);
            kernels.exp(a, rows, out[1]);
            kernels.logistic(a, rows, out[2]);
            kernels.tally(a, b, 1, rows, out[3], out[4], out[5]);
            return Arrays.stream(out).flatMapToDouble(Arrays::stream).toArray();
        });
    }

    private static float[] floats(double[] values) {
        float[] rounded = new float[values.length];
        Kernels.scalar().grid().narrow(values, values.length, rounded);
        return rounded;
    }

    private static double[] doubles(float[] values, int count) {
        return IntStream.range(0, count).mapToDouble(i -> values[i]).toArray();
    }

    private static double[] products(RowMatrix x, double[] values) {
        double[] out = new double[x.columns()];
        Kernels.scalar().transposeTimes(x.chunk(0), x.columns(), values, x.rows(), out, new double[0]);
        return out;
    }

    /** The passes in single precision have no scalar form, and are held to that of double precision. */
    @Property(seed = "6")
    void singlePrecision(
            @ForAll @IntRange(min = 1, max = 2048) int count, @ForAll @IntRange(min = 1, max = 13) int columns) {
        int rows = 1 + (count - 1) % Strip.ROWS;
        int padded = RowMatrix.padded(rows);
        SplittableRandom random = new SplittableRandom(count);
        RowMatrix x = RowMatrix.of(rows, columns, (i, j) -> random.nextDouble(-2, 2));
        double[] b = column(random, columns, -1, 1);
        b[count % columns] = 0;
        Projection coefficients = new Projection(columns);
        coefficients.set(1, b, columns);
        double[] expected = new double[padded];
        float[] out = new float[padded];
        Kernels.scalar().project(x.chunk(0), columns, b, 0.7, rows, expected);
        x.singles().times(0, coefficients, 0.7f, padded, out);
        assertThat(doubles(out, rows)).containsExactly(Arrays.copyOf(expected, rows), within(3e-6));

        double[] values = column(random, rows, -1, 1);
        float[] sums = x.singles().newSums();
        double[] gradient = new double[columns];
        x.singles().addTransposeTimes(0, floats(values), padded, sums);
        x.singles().drain(sums, gradient);
        assertThat(gradient).containsExactly(products(x, values), within(1e-4));

        SplineBasis basis = new SplineBasis(4 + count % 19);
        SingleCurve curve = new SingleCurve(basis);
        curve.set(column(random, basis.size(), -1, 1));
        float[] position = floats(column(random, rows, -2, basis.intervals() + 2));
        Kernels.scalar().spline(doubles(position, rows), rows, curve.pieces, basis.intervals(), expected);
        curve.evaluate(position, (float) -basis.positionShift(), padded, out);
        assertThat(doubles(out, rows))
                .containsExactly(Arrays.copyOf(expected, rows), within(1e-6 + 1e-7 * Math.pow(basis.intervals(), 3)));
        singleExponentials(random, rows);
    }

    private static void singleExponentials(SplittableRandom random, int rows) {
        Strip strip = new Strip();
        strip.cover(rows);
        float[] x = floats(column(random, rows, -70, 70));
        float[] reversed =
                floats(Arrays.stream(column(random, rows, 0, 1)).map(Math::rint).toArray());
        VectorSingles.exp(x, reversed, strip.rows, strip.weight);
        VectorSingles.log1p(strip.weight, 0.5f, strip.rows, strip.score);
        for (int i = 0; i < rows; i++) {
            double signed = ScalarKernels.clamp(reversed[i] == 1 ? -x[i] : x[i], -60, 60);
            assertThat(strip.weight[i] / Math.exp(signed)).isCloseTo(1, within(1.5e-7));
            assertThat(strip.score[i] / Math.log1p(0.5 * strip.weight[i])).isCloseTo(1, within(4e-7));
        }
        assertThat(strip.sumLog1p(strip.weight))
                .isCloseTo(
                        Arrays.stream(doubles(strip.weight, rows))
                                .map(Math::log1p)
                                .sum(),
                        within(1e-5));
        assertThat(strip.sum(x)).isCloseTo(Arrays.stream(doubles(x, rows)).sum(), within(1e-9));
    }

    /** A fine grid gives the exact moments, up to its cell width. */
    @Property(seed = "5")
    void grid(@ForAll @IntRange(min = 1, max = 2048) int rows, @ForAll @IntRange(min = 1, max = 13) int columns) {
        SplittableRandom random = new SplittableRandom(rows);
        RowMatrix x = RowMatrix.of(rows, columns, (i, j) -> random.nextDouble(-2, 2));
        SplineBasis basis = new SplineBasis(8);
        int cellsPerInterval = 1000;
        double[] coefficients = column(random, columns, -1, 1);
        coefficients[rows % columns] *= columns > 1 ? 0 : 1;
        CoarseMatrix coarse = x.coarse();
        Projection scaled = new Projection(columns);
        scaled.set(
                cellsPerInterval,
                IntStream.range(0, columns)
                        .mapToDouble(j -> coefficients[j] * coarse.unit(j))
                        .toArray(),
                columns);
        double[] weight = column(random, rows, 0, 1);
        double[] response = column(random, rows, -1, 1);
        double[] moments = new double[Kernels.MOMENTS * basis.intervals()];
        double[] position = new double[weight.length];
        Kernels.scalar().project(x.chunk(0), columns, coefficients, basis.positionShift(), rows, position);
        Kernels.scalar().splineMoments(position, weight, response, rows, basis.intervals(), moments, lanes);
        double[] expected = crossProducts(basis, moments);
        double[] gamma = random.doubles(basis.size(), -1, 1).toArray();
        double[] pieces = basis.newPieces();
        basis.toPieces(gamma, 0, pieces);
        CellSlopes slopes = new CellSlopes(basis, cellsPerInterval);
        for (GridKernels kernels :
                List.of(Kernels.best().grid(), Kernels.scalar().grid())) {
            CellGrid grid = new CellGrid(basis.intervals(), cellsPerInterval);
            long[] packed =
                    Arrays.stream(weight).mapToLong(w -> Math.round(1e5 * w)).toArray();
            float[] cells = new float[weight.length];
            kernels.pack(weight, 1e5, rows, packed); // The next responses must replace these.
            kernels.pack(response, 1e5, rows, packed);
            kernels.findCells(coarse.chunk(0), scaled, grid.lastCell() / 2f, grid, cells.length, cells);
            grid.add(cells, packed, rows);
            grid.drainMoments(kernels, 1e-5, 1e-5, moments);
            assertThat(crossProducts(basis, moments)).containsExactly(expected, within(1e-3 + 1e-4 * rows));

            float[] scores = new float[cells.length];
            slopes.setCurve(kernels, gamma);
            slopes.scores(
                    kernels, cells, floats(weight), floats(response), cells.length, scores, new int[cells.length]);
            for (int i = 0; i < rows; i++) {
                double[] around = {position[i] - 1e-6, position[i] + 1e-6};
                Kernels.scalar().spline(around, 2, pieces, basis.intervals(), around);
                boolean atAnEnd =
                        Math.abs(Math.abs(position[i] - basis.positionShift()) - basis.positionShift()) < 2e-3;
                assertThat(scores[i] / basis.positionScale())
                        .isCloseTo(
                                (response[i] - weight[i] * around[0]) * (around[1] - around[0]) / 2e-6,
                                within(atAnEnd ? 2 : 0.01));
            }
            double[] gradient = new double[columns];
            kernels.transposeTimes(
                    coarse.chunk(0), floats(response), cells.length, gradient, new float[Kernels.LANE_SCRATCH]);
            Arrays.setAll(gradient, j -> gradient[j] * coarse.unit(j));
            assertThat(gradient).containsExactly(products(x, response), within(3e-3));
        }
    }

    private static double[] crossProducts(SplineBasis basis, double[] moments) {
        double[] gram = new double[SplineBasis.BAND * basis.size()];
        double[] b = new double[basis.size()];
        basis.toCrossProducts(moments, gram, b);
        double[] both = Arrays.copyOf(gram, gram.length + b.length);
        System.arraycopy(b, 0, both, gram.length, b.length);
        return both;
    }
}

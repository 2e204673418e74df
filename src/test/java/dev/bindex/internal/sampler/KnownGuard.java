package dev.bindex.internal.sampler;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.SymmetricMatrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The guard on an index term, written from docs/method.md with dense algebra and none of the engine's sampler. */
final class KnownGuard {
    private static final int BASIS = PriorTrial.BASIS;
    private static final int FREE = BASIS - 4;

    private KnownGuard() {}

    /** The coefficients with the outer two at each end on the line through the next two. */
    static List<Double> straightened(List<Double> gamma) {
        return IntStream.range(0, BASIS)
                .mapToObj(j -> {
                    int edge = Math.max(2, Math.min(BASIS - 3, j));
                    return gamma.get(edge)
                            + Math.abs(j - edge) * (gamma.get(edge) - gamma.get(edge + Integer.signum(edge - j)));
                })
                .toList();
    }

    /** Whether no patient has too much leverage on a curve of these values of the index. */
    static boolean allows(double[] index, double[] multiplier, double usualLimit) {
        double heaviest = Arrays.stream(multiplier).map(c -> c * c).max().orElseThrow();
        double[][] rows = Arrays.stream(index).mapToObj(KnownGuard::splines).toArray(double[][]::new);
        double[][] gram = new double[FREE][FREE];
        double total = 0;
        for (int i = 0; i < rows.length; i++) {
            double weight = multiplier[i] * multiplier[i] / heaviest;
            SymmetricMatrices.addOuter(gram, rows[i], weight);
            total += weight;
        }
        for (int j = 0; j < FREE; j++) {
            gram[j][j] += 0.02;
        }
        double[][] inverse = SymmetricMatrices.inverse(SymmetricMatrices.mirror(gram));
        double limit = Math.max(usualLimit, 4 * FREE / total);
        return Arrays.stream(rows)
                .allMatch(row -> SmallVectors.dot(row, SymmetricMatrices.times(inverse, row)) <= limit);
    }

    /** A straightened curve less its least-squares line over these values of the index. */
    static List<Double> withoutLine(List<Double> gamma, double[] index) {
        double[] free = gamma.subList(2, BASIS - 2).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        double[] u = Arrays.stream(index).map(KnownGuard::rounded).toArray();
        double[] values = Arrays.stream(u)
                .map(each -> SmallVectors.dot(splines(each), free))
                .toArray();
        double mean = Moments.mean(u);
        Arrays.setAll(u, i -> u[i] - mean);
        double slope = SmallVectors.dot(u, values) / (SmallVectors.dot(u, u) + 0.02);
        return IntStream.range(0, BASIS)
                .mapToObj(j -> gamma.get(j) - Moments.mean(values) - slope * (PriorTrial.knot(j + 2) - mean))
                .toList();
    }

    private static double rounded(double index) {
        return (Math.max(0, Math.min(63, Math.floor((index + 3) * 64 / 6))) + 0.5) * 6 / 64 - 3;
    }

    private static double[] splines(double index) {
        double[] free = new double[FREE];
        for (int j = 0; j < BASIS; j++) {
            double value = PriorTrial.spline((rounded(index) - PriorTrial.knot(j + 2)) * (BASIS - 3) / 6);
            int edge = Math.max(2, Math.min(BASIS - 3, j));
            free[edge - 2] += (1 + Math.abs(j - edge)) * value;
            free[edge - 2 + Integer.signum(edge - j)] -= Math.abs(j - edge) * value;
        }
        return free;
    }
}

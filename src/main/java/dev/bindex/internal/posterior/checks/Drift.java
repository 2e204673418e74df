package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.internal.posterior.scan.RowDependence;
import dev.bindex.internal.posterior.scan.RowVectors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A score test of a treatment effect that drifts along a scale, of times or of cut points, in a line or a parabola. */
final class Drift {
    /** Ratios that differ by less than this factor are as good as the same. */
    static final double MATERIAL = 1.2;

    /** Chance passes one or the other in about 1 trial in 100. */
    private static final double[] CLEAR = {2.65, 3};

    private Drift() {}

    /** The test of one shape. */
    interface Test {
        /** Writes each row's part in the score, and returns the score's variance under the model. */
        double score(double[] shape, double[] parts);
    }

    /**
     * @param position of each point on the scale
     * @param information what each point tells of the effect. The shapes are made orthogonal to a constant under it, so
     *     an error in the fitted effect does not reach the score.
     */
    static boolean isClear(double[] position, double[] information, FittedValues patients, Test test) {
        return clearance(position, information, patients, test) > 1;
    }

    /** The larger score over its limit, which allows for a test of each split of the arms. */
    static double clearance(double[] position, double[] information, FittedValues patients, Test test) {
        double[] deviates = deviates(position, information, patients, test);
        return IntStream.range(0, deviates.length)
                .mapToDouble(degree -> deviates[degree] / ArmSplit.limit(CLEAR[degree], patients.splits.size()))
                .filter(ratio -> ratio > 0)
                .max()
                .orElse(0);
    }

    /** The size of the score for the line and for the parabola, in its standard errors. */
    static double[] deviates(double[] position, double[] information, FittedValues patients, Test test) {
        double[] deviates = new double[CLEAR.length];
        List<double[]> shapes = new ArrayList<>(List.of(RowVectors.filled(position.length, 1)));
        RowDependence rows = patients.groups.dependence(patients.weight);
        for (int degree = 0; degree < Math.min(CLEAR.length, position.length - 1); degree++) {
            double[] shape = RowVectors.product(shapes.get(degree), position);
            for (double[] earlier : shapes) {
                double[] weighted = RowVectors.product(earlier, information);
                SmallVectors.addScaled(
                        -SmallVectors.dot(shape, weighted) / SmallVectors.dot(earlier, weighted), earlier, shape);
            }
            shapes.add(shape);
            double[] parts = new double[patients.size()];
            double variance = test.score(shape, parts);
            double sum = SmallVectors.sum(parts);
            // About their mean, so that a real drift does not count as noise.
            SmallVectors.addScaled(-sum / parts.length, RowVectors.filled(parts.length, 1), parts);
            deviates[degree] = (Math.abs(sum) - 1e-9) / Math.sqrt(Math.max(variance, rows.varianceOfSum(parts)));
        }
        return deviates;
    }

    /** The log of the observed over the expected, which half an event keeps finite. */
    static double excess(double observed, double expected) {
        return Math.log((observed + 0.5) / (expected + 0.5));
    }

    static String ratio(double logRatio) {
        return new BigDecimal(Math.exp(Math.max(-20, Math.min(20, logRatio))), new MathContext(2)).toPlainString();
    }
}

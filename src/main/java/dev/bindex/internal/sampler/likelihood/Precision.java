package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.List;

/**
 * The rule for single precision. Its error grows with the rows, with large counts, with little noise and with rows that
 * repeat, in ways that no formula foresees for every family. So it is measured, against double precision, at points of the posterior.
 */
public final class Precision {
    /** The error that a log acceptance ratio may have. */
    static final double TOLERANCE = 1e-3;

    /** The tolerance must be this many sds of the error. */
    private static final double MARGIN = 6;

    /** Fewer points say too little about that sd. */
    public static final int LEAST_POINTS = 8;

    private static final int MOST_POINTS = 16;

    /** A trial with fewer rows and fewer columns than these is fitted sooner than the kernels of single precision are compiled. */
    private static final int LEAST_ROWS = 1000;

    private static final int LEAST_COLUMNS = 8;

    private Precision() {}

    static boolean isWorthTrying(Design design) {
        return design.rows() >= LEAST_ROWS || design.index().columns() >= LEAST_COLUMNS;
    }

    /**
     * The points at which to measure: the last anchors, or none if there are too few. All get the last one's family parameters,
     * since no ratio of two passes changes those, and rounding them shifts every pass alike.
     */
    static List<Parameters> pointsAmong(List<Parameters> anchors) {
        if (anchors.size() < LEAST_POINTS) {
            return List.of();
        }
        List<Parameters> points = anchors.stream()
                .skip(Math.max(0, anchors.size() - MOST_POINTS))
                .map(Parameters::copy)
                .toList();
        points.forEach(point -> SmallVectors.copy(anchors.get(anchors.size() - 1).family, point.family));
        return points;
    }

    /** Whether these errors in the log likelihood, one for each point, are small enough. A ratio has the difference of two. */
    static boolean isEnough(double[] errors) {
        double mean = SmallVectors.sum(errors) / errors.length;
        double squares = 0;
        for (double error : errors) {
            squares += (error - mean) * (error - mean);
        }
        return MARGIN * Math.sqrt(2 * squares / (errors.length - 1)) < TOLERANCE;
    }
}

package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.core.StateCodec;
import java.util.ArrayList;
import java.util.List;

/** The directions that the walks of one warm-up window visited, evenly thinned, and how far each walk went. */
public final class WalkRecord {
    private static final int CAPACITY = RowMatrix.CHUNK;

    private final int dimension;
    private List<double[]> visited = new ArrayList<>();
    private long visits;
    private long spacing = 1;
    private long walks;
    private double totalJump;

    WalkRecord(int dimension) {
        this.dimension = dimension;
    }

    void visit(double[] beta) {
        if (visits++ % spacing != 0) {
            return;
        }
        if (visited.size() == CAPACITY) {
            List<double[]> everyOther = new ArrayList<>();
            for (int i = 0; i < CAPACITY; i += 2) {
                everyOther.add(visited.get(i));
            }
            visited = everyOther;
            spacing *= 2;
        }
        visited.add(beta.clone());
    }

    void walked(double[] from, double[] to) {
        walks++;
        totalJump += squaredSine(from, to);
    }

    List<double[]> visited() {
        return visited;
    }

    /** The mean squared sine between directions far apart in time: the jump that an independent draw would make. */
    double spread() {
        int half = visited.size() / 2;
        double sum = Double.MIN_NORMAL;
        for (int i = 0; i < half; i++) {
            sum += squaredSine(visited.get(i), visited.get(i + half)) / half;
        }
        return sum;
    }

    /** The correlation between the two ends of a walk, kept within what a window can measure. */
    double walkCorrelation() {
        return Math.max(0.03, Math.min(0.99, 1 - totalJump / Math.max(1, walks) / spread()));
    }

    /** About how many independent directions the visited ones are worth. */
    double effectiveSize() {
        return Math.min(visited.size(), -0.5 * walks * Math.log(walkCorrelation()));
    }

    /** A squared distance between axes that keeps its digits when they nearly agree. */
    static double squaredSine(double[] a, double[] b) {
        double cosine = SmallVectors.dot(a, b);
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += (a[j] - cosine * b[j]) * (a[j] - cosine * b[j]);
        }
        return sum;
    }

    void sync(StateCodec codec) {
        codec.sync(visited, () -> new double[dimension], codec::sync);
        visits = codec.sync(visits);
        spacing = codec.sync(spacing);
        walks = codec.sync(walks);
        totalJump = codec.sync(totalJump);
    }
}

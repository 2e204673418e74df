package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.state.StateCodec;
import java.util.ArrayList;
import java.util.List;

/** The points that an index term visited in warm-up, evenly thinned, and how far each accepted walk of the last window went. */
public final class WalkRecord {
    private static final int CAPACITY = RowMatrix.CHUNK / 2;

    /** A direction, with the square root of tau2. */
    static final class Visit {
        final double[] beta;
        double root;

        Visit(double[] beta, double root) {
            this.beta = beta;
            this.root = root;
        }
    }

    private final int dimension;
    private List<Visit> visited = new ArrayList<>();
    private long visits;
    private long spacing = 1;

    /** How many independent points the earlier windows gave. */
    private double earlierSize;

    private long walks;
    private double directionJumps;
    private double scaleJumps;

    public WalkRecord(int dimension) {
        this.dimension = dimension;
    }

    /** Starts on a window whose walks may differ, but whose visits come from the same posterior. */
    public void forgetWalks() {
        earlierSize = effectiveSize();
        walks = 0;
        directionJumps = scaleJumps = 0;
    }

    public void visit(IndexParameters point) {
        if (visits++ % spacing != 0) {
            return;
        }
        if (visited.size() == CAPACITY) {
            List<Visit> everyOther = new ArrayList<>();
            for (int i = 0; i < CAPACITY; i += 2) {
                everyOther.add(visited.get(i));
            }
            visited = everyOther;
            spacing *= 2;
        }
        visited.add(new Visit(point.beta.clone(), Math.sqrt(point.tau2)));
    }

    public void walked(IndexParameters from, IndexParameters to) {
        walks++;
        directionJumps += squaredSine(from.beta, to.beta);
        double jump = Math.sqrt(to.tau2) - Math.sqrt(from.tau2);
        scaleJumps += jump * jump;
    }

    /** The share of the visits in which each covariate had a part in the direction. */
    public double[] inclusion() {
        double[] shares = new double[dimension];
        for (Visit visit : visited) {
            for (int j = 0; j < dimension; j++) {
                shares[j] += visit.beta[j] == 0 ? 0 : 1.0 / visited.size();
            }
        }
        return shares;
    }

    List<Visit> visited() {
        return visited;
    }

    /** The mean squared sine between directions far apart in time: the jump that an independent draw would make. */
    public double directionSpread() {
        int half = visited.size() / 2;
        double sum = Double.MIN_NORMAL;
        for (int i = 0; i < half; i++) {
            sum += squaredSine(visited.get(i).beta, visited.get(i + half).beta) / half;
        }
        return sum;
    }

    private double scaleSpread() {
        int half = visited.size() / 2;
        double sum = Double.MIN_NORMAL;
        for (int i = 0; i < half; i++) {
            double gap = visited.get(i).root - visited.get(i + half).root;
            sum += gap * gap / half;
        }
        return sum;
    }

    /** The correlation between the two ends of a walk in beta or tau2, whichever is higher, as far as a window can tell. */
    public double walkCorrelation() {
        double reach =
                Math.min(dimension == 1 ? walks : directionJumps / directionSpread(), scaleJumps / scaleSpread());
        return Math.max(0.03, Math.min(0.99, 1 - reach / (double) Math.max(1, walks)));
    }

    /** About how many independent points the visited ones are worth. */
    public double effectiveSize() {
        return Math.min(visited.size(), earlierSize - 0.5 * (double) walks * Math.log(walkCorrelation()));
    }

    /** A squared distance between axes that keeps its digits when they nearly agree. */
    public static double squaredSine(double[] a, double[] b) {
        double cosine = SmallVectors.dot(a, b);
        double sum = 0;
        for (int j = 0; j < a.length; j++) {
            sum += (a[j] - cosine * b[j]) * (a[j] - cosine * b[j]);
        }
        return sum;
    }

    public void sync(StateCodec codec) {
        codec.sync(visited, () -> new Visit(new double[dimension], 0), visit -> {
            codec.sync(visit.beta);
            visit.root = codec.sync(visit.root);
        });
        visits = codec.sync(visits);
        spacing = codec.sync(spacing);
        earlierSize = codec.sync(earlierSize);
        walks = codec.sync(walks);
        directionJumps = codec.sync(directionJumps);
        scaleJumps = codec.sync(scaleJumps);
    }
}

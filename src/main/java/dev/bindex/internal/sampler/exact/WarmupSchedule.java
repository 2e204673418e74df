package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.sampler.likelihood.Precision;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.ArrayList;
import java.util.List;

/** The windows into which warm-up is cut, and the anchors that each leaves for the next surrogate. */
final class WarmupSchedule {
    /** Where the windows end, as shares of the warm-up. The stretch after the last only tunes step sizes. */
    private static final double[] WINDOW_ENDS = {0.01, 0.04, 0.12, 0.28, 0.55, 0.9};

    private static final int FIRST_SETTLED_WINDOW = 3;
    private static final int SHORTEST_INFORMATIVE_WINDOW = 10;
    private static final int ANCHORS = 24;
    /**
     * An anchor costs several passes over the rows, and holds every group's intercept. So very large trials, whose posteriors are narrow,
     * and very many groups get fewer.
     */
    private static final int ANCHORED_ROWS = 500_000;

    private static final int ANCHORED_INTERCEPTS = 250_000;
    private static final int LEAST_ANCHORS = 3;

    private final Design design;
    private final int anchorCount;
    private final List<Parameters> anchors = new ArrayList<>();
    private int window;
    private long start;

    WarmupSchedule(Design design) {
        this.design = design;
        int intercepts = design.groups().stream().mapToInt(GroupDesign::count).sum();
        int forRows = Math.max(Precision.LEAST_POINTS, Math.min(ANCHORS, ANCHORED_ROWS / design.rows()));
        anchorCount = Math.max(LEAST_ANCHORS, Math.min(forRows, ANCHORED_INTERCEPTS / Math.max(1, intercepts)));
    }

    /** Takes the point after this many sweeps of warm-up, and says whether that ends a window. */
    boolean add(Parameters point, long sweeps) {
        if (window == WINDOW_ENDS.length) {
            return false;
        }
        long length = end() - start;
        long left = end() - sweeps;
        // Evenly spaced points from the later half of the window, the last among them.
        long spacing = Math.max(1, length / (2L * anchorCount));
        if (left % spacing == 0 && left / spacing < anchorCount && 2 * left < length) {
            anchors.add(point.copy());
        }
        return left == 0;
    }

    boolean isFirst() {
        return window == 0;
    }

    boolean isInformative() {
        return !isFirst() && end() - start >= SHORTEST_INFORMATIVE_WINDOW;
    }

    /** Whether this window can show how the chain mixes. In the early ones it still drifts, which looks like slow mixing. */
    boolean isSettled() {
        return window >= FIRST_SETTLED_WINDOW && window < WINDOW_ENDS.length;
    }

    /** Starts the next window, and returns this one's anchors. */
    List<Parameters> advance() {
        List<Parameters> kept = List.copyOf(anchors);
        anchors.clear();
        start = end();
        window++;
        return kept;
    }

    private long end() {
        return Math.max(
                start + 1, (long) (WINDOW_ENDS[window] * design.settings().warmup()));
    }

    void sync(StateCodec codec) {
        codec.sync(anchors, () -> new Parameters(design), anchor -> anchor.sync(codec));
        window = codec.sync(window);
        start = codec.sync(start);
    }
}

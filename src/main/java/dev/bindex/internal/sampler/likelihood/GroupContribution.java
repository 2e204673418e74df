package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.kernel.SmallVectors;
import java.util.Arrays;

/**
 * The groups' intercepts, at the current point and at one candidate. Looking up a row's intercept costs no more than
 * reading a cached one, so nothing is kept for each row.
 */
final class GroupContribution {
    /** Stands for no grouping. */
    static final int NONE = -1;

    private final GroupDesign[] groupings;
    private final double[][] current;
    private final double[][] candidate;
    private final boolean[] moved;

    GroupContribution(Design design) {
        groupings = design.groups().toArray(GroupDesign[]::new);
        current = new double[groupings.length][];
        candidate = new double[groupings.length][];
        moved = new boolean[groupings.length];
        for (int k = 0; k < groupings.length; k++) {
            current[k] = new double[groupings[k].count()];
            candidate[k] = new double[groupings[k].count()];
        }
    }

    boolean isEmpty() {
        return groupings.length == 0;
    }

    double[] current(int grouping) {
        return current[grouping];
    }

    void startCandidate() {
        Arrays.fill(moved, false);
    }

    /** The candidate's intercepts in one grouping, for the caller to fill. */
    double[] move(int grouping) {
        moved[grouping] = true;
        return candidate[grouping];
    }

    void moveTo(double[][] intercepts) {
        for (int k = 0; k < groupings.length; k++) {
            SmallVectors.copy(intercepts[k], move(k));
        }
    }

    void accept() {
        for (int k = 0; k < groupings.length; k++) {
            if (moved[k]) {
                double[] old = current[k];
                current[k] = candidate[k];
                candidate[k] = old;
                moved[k] = false;
            }
        }
    }

    /** One chunk of a sum plus the current intercepts, but for one grouping's: {@code out}, or the sum itself. */
    double[] addCurrent(int except, int chunk, double[] sum, double[] out) {
        double[] total = sum;
        for (int k = 0; k < groupings.length; k++) {
            if (k != except) {
                groupings[k].spread(chunk, current[k], total, out);
                total = out;
            }
        }
        return total;
    }

    /** Likewise, plus all the candidate's. */
    double[] addCandidate(int chunk, double[] sum, double[] out) {
        double[] total = sum;
        for (int k = 0; k < groupings.length; k++) {
            groupings[k].spread(chunk, moved[k] ? candidate[k] : current[k], total, out);
            total = out;
        }
        return total;
    }
}

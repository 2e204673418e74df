package dev.bindex.internal.posterior.draws;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.model.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The aligned draws that summaries and predictions use: all of an ordinary fit, and every k-th of a long one, so that
 * memory does not grow with its length. Immutable.
 */
public final class DrawSample implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final int MOST_DRAWS = 40_000;
    /** Wide models keep fewer draws, to stay within this many values (24 MB), but never fewer than a default fit's. */
    private static final int MOST_VALUES = 3_000_000;

    private static final int LEAST_CAP = 8_000;

    private final DrawLayout layout;
    private final double[] values;
    private final int[] starts;
    private final long stride;
    private final long total;
    private final Alignment alignment;
    private final GroupIntercepts intercepts;

    private DrawSample(Draws draws, double[] priorDirection, int cap) {
        layout = draws.layout();
        intercepts = draws.intercepts();
        total = IntStream.range(0, draws.chains()).mapToLong(draws::length).sum();
        if (total == 0) {
            throw new BadInputException("The fit has no draws yet: its chains are still in warm-up. "
                    + "Wait for it, or resume it if it was stopped.");
        }
        stride = ceilingOf(total, cap);
        starts = new int[draws.chains() + 1];
        for (int chain = 0; chain < draws.chains(); chain++) {
            starts[chain + 1] = starts[chain] + (int) ceilingOf(draws.length(chain), stride);
        }
        int width = layout.size();
        values = new double[size() * width];
        // The last chain goes first, since each is read to the front of the array and then moved into place.
        for (int chain = draws.chains() - 1; chain >= 0; chain--) {
            if (length(chain) > 0) {
                draws.read(chain, 0, length(chain), stride, values);
                System.arraycopy(values, 0, values, starts[chain] * width, length(chain) * width);
            }
        }
        alignment = Alignment.of(layout, priorDirection, values);
        for (int offset = 0; offset < values.length; offset += width) {
            alignment.apply(values, offset);
        }
    }

    private DrawSample(DrawSample whole, int chain, int cap) {
        int step = (int) ceilingOf(whole.length(chain), cap);
        layout = whole.layout;
        intercepts = whole.intercepts;
        alignment = whole.alignment;
        stride = whole.stride * step;
        total = whole.stride * whole.length(chain);
        starts = new int[] {0, (int) ceilingOf(whole.length(chain), step)};
        int width = layout.size();
        values = new double[size() * width];
        for (int draw = 0; draw < size(); draw++) {
            System.arraycopy(whole.values, (whole.start(chain) + draw * step) * width, values, draw * width, width);
        }
    }

    /** At most {@code cap} draws of one chain, which must have some. */
    public DrawSample ofChain(int chain, int cap) {
        return new DrawSample(this, chain, cap);
    }

    private DrawSample(DrawSample whole, DrawLayout comparison) {
        layout = comparison;
        values = whole.values;
        starts = whole.starts;
        stride = whole.stride;
        total = whole.total;
        alignment = whole.alignment;
        intercepts = whole.intercepts;
    }

    /**
     * Reads and aligns the draws.
     *
     * @param priorDirection the standardised beta0, or zeros where the prior is flat
     * @throws BadInputException if there are no draws
     */
    public static DrawSample of(Draws draws, double[] priorDirection) {
        int affordable = MOST_VALUES / draws.layout().size();
        return of(draws, priorDirection, Math.max(LEAST_CAP, Math.min(MOST_DRAWS, affordable)));
    }

    /** The same, with about {@code cap} draws at most. */
    public static DrawSample of(Draws draws, double[] priorDirection, int cap) {
        return new DrawSample(draws, priorDirection, cap);
    }

    /** The same draws as each of the layout's {@link DrawLayout#comparisons} sees them. */
    public List<DrawSample> comparisons() {
        return layout.comparisons().stream()
                .map(comparison -> new DrawSample(this, comparison))
                .toList();
    }

    public static long ceilingOf(long numerator, long denominator) {
        return (numerator + denominator - 1) / denominator;
    }

    public DrawLayout layout() {
        return layout;
    }

    /** Over all the fit's draws, not only those of the sample. */
    public GroupIntercepts intercepts() {
        return intercepts;
    }

    /** Aligns any draw of the fit as those of the sample are. */
    public Alignment alignment() {
        return alignment;
    }

    /** The number of draws in the sample. */
    public int size() {
        return starts[chains()];
    }

    /** The number of draws in the fit. */
    public long total() {
        return total;
    }

    /** The sample holds draws 0, stride, 2 stride, ... of each chain. */
    public long stride() {
        return stride;
    }

    public int chains() {
        return starts.length - 1;
    }

    /** Where a chain's draws start in the sample. */
    public int start(int chain) {
        return starts[chain];
    }

    public int length(int chain) {
        return starts[chain + 1] - starts[chain];
    }

    /** A copy of one draw. */
    public double[] draw(int draw) {
        return Arrays.copyOfRange(values, draw * layout.size(), (draw + 1) * layout.size());
    }

    /** A copy of the family's own parameters in one draw. */
    public double[] familyParameters(int draw) {
        int first = draw * layout.size() + layout.main().end();
        return Arrays.copyOfRange(values, first, first + layout.familyBlocks().size());
    }

    /** A copy of one parameter's draws, chain after chain. */
    public double[] column(int parameter) {
        double[] column = new double[size()];
        int width = layout.size();
        for (int draw = 0; draw < column.length; draw++) {
            column[draw] = values[draw * width + parameter];
        }
        return column;
    }

    /** The means of {@code count} parameters, from {@code first} on. */
    public double[] means(int first, int count) {
        double[] means = new double[count];
        Arrays.setAll(means, j -> Moments.mean(column(first + j)));
        return means;
    }

    /** Every draw, one after another; never to be modified. */
    public double[] values() {
        return values;
    }
}

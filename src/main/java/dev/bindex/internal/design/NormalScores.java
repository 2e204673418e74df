package dev.bindex.internal.design;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Carries a covariate to the normal score of its rank in the trial, standardised. The map is linear between the
 * quantiles of a table. Beyond the table it leaves at the last slope and levels off within one unit of score, so that
 * order is kept and no value is extreme. Immutable.
 */
public final class NormalScores implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] quantiles;
    private final double[] scores;
    private final double centre;
    private final double scale;

    /**
     * @param quantiles two or more, rising, in the covariate's units
     * @param scores the normal score of each
     * @param centre with {@code scale}, the mean and sd of the trial's patients' scores
     */
    public NormalScores(double[] quantiles, double[] scores, double centre, double scale) {
        if (quantiles.length != scores.length || !rises(quantiles) || !rises(scores) || !(scale > 0)) {
            throw new IllegalArgumentException("A table of normal scores must rise.");
        }
        this.quantiles = quantiles.clone();
        this.scores = scores.clone();
        this.centre = centre;
        this.scale = scale;
    }

    private static boolean rises(double[] values) {
        for (int k = 1; k < values.length; k++) {
            if (!(values[k] > values[k - 1])) {
                return false;
            }
        }
        return values.length > 1;
    }

    /** The standardised score; NaN for NaN. */
    public double standardise(double raw) {
        int last = quantiles.length - 1;
        int found = Arrays.binarySearch(quantiles, raw);
        int left = Math.max(0, Math.min(last - 1, found < 0 ? -found - 2 : found));
        double slope = (scores[left + 1] - scores[left]) / (quantiles[left + 1] - quantiles[left]);
        double score;
        if (raw < quantiles[0]) {
            score = scores[0] - levelled(slope * (quantiles[0] - raw));
        } else if (raw > quantiles[last]) {
            score = scores[last] + levelled(slope * (raw - quantiles[last]));
        } else {
            score = scores[left] + slope * (raw - quantiles[left]);
        }
        return (score - centre) / scale;
    }

    private static double levelled(double excess) {
        return 1 - 1 / (1 + excess);
    }

    public double[] quantiles() {
        return quantiles.clone();
    }

    public double[] scores() {
        return scores.clone();
    }

    public double centre() {
        return centre;
    }

    public double scale() {
        return scale;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NormalScores that
                && Arrays.equals(quantiles, that.quantiles)
                && Arrays.equals(scores, that.scores)
                && centre == that.centre
                && scale == that.scale;
    }

    @Override
    public int hashCode() {
        return Objects.hash(Arrays.hashCode(quantiles), Arrays.hashCode(scores), centre, scale);
    }
}

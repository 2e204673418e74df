package dev.bindex.internal.parameter;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Parameters that belong together, and where they sit in a draw.
 *
 * @param labels what tells the elements apart, as in {@code m[age]}; empty for a single number
 * @param start the position of the first element in a draw
 * @param monitored whether convergence is judged on it, which needs a meaning that all chains share
 */
public record ParameterBlock(String name, List<String> labels, Units units, boolean monitored, int start)
        implements Serializable {
    public ParameterBlock {
        labels = List.copyOf(labels);
    }

    /** How a value changes when the sampler's standardised outcome is carried back to the outcome's own units. */
    public enum Units {
        NONE,
        /** An effect on the linear predictor. */
        EFFECT,
        /** An intercept, then effects. */
        INTERCEPT_AND_EFFECTS,
        /** A variance, which is positive. */
        VARIANCE,
        /** The scale of a prior on effects, which is positive. */
        SCALE,
        /** Any other positive number, which has no units of the outcome. */
        POSITIVE
    }

    public int size() {
        return Math.max(1, labels.size());
    }

    public int end() {
        return start + size();
    }

    public IntStream positions() {
        return IntStream.range(start, end());
    }

    public List<String> names() {
        return labels.isEmpty()
                ? List.of(name)
                : labels.stream().map(label -> name + "[" + label + "]").toList();
    }

    public boolean isPositive() {
        return units == Units.VARIANCE || units == Units.SCALE || units == Units.POSITIVE;
    }

    public void write(double[] values, double[] draw) {
        System.arraycopy(values, 0, draw, start, size());
    }

    public void read(double[] draw, double[] values) {
        System.arraycopy(draw, start, values, 0, size());
    }

    /** Carries this block of a draw from the sampler's scale to that of an outcome with this centre and scale. */
    public void toOutcomeUnits(double[] draw, double centre, double scale) {
        double factor = factor(scale);
        for (int j = start; j < end(); j++) {
            draw[j] *= factor;
        }
        if (units == Units.INTERCEPT_AND_EFFECTS) {
            draw[start] += centre;
        }
    }

    /** The reverse of {@link #toOutcomeUnits}. */
    public void toSamplerUnits(double[] draw, double centre, double scale) {
        if (units == Units.INTERCEPT_AND_EFFECTS) {
            draw[start] -= centre;
        }
        double factor = factor(scale);
        for (int j = start; j < end(); j++) {
            draw[j] /= factor;
        }
    }

    private double factor(double scale) {
        return switch (units) {
            case NONE, POSITIVE -> 1;
            case EFFECT, INTERCEPT_AND_EFFECTS, SCALE -> scale;
            case VARIANCE -> scale * scale;
        };
    }
}

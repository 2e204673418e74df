package dev.bindex.internal.term;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The prior on a covariate's broken line. It is absent, or has one of a few shapes and one of a few sds. Given those, it is a
 * sum of fixed components with normal coefficients. The lines of a term learn together how common each shape is.
 */
public final class AdditivePrior {
    /** The sds that a line may have over the patients, on the sampler's scale. All are equally likely. */
    public static final List<Double> SDS = List.of(0.02, 0.05, 0.12, 0.3, 0.7);

    /** The Dirichlet weight of being absent. The shapes that a line can have share a weight of 1. */
    public static final double ABSENT_WEIGHT = 2;

    /** No component may rest on fewer patients than this. */
    public static final int LEAST_PATIENTS = 20;

    /** At no knot is a part's prior sd more than this many times its nominal one. */
    private static final double MOST_REACH = 4;

    private static final double SMOOTH_SQUARE = 0.5;
    private static final double ROUGH_SQUARE = 0.3;

    /** What a line that is present looks like. */
    public enum Shape {
        STRAIGHT(0),
        /** A parabola, and a slope that wanders from knot to knot. */
        SMOOTH(1),
        /** A parabola, and a random walk along the ranks, which can make a step. */
        ROUGH(2);

        private final int number;

        Shape(int number) {
            this.number = number;
        }

        /** As a chain's state holds it. */
        public int number() {
            return number;
        }
    }

    private final double[] knots;
    private final double @Nullable [] raw;
    private final double[][] moments;
    private final double[] shares;
    private final int[] below;
    private final int[] above;
    private final double[] straight;
    private final double[] straightComponent;

    /** Its product with a line is the coefficient of the straight component. */
    private final double[] straightPart;

    /**
     * For one covariate.
     *
     * @param raw the knots in raw units, if the covariate has normal scores
     * @param moments the mean, over the trial's rows, of the product of each pair of knots' shares of a row
     * @param below with {@code above}, the patients on each side of each knot
     */
    public AdditivePrior(double[] knots, double @Nullable [] raw, double[][] moments, int[] below, int[] above) {
        this.knots = knots;
        this.raw = raw;
        this.moments = moments;
        this.below = below;
        this.above = above;
        shares = Stream.of(moments).mapToDouble(SmallVectors::sum).toArray();
        straight = centred(k -> knots[k]);
        straightComponent = scaled(List.of(straight.clone()), 1).get(0);
        straightPart = SymmetricMatrices.times(moments, straightComponent);
        SmallVectors.scale(1 / product(straightComponent, straightComponent), straightPart);
    }

    /** The shapes open to a line. One of the main effect has no straight part, since the linear main effects have that. */
    public static List<Shape> shapes(int knotCount, Multiplier multiplier) {
        return Stream.of(Shape.values())
                .filter(shape ->
                        shape == Shape.STRAIGHT ? knotCount > 1 && multiplier != Multiplier.ONE : knotCount > 2)
                .toList();
    }

    /** Each component's values at the knots, for an sd of 1. */
    public double[][] components(Shape shape, Multiplier multiplier) {
        List<double[]> all = new ArrayList<>();
        if (multiplier != Multiplier.ONE) {
            all.add(straightComponent);
        }
        if (shape != Shape.STRAIGHT) {
            double square = shape == Shape.SMOOTH ? SMOOTH_SQUARE : ROUGH_SQUARE;
            all.addAll(scaled(List.of(curved(k -> straight[k] * straight[k])), square));
            if (raw != null && shape == Shape.SMOOTH) {
                // An effect that is straight in the raw values climbs faster in their tail than any parabola in the
                // scores.
                double[] about = centred(k -> raw[k]);
                double sd = Math.sqrt(product(about, about));
                all.add(curved(k -> about[k] / sd));
            }
            all.addAll(scaled(shape == Shape.SMOOTH ? bends() : steps(), 1 - square));
        }
        return all.toArray(double[][]::new);
    }

    /** The first component of each of the contrast's shapes. Never to be modified. */
    public double[] straightComponent() {
        return straightComponent;
    }

    /** Its coefficient in the line whose values start at {@code values[first]}. */
    public double straightCoefficient(double[] values, int first) {
        double sum = 0;
        for (int k = 0; k < knots.length; k++) {
            sum += straightPart[k] * values[first + k];
        }
        return sum;
    }

    private List<double[]> bends() {
        return IntStream.range(1, knots.length - 1)
                .filter(at -> Math.min(below[at], above[at]) >= LEAST_PATIENTS)
                .mapToObj(at -> curved(k -> Math.sqrt(shares[at]) * Math.max(0, knots[k] - knots[at])))
                .toList();
    }

    private List<double[]> steps() {
        return IntStream.range(1, knots.length)
                .filter(at -> Math.min(below[at], above[at - 1]) >= LEAST_PATIENTS)
                .mapToObj(at -> curved(k -> k < at ? 0 : Math.sqrt(shares[at - 1] + shares[at])))
                .toList();
    }

    /**
     * Scales some components, in place, to this variance over the patients. Where that variance would come from a few patients,
     * as with a rare level or a long tail, they get less.
     */
    private List<double[]> scaled(List<double[]> components, double variance) {
        double total =
                components.stream().mapToDouble(each -> product(each, each)).sum();
        double reach = Math.min(MOST_REACH, knots.length / 2.0);
        for (int k = 0; k < knots.length; k++) {
            double atKnot = 0;
            for (double[] component : components) {
                atKnot += component[k] * component[k];
            }
            total = Math.max(total, atKnot / (reach * reach));
        }
        for (double[] component : components) {
            SmallVectors.scale(total > 0 ? Math.sqrt(variance / total) : 0, component);
        }
        return components;
    }

    private double[] centred(IntToDoubleFunction atKnot) {
        double[] values = new double[knots.length];
        Arrays.setAll(values, atKnot);
        double mean = SmallVectors.dot(shares, values);
        Arrays.setAll(values, k -> values[k] - mean);
        return values;
    }

    /** Less its mean and its straight part. */
    private double[] curved(IntToDoubleFunction atKnot) {
        double[] values = centred(atKnot);
        SmallVectors.addScaled(-product(values, straight) / product(straight, straight), straight, values);
        return values;
    }

    private double product(double[] first, double[] second) {
        return SmallVectors.dot(first, SymmetricMatrices.times(moments, second));
    }

    /** The prior in words. */
    public static String describe() {
        return "absent, or straight, smooth or rough with an sd of "
                + SDS.stream().map(Numbers::plain).collect(Collectors.joining(", "))
                + "; the share of each kind is learned";
    }
}

package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Distinct;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The cut points between the levels that some patient reached. The chance of lying above a cut is the inverse logit of the
 * linear predictor less the cut. A level that nobody reached keeps its rank, and has probability 0. With two levels there
 * are no parameters, since the intercept says it all. Immutable.
 */
public final class CutPoints {
    public static final int MOST_LEVELS = 50;

    /** The gaps between cuts are independent gammas, whose shapes add up to this, so that many levels do not stretch the scale. */
    static final int PRIOR_SHAPE = 2;

    static final double PRIOR_RATE = 0.25;

    private final List<String> levels;
    private final double[] reached;
    private final double[] weights;

    CutPoints(OutcomeShape shape) {
        levels = shape.levels();
        reached = OutcomeShape.unboxed(shape.points());
        weights = OutcomeShape.unboxed(shape.weights());
    }

    /** A trial without labels for its levels has its distinct outcomes, in order. */
    static OutcomeShape shapeOf(Trial trial) {
        List<String> labels = trial.levels();
        double[] values = distinctOutcomes(trial);
        int count = Math.max(values.length, labels.size());
        if (count > MOST_LEVELS) {
            throw new BadInputException("The outcome has " + count + " levels, and an ordinal one may have "
                    + MOST_LEVELS + ". Merge neighbouring levels, or fit it as a measurement.");
        }
        double[] ranks = ranks(trial);
        double[] reached = Distinct.sorted(Arrays.stream(ranks));
        double[] shares = new double[reached.length];
        for (double rank : ranks) {
            shares[Arrays.binarySearch(reached, rank)] += 1.0 / ranks.length;
        }
        // Each cut's information about the intercept, were there no effects.
        double[] weights = new double[reached.length - 1];
        double below = 0;
        for (int cut = 0; cut < weights.length; cut++) {
            below += shares[cut];
            weights[cut] = (shares[cut] + shares[cut + 1]) * below * (1 - below);
        }
        SmallVectors.scale(1 / SmallVectors.sum(weights), weights);
        return new OutcomeShape(
                labels.isEmpty()
                        ? Arrays.stream(values).mapToObj(Numbers::plain).toList()
                        : labels,
                OutcomeShape.boxed(reached),
                OutcomeShape.boxed(weights),
                0);
    }

    /** Each patient's rank, from 1. */
    public static double[] ranks(Trial trial) {
        DoubleStream outcomes = outcomes(trial);
        if (!trial.levels().isEmpty()) {
            return outcomes.toArray();
        }
        double[] values = distinctOutcomes(trial);
        return outcomes.map(value -> 1 + Arrays.binarySearch(values, value + 0.0))
                .toArray();
    }

    private static double[] distinctOutcomes(Trial trial) {
        return Distinct.sorted(outcomes(trial));
    }

    private static DoubleStream outcomes(Trial trial) {
        return IntStream.range(0, trial.size()).mapToDouble(trial.outcome()::get);
    }

    List<FamilyParameter> parameters() {
        double gap = 4.0 / reached.length;
        double centre = IntStream.range(0, count())
                .mapToDouble(cut -> cut * weights[cut])
                .sum();
        return IntStream.range(0, count() > 1 ? count() : 0)
                .mapToObj(cut -> new FamilyParameter(
                        "cut[" + rankBelow(cut) + "]",
                        ParameterBlock.Units.NONE,
                        "cut point",
                        "gamma(" + PRIOR_SHAPE + ", " + PRIOR_RATE
                                + ") on the span of the cut points, shared among their gaps by a Dirichlet",
                        gap * (cut - centre)))
                .toList();
    }

    /** The labels of all levels, lowest first. */
    public List<String> levels() {
        return levels;
    }

    /** The number of cut points. */
    public int count() {
        return weights.length;
    }

    /** The rank of the level just below a cut; past the last cut, that of the highest level reached. */
    public int rankBelow(int cut) {
        return (int) reached[cut];
    }

    public double cut(double[] parameters, int cut) {
        return count() == 1 ? 0 : parameters[cut];
    }

    /** Under these weights the cuts have a mean of 0. */
    double weight(int cut) {
        return weights[cut];
    }

    /** The number of cuts below a rank that was reached. */
    int cutsBelow(double rank) {
        return Arrays.binarySearch(reached, rank);
    }

    /** Writes the probability of each of the {@link #levels}. */
    public void probabilities(double[] parameters, double linearPredictor, double[] out) {
        Arrays.fill(out, 0, levels.size(), 0);
        double atLeast = 1;
        for (int cut = 0; cut <= count(); cut++) {
            double higher = cut == count() ? 0 : Link.LOGIT.mean(linearPredictor - cut(parameters, cut));
            out[rankBelow(cut) - 1] = atLeast - higher;
            atLeast = higher;
        }
    }

    double expectedRank(double[] parameters, double linearPredictor) {
        double rank = reached[0];
        for (int cut = 0; cut < count(); cut++) {
            rank += (reached[cut + 1] - reached[cut]) * Link.LOGIT.mean(linearPredictor - cut(parameters, cut));
        }
        return rank;
    }

    void toExpectedRanks(Kernels kernels, double[] parameters, double[] values, int rows) {
        double[] ratios = new double[rows];
        kernels.exp(values, rows, ratios);
        Arrays.fill(values, 0, rows, reached[0]);
        for (int cut = 0; cut < count(); cut++) {
            double step = reached[cut + 1] - reached[cut];
            double odds = StrictMath.exp(cut(parameters, cut));
            for (int i = 0; i < rows; i++) {
                values[i] += step * ratios[i] / (ratios[i] + odds);
            }
        }
    }
}

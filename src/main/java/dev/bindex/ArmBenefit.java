package dev.bindex;

import dev.bindex.internal.posterior.prediction.Scores;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What a fit predicts for one patient in one arm. Whatever compares it with the control is empty for the control. Immutable and thread-safe. */
public final class ArmBenefit implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final double probabilityBest;
    private final double mean;
    private final double tbi;
    private final @Nullable Estimate contrast;
    private final @Nullable Estimate difference;
    private final @Nullable Estimate rmstDifference;
    private final double[] levels;

    ArmBenefit(String name, Scores scores, int arm, int row) {
        this.name = name;
        probabilityBest = scores.best[arm][row];
        mean = scores.mean[arm][row];
        Scores.Comparison against = arm == 0 ? null : scores.comparisons[arm - 1];
        tbi = against == null ? Double.NaN : against.tbi[row];
        contrast = against == null ? null : estimate(against.contrast, row);
        difference = against == null ? null : estimate(against.difference, row);
        rmstDifference = against == null ? null : estimate(against.rmstDifference, row);
        levels = new double[Double.isNaN(mean) ? 0 : scores.levels[arm].length];
        Arrays.setAll(levels, level -> scores.levels[arm][level][row]);
    }

    private static @Nullable Estimate estimate(Scores.@Nullable Spread spread, int row) {
        return spread == null || Double.isNaN(spread.mean[row])
                ? null
                : new Estimate(spread.mean[row], spread.sd[row], spread.lower[row], spread.upper[row]);
    }

    /** {@return the arm's label} */
    public String name() {
        return name;
    }

    /** {@return the posterior probability that no other arm is better for the patient} Any threshold plays no part. */
    public double probabilityBest() {
        return probabilityBest;
    }

    /**
     * {@return the expected outcome; empty if a main-effect covariate is unknown} For a time to an event it is the risk by the
     * horizon, and for an ordinal outcome the expected rank.
     */
    public OptionalDouble mean() {
        return Benefit.ifKnown(mean);
    }

    /** {@return this arm less the control: a log odds, rate or hazard ratio, or a difference} */
    public Optional<Estimate> contrast() {
        return Optional.ofNullable(contrast);
    }

    /** {@return the posterior probability of a benefit over the control that is greater than the threshold} */
    public OptionalDouble tbi() {
        return Benefit.ifKnown(tbi);
    }

    /** {@return the expected outcome less the control's; empty if it cannot be computed} */
    public Optional<Estimate> difference() {
        return Optional.ofNullable(difference);
    }

    /** {@return the time free of the event that the arm adds up to the horizon; empty for other outcomes, or without a {@link #mean}} */
    public Optional<Estimate> rmstDifference() {
        return Optional.ofNullable(rmstDifference);
    }

    /** {@return the probability of each level of an ordinal outcome, lowest first; none for other outcomes, or without a {@link #mean}} */
    public List<Double> levelProbabilities() {
        return Arrays.stream(levels).boxed().toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ArmBenefit that && values().equals(that.values());
    }

    @Override
    public int hashCode() {
        return values().hashCode();
    }

    private List<Object> values() {
        return List.of(
                name, probabilityBest, mean, tbi, contrast(), difference(), rmstDifference(), levelProbabilities());
    }

    @Override
    public String toString() {
        return "ArmBenefit[name=" + name + ", probabilityBest=" + probabilityBest
                + (contrast == null ? "" : ", contrast=" + contrast) + "]";
    }
}

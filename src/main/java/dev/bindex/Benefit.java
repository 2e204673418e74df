package dev.bindex;

import dev.bindex.internal.posterior.prediction.Scores;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What a fit predicts for one patient. Immutable and thread-safe. */
public final class Benefit implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double index;
    private final Estimate contrast;
    private final double tbi;
    private final boolean recommendsTreatment;
    private final String recommended;
    private final double ratio;
    private final double meanControl;
    private final double meanTreated;
    private final Estimate difference;
    private final String note;
    private final @Nullable Estimate rmstDifference;
    private final @Nullable LevelProbabilities levels;

    Benefit(Predictions from, int row) {
        index = from.scores.index[row];
        contrast = Predictions.estimate(from.scores.contrast, row);
        tbi = from.scores.tbi[row];
        recommendsTreatment = from.recommendsTreatment(row);
        recommended = from.arm(row);
        ratio = from.hasRatio() ? StrictMath.exp(contrast.mean()) : Double.NaN;
        meanControl = from.scores.meanControl[row];
        meanTreated = from.scores.meanTreated[row];
        difference = Predictions.estimate(from.scores.difference, row);
        note = from.note(row);
        boolean known = !Double.isNaN(meanControl);
        Scores.Spread gained = from.scores.rmstDifference;
        rmstDifference = known && gained != null ? Predictions.estimate(gained, row) : null;
        levels = known && from.scores.levelsControl.length > 0
                ? new LevelProbabilities(
                        from.family.levels(),
                        inRow(from.scores.levelsControl, row),
                        inRow(from.scores.levelsTreated, row))
                : null;
    }

    private static List<Double> inRow(double[][] columns, int row) {
        return Arrays.stream(columns).map(column -> column[row]).toList();
    }

    static OptionalDouble ifKnown(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** {@return the posterior mean of the patient's index, in standard deviations from the trial's mean} */
    public double index() {
        return index;
    }

    /** {@return the effect of treatment, treated minus control: a log odds, rate or hazard ratio, or a difference} */
    public Estimate contrast() {
        return contrast;
    }

    /** {@return the treatment benefit index: the posterior probability of a benefit greater than the threshold} */
    public double tbi() {
        return tbi;
    }

    /** {@return whether {@link #tbi} is above one half} */
    public boolean recommendsTreatment() {
        return recommendsTreatment;
    }

    /** {@return the label of the recommended arm} */
    public String recommended() {
        return recommended;
    }

    /** {@return the odds, rate or hazard ratio, exp of the mean contrast; empty where the contrast is a difference} */
    public OptionalDouble ratio() {
        return ifKnown(ratio);
    }

    /** {@return the expected outcome under control; empty if a main-effect covariate is unknown} For a time to an event it is the risk by the horizon, and for an ordinal outcome the expected rank. */
    public OptionalDouble meanControl() {
        return ifKnown(meanControl);
    }

    /** {@return the expected outcome under treatment; empty if a main-effect covariate is unknown} */
    public OptionalDouble meanTreated() {
        return ifKnown(meanTreated);
    }

    /** {@return the difference of the expected outcomes, treated minus control; empty if it cannot be computed} */
    public Optional<Estimate> difference() {
        return Double.isNaN(difference.mean()) ? Optional.empty() : Optional.of(difference);
    }

    /** {@return the time free of the event that treatment adds up to the horizon; empty for other outcomes, or if a main-effect covariate is unknown} */
    public Optional<Estimate> rmstDifference() {
        return Optional.ofNullable(rmstDifference);
    }

    /** {@return the probability of each level in each arm; empty unless the outcome is ordinal and every covariate is known} */
    public Optional<LevelProbabilities> levelProbabilities() {
        return Optional.ofNullable(levels);
    }

    /** {@return why something is empty, what was assumed, and which values are outside the trial's range; or ""} */
    public String note() {
        return note;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Benefit that && values().equals(that.values());
    }

    @Override
    public int hashCode() {
        return values().hashCode();
    }

    private List<Object> values() {
        return List.of(
                index,
                contrast,
                tbi,
                recommended,
                ratio,
                meanControl,
                meanTreated,
                difference,
                note,
                rmstDifference(),
                levelProbabilities());
    }

    @Override
    public String toString() {
        return "Benefit[tbi=" + tbi + ", recommended=" + recommended + ", contrast=" + contrast + "]";
    }
}

package dev.bindex;

import java.io.Serializable;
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
    }

    static OptionalDouble ifKnown(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** {@return the posterior mean of the patient's index, in standard deviations from the trial's mean} */
    public double index() {
        return index;
    }

    /** {@return the effect of treatment, treated minus control: a log odds ratio, log rate ratio or difference} */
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

    /** {@return the odds or rate ratio, exp of the mean contrast; empty where the contrast is a difference} */
    public OptionalDouble ratio() {
        return ifKnown(ratio);
    }

    /** {@return the expected outcome under control; empty if a main-effect covariate is unknown} */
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
        return List.of(index, contrast, tbi, recommended, ratio, meanControl, meanTreated, difference, note);
    }

    @Override
    public String toString() {
        return "Benefit[tbi=" + tbi + ", recommended=" + recommended + ", contrast=" + contrast + "]";
    }
}

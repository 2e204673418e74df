package dev.bindex;

import dev.bindex.internal.encoding.TwoArms;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a fit predicts for one patient. Immutable and thread-safe.
 *
 * <p>The methods that speak of a treatment are for two arms, and with more they throw {@link dev.bindex.model.BadInputException}.
 * {@link #arms} has the same for any number.
 */
public final class Benefit implements Serializable {
    private static final long serialVersionUID = 2L;

    private final double index;
    private final ArmBenefit[] arms;
    private final int recommended;
    private final boolean hasRatio;
    private final String[] levels;
    private final String note;

    Benefit(Predictions from, int row) {
        index = from.scores.index[row];
        arms = new ArmBenefit[from.arms.size()];
        Arrays.setAll(arms, arm -> new ArmBenefit(from.arms.get(arm), from.scores, arm, row));
        recommended = from.scores.recommended[row];
        hasRatio = from.hasRatio();
        levels = from.family.levels().toArray(String[]::new);
        note = from.note(row);
    }

    /** The treated arm of two, for the method of this name. */
    private ArmBenefit treated(String method) {
        TwoArms.require(arms.length, "Benefit." + method, "Benefit.arms");
        return arms[1];
    }

    static OptionalDouble ifKnown(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    /** {@return the posterior mean of the patient's index, in standard deviations from the trial's mean} */
    public double index() {
        return index;
    }

    /** {@return what is predicted in each arm, the control first} */
    public List<ArmBenefit> arms() {
        return List.of(arms);
    }

    /** {@return the effect of treatment, treated minus control: a log odds, rate or hazard ratio, or a difference} */
    public Estimate contrast() {
        return treated("contrast").contrast().orElseThrow();
    }

    /** {@return the treatment benefit index: the posterior probability of a benefit greater than the threshold} */
    public double tbi() {
        return treated("tbi").tbi().orElseThrow();
    }

    /** {@return whether {@link #tbi} is above one half} */
    public boolean recommendsTreatment() {
        return treated("recommendsTreatment").equals(arms[recommended]);
    }

    /**
     * {@return the label of the recommended arm} Between two, {@link #tbi} decides. Among more it is the one with the best expected
     * outcome, of the control and those whose benefit over it probably passes any threshold.
     */
    public String recommended() {
        return arms[recommended].name();
    }

    /** {@return the odds, rate or hazard ratio, exp of the mean contrast; empty where the contrast is a difference} */
    public OptionalDouble ratio() {
        double contrast = treated("ratio").contrast().orElseThrow().mean();
        return hasRatio ? OptionalDouble.of(StrictMath.exp(contrast)) : OptionalDouble.empty();
    }

    /** {@return the expected outcome under control; empty if a main-effect covariate is unknown} For a time to an event it is the risk by the horizon, and for an ordinal outcome the expected rank. */
    public OptionalDouble meanControl() {
        return arms[0].mean();
    }

    /** {@return the expected outcome under treatment; empty if a main-effect covariate is unknown} */
    public OptionalDouble meanTreated() {
        return treated("meanTreated").mean();
    }

    /** {@return the difference of the expected outcomes, treated minus control; empty if it cannot be computed} */
    public Optional<Estimate> difference() {
        return treated("difference").difference();
    }

    /** {@return the time free of the event that treatment adds up to the horizon; empty for other outcomes, or if a main-effect covariate is unknown} */
    public Optional<Estimate> rmstDifference() {
        return treated("rmstDifference").rmstDifference();
    }

    /** {@return the probability of each level in each arm; empty unless the outcome is ordinal and every covariate is known} */
    public Optional<LevelProbabilities> levelProbabilities() {
        List<Double> treated = treated("levelProbabilities").levelProbabilities();
        return treated.isEmpty()
                ? Optional.empty()
                : Optional.of(new LevelProbabilities(List.of(levels), arms[0].levelProbabilities(), treated));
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
        return List.of(index, arms(), recommended, hasRatio, List.of(levels), note);
    }

    @Override
    public String toString() {
        return arms.length == 2
                ? "Benefit[tbi=" + tbi() + ", recommended=" + recommended() + ", contrast=" + contrast() + "]"
                : "Benefit[recommended=" + recommended() + ", arms=" + arms() + "]";
    }
}

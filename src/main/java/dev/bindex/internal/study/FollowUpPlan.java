package dev.bindex.internal.study;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.model.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * How a simulated trial's times to an event come about. Other outcomes ignore it.
 *
 * @param censoring the share of patients expected to be censored, at times that are uniform, as with even recruitment
 */
public record FollowUpPlan(BaselineShape baseline, double censoring) implements Serializable {
    public static final FollowUpPlan USUAL = new FollowUpPlan(BaselineShape.WEIBULL, 0.3);

    public FollowUpPlan {
        if (!(censoring >= 0 && censoring < 1)) {
            throw new BadInputException("The share censored is " + censoring + "; it must be at least 0 and below 1.");
        }
    }

    /**
     * Turns the exponential times that a family simulates into those observed, in place.
     *
     * @return each patient's status; empty if the outcome is not a time
     */
    double[] observe(OutcomeFamily family, double[] outcome, UniformRandomProvider random) {
        if (family.kind() != OutcomeKind.TIME_TO_EVENT) {
            return new double[0];
        }
        Arrays.setAll(outcome, i -> baseline.timeOf(outcome[i]));
        double end = censoring == 0
                ? Double.POSITIVE_INFINITY
                : BaselineShape.solve(time -> shareSeen(outcome, time), 1 - censoring);
        double[] status = new double[outcome.length];
        for (int i = 0; i < status.length; i++) {
            double lastSeen = end * (1 - random.nextDouble());
            status[i] = outcome[i] <= lastSeen ? 1 : 0;
            outcome[i] = Math.min(outcome[i], lastSeen);
        }
        return status;
    }

    /** The expected share of the events that are seen, if the longest follow-up ends at this time. */
    private static double shareSeen(double[] times, double end) {
        double sum = 0;
        for (double time : times) {
            sum += Math.max(0, 1 - time / end);
        }
        return sum / times.length;
    }
}

package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.draws.GroupIntercepts;
import dev.bindex.internal.random.Randomness;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What their groups' intercepts add to some patients' linear predictors. Under a draw that is
 * {@code mean + slope * d + sd * z}, where d is how far the draw's main intercept lies from its mean, and z is standard
 * normal. A group that the trial did not have adds nothing.
 */
public final class PatientIntercepts {
    final double[] mean;
    final double[] slope;
    final double[] sd;

    private final GroupIntercepts intercepts;

    /** Starts with every patient in a typical group. */
    PatientIntercepts(GroupIntercepts intercepts, int patients) {
        this.intercepts = intercepts;
        mean = new double[patients];
        slope = new double[patients];
        sd = new double[patients];
    }

    /** For some of the trial's own rows; null if it has no groups, or their intercepts are not at hand. */
    public static @Nullable PatientIntercepts ofTrial(GroupIntercepts intercepts, Trial trial, int[] rows) {
        if (!intercepts.areKnown()) {
            return null;
        }
        PatientIntercepts patients = new PatientIntercepts(intercepts, rows.length);
        List<Groups> groupings = trial.groups();
        for (int k = 0; k < groupings.size(); k++) {
            for (int i = 0; i < rows.length; i++) {
                patients.add(i, k, groupings.get(k).of(rows[i]));
            }
        }
        return patients;
    }

    void add(int patient, int grouping, int group) {
        GroupIntercepts.OfGrouping known = intercepts.groupings().get(grouping);
        double ownSlope = known.slope()[group];
        double unexplained = known.variance()[group] - ownSlope * ownSlope * intercepts.mainVariance();
        mean[patient] += known.mean()[group];
        slope[patient] += ownSlope;
        sd[patient] = Math.sqrt(sd[patient] * sd[patient] + Math.max(0, unexplained));
    }

    /** A fixed z for each draw, with a mean of exactly 0. */
    static double[] noise(int draws) {
        double[] noise = new double[draws];
        new Randomness(0, 0).fillNormal(noise);
        double mean = Moments.mean(noise);
        Arrays.setAll(noise, draw -> noise[draw] - mean);
        return noise;
    }

    /** Adds to the linear predictors of the patients from {@code from} on, under a draw with this main intercept. */
    void addTo(double[] predictors, int from, int rows, double mainIntercept, double z) {
        double departure = mainIntercept - intercepts.mainMean();
        for (int row = 0; row < rows; row++) {
            predictors[row] += mean[from + row] + slope[from + row] * departure + sd[from + row] * z;
        }
    }
}

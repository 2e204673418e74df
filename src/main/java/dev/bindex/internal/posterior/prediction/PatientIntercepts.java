package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.GroupIntercepts;
import dev.bindex.internal.random.Randomness;
import java.util.Arrays;

/**
 * What their groups' intercepts add to some patients' linear predictors. Under a draw, that is their regression on the
 * draw's main intercept and average effect, plus normal noise. A group that the trial did not have adds nothing.
 * All patients share the noise, so this serves for one patient at a time. An average needs {@link InterceptDraws}.
 */
public final class PatientIntercepts {
    final double[] mean;

    /** Each patient's number among the groups that have their own effects, if there are such. */
    final int[] effectGroups;

    private final double[] onMain;
    private final double[] onEffect;
    private final double[] sd;
    private final GroupIntercepts intercepts;

    /** Starts with every patient in a typical group. */
    PatientIntercepts(GroupIntercepts intercepts, int patients) {
        this.intercepts = intercepts;
        effectGroups = new int[patients];
        Arrays.fill(effectGroups, GroupEffectDraws.NEW);
        mean = new double[patients];
        onMain = new double[patients];
        onEffect = new double[patients];
        sd = new double[patients];
    }

    void add(int patient, int grouping, int group) {
        GroupIntercepts.OfGrouping known = intercepts.groupings().get(grouping);
        mean[patient] += known.mean()[group];
        onMain[patient] += known.onMain()[group];
        onEffect[patient] += known.onEffect()[group];
        sd[patient] = Math.sqrt(sd[patient] * sd[patient] + known.unexplained()[group]);
    }

    /** A fixed z for each draw, with a mean of exactly 0. */
    static double[] noise(int draws) {
        double[] noise = new double[draws];
        new Randomness(0, 0).fillNormal(noise);
        double mean = Moments.mean(noise);
        Arrays.setAll(noise, draw -> noise[draw] - mean);
        return noise;
    }

    /** How far a draw's main intercept is from its posterior mean. */
    static double mainDeparture(DrawSample sample, int draw) {
        DrawLayout layout = sample.layout();
        return sample.values()[draw * layout.size() + layout.main().start()]
                - sample.intercepts().mainMean();
    }

    static double effectDeparture(DrawSample sample, int draw) {
        DrawLayout layout = sample.layout();
        return sample.values()[draw * layout.size() + layout.averageEffect().start()]
                - sample.intercepts().effectMean();
    }

    /** Adds to the linear predictors of the patients from {@code from} on, under one draw and its z. */
    void addTo(double[] predictors, int from, int rows, DrawSample sample, int draw, double z) {
        double main = mainDeparture(sample, draw);
        double effect = effectDeparture(sample, draw);
        for (int row = 0; row < rows; row++) {
            int at = from + row;
            predictors[row] += mean[at] + onMain[at] * main + onEffect[at] * effect + sd[at] * z;
        }
    }
}

package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.family.OutcomeFamily;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What is predicted for some patients, one array for each figure; NaN marks what was not or could not be computed. */
public final class Scores implements Serializable {
    private static final long serialVersionUID = 1L;

    public final double[] index;
    public final double[] tbi;
    public final Spread contrast;
    public final double[] meanControl;
    public final double[] meanTreated;
    public final Spread difference;

    /** Null unless the outcome is a time. */
    public final @Nullable Spread rmstDifference;

    /** For each level of an ordered outcome, each patient's probability of it. */
    public final double[][] levelsControl;

    public final double[][] levelsTreated;

    /** A posterior for each patient. */
    public static final class Spread implements Serializable {
        private static final long serialVersionUID = 1L;

        public final double[] mean;
        public final double[] sd;
        public final double[] lower;
        public final double[] upper;

        Spread(int size) {
            mean = blank(size);
            sd = blank(size);
            lower = blank(size);
            upper = blank(size);
        }

        void clear(int row) {
            mean[row] = Double.NaN;
            sd[row] = Double.NaN;
            lower[row] = Double.NaN;
            upper[row] = Double.NaN;
        }
    }

    /** Without {@code arms}, there is no room for what only one kind of outcome has. */
    Scores(int size, OutcomeFamily family, boolean arms) {
        index = blank(size);
        tbi = blank(size);
        contrast = new Spread(size);
        meanControl = blank(size);
        meanTreated = blank(size);
        difference = family.link().givesRatio() ? new Spread(size) : contrast;
        rmstDifference = arms && family.baselineHazard().isPresent() ? new Spread(size) : null;
        levelsControl = new double[arms ? family.levels().size() : 0][size];
        levelsTreated = new double[levelsControl.length][size];
    }

    /** Blanks whatever needs a row's main effects. */
    void clearArms(int row) {
        meanControl[row] = Double.NaN;
        meanTreated[row] = Double.NaN;
        if (difference != contrast) {
            difference.clear(row);
        }
        if (rmstDifference != null) {
            rmstDifference.clear(row);
        }
        for (int level = 0; level < levelsControl.length; level++) {
            levelsControl[level][row] = Double.NaN;
            levelsTreated[level][row] = Double.NaN;
        }
    }

    /** Whether a patient with this TBI is recommended the treatment. */
    public static boolean recommendsTreatment(double tbi) {
        return tbi > 0.5;
    }

    private static double[] blank(int size) {
        double[] values = new double[size];
        Arrays.fill(values, Double.NaN);
        return values;
    }
}

package dev.bindex.internal.posterior.prediction;

import java.io.Serializable;
import java.util.Arrays;

/** What is predicted for some patients, one array for each figure; NaN marks what was not or could not be computed. */
public final class Scores implements Serializable {
    private static final long serialVersionUID = 1L;

    public final double[] index;
    public final double[] tbi;
    public final Spread contrast;
    public final double[] meanControl;
    public final double[] meanTreated;
    public final Spread difference;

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

    Scores(int size, boolean differenceIsContrast) {
        index = blank(size);
        tbi = blank(size);
        contrast = new Spread(size);
        meanControl = blank(size);
        meanTreated = blank(size);
        difference = differenceIsContrast ? contrast : new Spread(size);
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

package dev.bindex.internal.numeric;

import java.nio.DoubleBuffer;
import java.util.Arrays;

/** The product-limit estimate from right-censored times. At a tied time, events come before censoring. Immutable. */
public final class KaplanMeier {
    private final double[] times;

    /** For each distinct time, and then for beyond the last: those still followed, and the two curves just before it. */
    private final int[] atRisk;

    private final double[] surviving;
    private final double[] uncensored;

    /** From some rows of the times and their status, which is 1 for an event and 0 for censoring. */
    public KaplanMeier(DoubleBuffer time, DoubleBuffer status, int[] rows) {
        times = Distinct.sorted(Arrays.stream(rows).mapToDouble(time::get));
        int[] events = new int[times.length];
        int[] censored = new int[times.length];
        for (int row : rows) {
            (status.get(row) == 1 ? events : censored)[before(time.get(row))]++;
        }
        atRisk = new int[times.length + 1];
        surviving = new double[atRisk.length];
        uncensored = new double[atRisk.length];
        atRisk[0] = rows.length;
        surviving[0] = 1;
        uncensored[0] = 1;
        for (int k = 0; k < times.length; k++) {
            int spared = atRisk[k] - events[k];
            atRisk[k + 1] = spared - censored[k];
            surviving[k + 1] = surviving[k] * spared / atRisk[k];
            uncensored[k + 1] = spared == 0 ? uncensored[k] : uncensored[k] * atRisk[k + 1] / spared;
        }
    }

    /** The probability of an event at or before this time; NaN once the last patient has been censored. */
    public double risk(double time) {
        return reaches(time) ? 1 - surviving[before(Math.nextUp(time))] : Double.NaN;
    }

    /** Whether someone was followed to this time, or else the last patient had the event. */
    public boolean reaches(double time) {
        return atRisk(time) > 0 || surviving[times.length] == 0;
    }

    /** The patients who were followed, free of the event, until this time at least. */
    public int atRisk(double time) {
        return atRisk[before(time)];
    }

    /** The probability of not being censored before this time. */
    public double chanceOfFollowUp(double time) {
        return uncensored[before(time)];
    }

    /** The number of distinct times below this one. */
    private int before(double time) {
        int found = Arrays.binarySearch(times, time + 0.0);
        return found < 0 ? -found - 1 : found;
    }
}

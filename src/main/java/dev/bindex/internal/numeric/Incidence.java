package dev.bindex.internal.numeric;

import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Aalen and Johansen's estimate of the risk of an event, from times that may begin late, be censored, or end in a
 * competing event. With no competing event it is Kaplan and Meier's. At a tied time events come first, then censoring and
 * then entry. Immutable.
 */
public final class Incidence {
    /** How a time ended. */
    public enum Ending {
        CENSORED,
        EVENT,
        COMPETING;

        /** For each of a trial's rows. */
        public static IntFunction<Ending> in(Trial trial) {
            DoubleBuffer status = trial.status().orElseThrow();
            DoubleBuffer competing = trial.competing().orElse(null);
            return row ->
                    status.get(row) == 1 ? EVENT : competing != null && competing.get(row) == 1 ? COMPETING : CENSORED;
        }
    }

    private final double[] times;

    // For each row: the first and the last of those times at which it was at risk, and how it ended.
    private final int[] first;
    private final int[] last;
    private final Ending[] endings;

    // For each time, and then for beyond the last: the rows at risk and their weight, and the curves just before it.
    private final int[] count;
    private final double[] atRisk;
    private final double[] surviving;
    private final double[] risk;
    private final double[] followed;

    /** The integral of {@link #followed} up to each time, from the first. */
    private final double[] area;

    // For each time: the weight that had the event then, and that had any event.
    private final double[] events;
    private final double[] leaving;

    private final double total;

    /** The first time at which all who were at risk had an event, though others entered later; otherwise infinite. */
    private double breakdown = Double.POSITIVE_INFINITY;

    /** Each function is of a row's number. A row that ends as it enters is at risk at that time alone. */
    public Incidence(
            int[] rows,
            IntToDoubleFunction entry,
            IntToDoubleFunction time,
            IntFunction<Ending> ending,
            IntToDoubleFunction weight) {
        IntToDoubleFunction since = row -> Math.min(entry.applyAsDouble(row), Math.nextDown(time.applyAsDouble(row)));
        times = Distinct.sorted(DoubleStream.concat(
                Arrays.stream(rows).mapToDouble(time),
                Arrays.stream(rows).mapToDouble(since).filter(start -> start > 0)));
        first = Arrays.stream(rows)
                .mapToDouble(since)
                .mapToInt(start -> start > 0 ? before(start) + 1 : 0)
                .toArray();
        last = Arrays.stream(rows).map(row -> before(time.applyAsDouble(row))).toArray();
        endings = Arrays.stream(rows).mapToObj(ending).toArray(Ending[]::new);
        total = Arrays.stream(rows).mapToDouble(weight).sum();
        count = new int[times.length + 1];
        atRisk = new double[count.length];
        events = new double[times.length];
        leaving = new double[times.length];
        int[] ended = new int[times.length];
        for (int i = 0; i < rows.length; i++) {
            double own = weight.applyAsDouble(rows[i]);
            count[last[i]]++;
            atRisk[last[i]] += own;
            if (first[i] > 0) {
                count[first[i] - 1]--;
                atRisk[first[i] - 1] -= own;
            }
            events[last[i]] += endings[i] == Ending.EVENT ? own : 0;
            leaving[last[i]] += endings[i] == Ending.CENSORED ? 0 : own;
            ended[last[i]] += endings[i] == Ending.CENSORED ? 0 : 1;
        }
        for (int k = times.length - 1; k >= 0; k--) {
            count[k] += count[k + 1];
            // Rounding must leave no weight where there is nobody, and nobody where all have left.
            atRisk[k] = count[k] == ended[k] ? leaving[k] : atRisk[k] + atRisk[k + 1];
        }
        surviving = new double[count.length];
        risk = new double[count.length];
        followed = new double[count.length];
        area = new double[times.length];
        multiplyOut();
    }

    /** For some of a trial's rows, each counting once. */
    public static Incidence of(Trial trial, int[] rows) {
        return of(trial, rows, row -> 1);
    }

    public static Incidence of(Trial trial, int[] rows, IntToDoubleFunction weight) {
        DoubleBuffer entry = trial.entry().orElse(null);
        return new Incidence(
                rows, row -> entry == null ? 0 : entry.get(row), trial.outcome()::get, Ending.in(trial), weight);
    }

    /** Those at risk are the survivors times the chance of being followed (Geskus 2011), which gives that chance. */
    private void multiplyOut() {
        surviving[0] = 1;
        followed[0] = atRisk[0] / total;
        double survivors = total;
        for (int k = 0; k < times.length; k++) {
            double spared = leaving[k] == 0 ? 1 : 1 - leaving[k] / atRisk[k];
            surviving[k + 1] = surviving[k] * spared;
            risk[k + 1] = risk[k] + (events[k] == 0 ? 0 : surviving[k] * events[k] / atRisk[k]);
            if (spared == 0 && k + 1 < times.length) {
                breakdown = Math.min(breakdown, times[k]);
            }
            // Where nobody is spared, half of one is taken to be, so that later entrants keep a finite weight.
            survivors *= spared == 0 ? 0.5 / count[k] : spared;
            followed[k + 1] = count[k + 1] == 0 && spared == 0 ? followed[k] : atRisk[k + 1] / survivors;
            area[k] = k == 0 ? 0 : area[k - 1] + followed[k] * (times[k] - times[k - 1]);
        }
    }

    /** The probability of the event at or before this time; NaN if the rows do not {@link #reaches reach} it. */
    public double risk(double time) {
        return reaches(time) ? risk[before(Math.nextUp(time))] : Double.NaN;
    }

    /** Whether someone was followed to this time or else the last had an event, and the curve has not broken down. */
    public boolean reaches(double time) {
        return time < breakdown && (before(time) < times.length || surviving[times.length] == 0);
    }

    /** The rows that had entered before this time, and were followed until it at least. */
    public int atRisk(double time) {
        return count[before(time)];
    }

    /** The probability of having entered, and not been censored, before this time. With late entry it can pass 1. */
    public double chanceOfFollowUp(double time) {
        return followed[before(time)];
    }

    /** The integral of {@link #chanceOfFollowUp} between two times. */
    public double followUpBetween(double from, double to) {
        return areaTo(to) - areaTo(from);
    }

    private double areaTo(double time) {
        int k = Math.max(0, before(time) - 1);
        return area[k] + chanceOfFollowUp(time) * (time - times[k]);
    }

    /**
     * A number for each row, in the order given, whose weighted mean is the risk by a time and whose spread gives its
     * variance. These are the pseudo-observations of the infinitesimal jackknife.
     */
    public double[] pseudoValues(double horizon) {
        int end = before(Math.nextUp(horizon));
        // How a unit of weight with the event at each time, or with any event, would move the risk.
        double[] direct = new double[times.length];
        double[] forgone = new double[times.length];
        double[] expected = new double[times.length + 1];
        for (int k = 0; k < times.length; k++) {
            expected[k + 1] = expected[k];
            if (k < end && leaving[k] > 0) {
                direct[k] = surviving[k] / atRisk[k];
                forgone[k] = atRisk[k] > leaving[k] ? (risk[end] - risk[k + 1]) / (atRisk[k] - leaving[k]) : 0;
                expected[k + 1] += (direct[k] * events[k] - forgone[k] * leaving[k]) / atRisk[k];
            }
        }
        double[] values = new double[last.length];
        for (int i = 0; i < values.length; i++) {
            double own = (endings[i] == Ending.EVENT ? direct[last[i]] : 0)
                    - (endings[i] == Ending.CENSORED ? 0 : forgone[last[i]]);
            values[i] = risk[end] + total * (own - expected[last[i] + 1] + expected[first[i]]);
        }
        return values;
    }

    /** The number of distinct times below this one. */
    private int before(double time) {
        int found = Arrays.binarySearch(times, time + 0.0);
        return found < 0 ? -found - 1 : found;
    }
}

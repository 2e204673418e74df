package dev.bindex.internal.family;

import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Distinct;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A trial's times and statuses, as the baseline hazard needs them. */
final class FollowUp {
    private static final int MOST_INTERVALS = 30;
    private static final MathContext ROUND_HORIZON = new MathContext(3, RoundingMode.DOWN);

    private final double[] times;
    private final DoubleBuffer status;

    /** In order, with their ties. */
    private final double[] eventTimes;

    private FollowUp(DoubleBuffer recorded, DoubleBuffer status) {
        this.status = status;
        // An event at time 0 would have had no exposure, and so no bound on its likelihood.
        double earliest = IntStream.range(0, recorded.limit())
                        .mapToDouble(recorded::get)
                        .filter(time -> time > 0)
                        .min()
                        .orElseThrow(() ->
                                new BadInputException("No time is greater than 0, so there is no follow-up to fit."))
                / 2;
        boolean anyEventAtZero =
                IntStream.range(0, recorded.limit()).anyMatch(i -> recorded.get(i) == 0 && status.get(i) == 1);
        times = IntStream.range(0, recorded.limit())
                .mapToDouble(i -> Math.max(anyEventAtZero ? earliest : 0, recorded.get(i)))
                .toArray();
        eventTimes = IntStream.range(0, times.length)
                .filter(i -> status.get(i) == 1)
                .mapToDouble(i -> times[i])
                .sorted()
                .toArray();
        if (eventTimes.length == 0) {
            throw new BadInputException(
                    "Every time is censored, so there is no event to fit. Check which status is the event.");
        }
    }

    static FollowUp of(Trial trial) {
        return new FollowUp(
                trial.outcome(),
                trial.status()
                        .orElseThrow(
                                () -> new BadInputException(
                                        "A survival outcome needs each patient's status, which says whether the time ended in the event or was censored.")));
    }

    /**
     * Knots at quantiles of the events' times.
     *
     * @param horizon 0 for the median time of follow-up
     */
    OutcomeShape shape(double horizon) {
        int events = eventTimes.length;
        int wanted = (int) Math.min(MOST_INTERVALS, Math.ceil(2 * Math.sqrt(events)));
        double[] knots = Distinct.sorted(IntStream.rangeClosed(1, wanted)
                .mapToDouble(k -> eventTimes[(int) (((long) events * k - 1) / wanted)]));
        double[] shares = new double[knots.length];
        Arrays.setAll(shares, k -> (eventsBy(knots[k]) - (k == 0 ? 0 : eventsBy(knots[k - 1]))) / (double) events);
        return new OutcomeShape(
                List.of(), OutcomeShape.boxed(knots), OutcomeShape.boxed(shares), checkedHorizon(horizon));
    }

    private double checkedHorizon(double asked) {
        double[] sorted = Arrays.stream(times).sorted().toArray();
        double longest = sorted[sorted.length - 1];
        if (asked > longest) {
            throw new BadInputException("The horizon, " + Numbers.plain(asked) + ", is past the longest follow-up, "
                    + Numbers.plain(longest) + ". Set " + Setting.HORIZON
                    + " to that or less, in the units of the times.");
        }
        double median = Math.max(sorted[(sorted.length - 1) / 2], eventTimes[0]);
        return asked > 0
                ? asked
                : median == Math.rint(median)
                        ? median
                        : BigDecimal.valueOf(median).round(ROUND_HORIZON).doubleValue();
    }

    boolean isEvent(int row) {
        return status.get(row) == 1;
    }

    /**
     * The time for which a patient counts as at risk. Tied events are taken as spread evenly since the event before them, as
     * in Efron's approximation. Left at the recorded time they would shrink every effect, as in Breslow's.
     */
    double timeAtRisk(int row) {
        if (!isEvent(row)) {
            return times[row];
        }
        int earlier = eventsBy(Math.nextDown(times[row]));
        int tied = eventsBy(times[row]) - earlier;
        double gap = times[row] - (earlier == 0 ? 0 : eventTimes[earlier - 1]);
        return times[row] - gap * (tied - 1) / (2.0 * tied);
    }

    /** The recorded time, with 0 moved to half of the shortest other if there is an event at 0. */
    double time(int row) {
        return times[row];
    }

    private int eventsBy(double time) {
        int low = 0;
        int high = eventTimes.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (eventTimes[middle] <= time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}

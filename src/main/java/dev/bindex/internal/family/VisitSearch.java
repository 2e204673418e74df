package dev.bindex.internal.family;

import dev.bindex.internal.numeric.Distinct;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds a trial's scheduled visits in its events' times. A visit is a burst: one time, or a short run of times, with far
 * more events than lie on either side of it. It reaches back, over any exact times, to the burst before.
 */
final class VisitSearch {
    /** A burst has this many times the events of an equal span on either side. */
    private static final int CONTRAST = 4;

    /** Its log likelihood ratio against each side must pass the logarithm of the number of events by this much. */
    private static final double MARGIN = 4;

    /** A side is tried at these multiples of the burst's width. */
    private static final int[] SIDES = {1, 4, 16, 64};

    /** A smaller share of the events than one in this many would change little, and may be tied by chance. */
    private static final int SMALLEST = 50;

    /** A visit reaches back over at most this many exact times for each of its own events, so a small one changes little. */
    private static final int MOST_PASSED = 3;

    /** Patients come to a visit within this share of the time since the one before. */
    private static final double WIDEST_DRIFT = 0.25;

    /** A tie with this many events, and this share of them, is named as a visit even if it is no burst. */
    private static final int LARGE_TIE = 10;

    private static final double LARGE_SHARE = 0.05;

    private final double[] times;

    /** The number of events before each of those distinct times, and then in all. */
    private final int[] before;

    private final int events;
    private final double longest;

    /** The least gap between two times, which is the width of a single one. */
    private final double precision;

    private final double leastEvidence;

    /** The distinct times from one position to another, both included. */
    private record Run(int from, int to, double evidence) {
        boolean overlaps(Run other) {
            return from <= other.to && other.from <= to;
        }
    }

    private VisitSearch(double[] eventTimes, double longest, boolean firstWasZero) {
        this.longest = longest;
        times = Distinct.sorted(Arrays.stream(eventTimes));
        before = new int[times.length + 1];
        for (int event = 0, k = 0; event < eventTimes.length; event++) {
            k += eventTimes[event] > times[k] ? 1 : 0;
            before[k + 1] = event + 1;
        }
        events = eventTimes.length;
        precision = IntStream.range(firstWasZero ? 2 : 1, times.length)
                .mapToDouble(k -> times[k] - times[k - 1])
                .min()
                .orElse(longest);
        leastEvidence = Math.log(events) + MARGIN;
    }

    /**
     * The visits, in order.
     *
     * @param eventTimes in order, with their ties
     * @param longest the longest follow-up
     * @param firstWasZero whether the first time stands for 0, and so says nothing of how times are rounded
     */
    static List<Visit> find(double[] eventTimes, double longest, boolean firstWasZero) {
        return new VisitSearch(eventTimes, longest, firstWasZero).visits();
    }

    private List<Visit> visits() {
        List<Run> bursts = strongest(bursts());
        List<Visit> visits = new ArrayList<>();
        int earliest = 0;
        for (Run run : withLargeTies(bursts)) {
            int reached = bursts.contains(run) ? reachBack(run, earliest) : run.from;
            double since = reached == 0 ? 0 : times[reached - 1];
            double width = times[run.to] - times[run.from];
            if (width == 0 || (width <= WIDEST_DRIFT * (times[run.to] - since) && recurs(run, bursts))) {
                // A burst is the crowded middle of a visit's days, so as much again is allowed for the stragglers.
                add(new Visit(since, median(run), width), visits);
            }
            earliest = run.to + 1;
        }
        return visits;
    }

    /** A visit that reaches back to the stragglers of the one before reaches that visit. */
    private static void add(Visit visit, List<Visit> visits) {
        Visit previous = visits.isEmpty() ? null : visits.get(visits.size() - 1);
        if (previous == null || visit.since() > previous.time() + 2 * previous.drift()) {
            visits.add(visit);
        } else if (!previous.includes(visit.time())) {
            visits.add(new Visit(previous.time(), visit.time(), visit.drift()));
        }
    }

    private double median(Run run) {
        int k = run.from;
        while (2 * (before[k + 1] - before[run.from]) < count(run)) {
            k++;
        }
        return times[k];
    }

    /** A lone cluster of times, such as births near term, is a peak of the hazard and no schedule. */
    private boolean recurs(Run run, List<Run> bursts) {
        return bursts.stream().anyMatch(other -> !other.equals(run) && 10 * count(other) >= count(run));
    }

    /** Long runs are tried at ends that are a thirty-second of their length apart. */
    private List<Run> bursts() {
        List<Run> bursts = new ArrayList<>();
        for (int length = 1; length <= times.length; length += 1 + length / 32) {
            for (int from = 0; from + length <= times.length; from += 1 + length / 32) {
                int to = from + length - 1;
                int count = before[to + 1] - before[from];
                if (count > 3 && count >= events / SMALLEST && times[to] - times[from] <= WIDEST_DRIFT * times[to]) {
                    double evidence = evidence(from, to, count);
                    if (evidence >= leastEvidence) {
                        bursts.add(new Run(from, to, evidence));
                    }
                }
            }
        }
        return bursts;
    }

    /** The log likelihood ratio against the side that it stands out from less. Follow-up may end at a visit. */
    private double evidence(int from, int to, int count) {
        double start = times[from] - precision / 2;
        double end = times[to] + precision / 2;
        double width = end - start;
        if (CONTRAST * Math.max(between(start - width, start), between(end, end + width)) > count) {
            return 0;
        }
        // The events that were chosen as the run's ends are no evidence for it.
        int telling = count - (from == to ? 1 : 3);
        double left = 0;
        double right = end + width > longest ? Double.POSITIVE_INFINITY : 0;
        for (int side : SIDES) {
            double back = Math.min(side * width, start - precision / 2);
            double on = Math.min(side * width, longest - end);
            left = Math.max(left, logRatio(telling, width, between(start - back, start), back));
            right = Math.max(right, logRatio(telling, width, between(end, end + on), on));
        }
        return Math.min(left, right);
    }

    /** For two rates against one, of events in a burst and beside it; 0 unless the burst's is much the higher. */
    private static double logRatio(int count, double width, int beside, double span) {
        if (!(span > 0) || count / width < CONTRAST * beside / span) {
            return 0;
        }
        double rate = (count + beside) / (width + span);
        return count * StrictMath.log(count / width / rate)
                + (beside == 0 ? 0 : beside * StrictMath.log(beside / span / rate));
    }

    private static List<Run> strongest(List<Run> bursts) {
        List<Run> kept = new ArrayList<>();
        bursts.sort(Comparator.comparingDouble(Run::evidence).reversed());
        for (Run run : bursts) {
            if (kept.stream().noneMatch(run::overlaps)) {
                kept.add(run);
            }
        }
        return kept;
    }

    private List<Run> withLargeTies(List<Run> bursts) {
        List<Run> runs = new ArrayList<>(bursts);
        IntStream.range(0, times.length)
                .mapToObj(k -> new Run(k, k, 0))
                .filter(tie -> count(tie) >= Math.max(LARGE_TIE, LARGE_SHARE * events))
                .filter(tie -> bursts.stream().noneMatch(tie::overlaps))
                .forEach(runs::add);
        runs.sort(Comparator.comparingInt(Run::from));
        return runs;
    }

    /** The position of the earliest exact time that a burst reaches back over. It stops at a tie that looks like a visit. */
    private int reachBack(Run burst, int earliest) {
        int reached = burst.from;
        for (; reached > earliest; reached--) {
            int tied = before[reached] - before[reached - 1];
            int passed = before[burst.from] - before[reached];
            double span = times[burst.from] - times[reached - 1] - precision;
            if (passed + tied > MOST_PASSED * count(burst)
                    || (tied > 1 && CONTRAST * tied > count(burst))
                    || (tied > 2 && logRatio(tied - 1, precision, passed, span) >= leastEvidence + MARGIN)) {
                break;
            }
        }
        return reached;
    }

    private int count(Run run) {
        return before[run.to + 1] - before[run.from];
    }

    private int between(double start, double end) {
        return eventsBefore(end) - eventsBefore(start);
    }

    private int eventsBefore(double time) {
        int found = Arrays.binarySearch(times, time);
        return before[found < 0 ? -found - 1 : found];
    }
}

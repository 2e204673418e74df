package dev.bindex.internal.family;

import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Distinct;
import dev.bindex.internal.numeric.Incidence;
import dev.bindex.internal.numeric.Sorted;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Stratification;
import dev.bindex.model.Trial;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A trial's times and statuses, as the baseline hazard needs them. */
final class FollowUp {
    private static final int MOST_INTERVALS = 30;

    /** Many strata share this many intervals, though each may have the fewest. */
    private static final int INTERVALS_OF_ALL_STRATA = 240;

    private static final int FEWEST_INTERVALS = 4;
    private static final int HORIZON_DIGITS = 3;

    /** The exact times that a visit reaches back over must be this share of its events to give the hazard a shape there. */
    private static final double ENOUGH_EXACT = 1.0 / 3;

    private final Trial trial;
    private final double[] entry;
    private final double[] times;
    private final IntFunction<Incidence.Ending> ending;
    private final @Nullable Stratification strata;
    private final boolean anyEventAtZero;

    /** In order, with their ties. */
    private final double[] eventTimes;

    /** Each patient was free of the event at the start, and any event came by the end. The two differ only for an event. */
    @SuppressWarnings("ArrayRecordComponent") // Long, and never compared.
    record Spans(double[] start, double[] end) {
        boolean isOpen(int row) {
            return start[row] < end[row];
        }
    }

    private FollowUp(Trial trial, double[] times, boolean anyEventAtZero) {
        this.trial = trial;
        this.times = times;
        ending = Incidence.Ending.in(trial);
        strata = trial.strata().orElse(null);
        entry = trial.entry().map(recorded -> entries(recorded, times)).orElseGet(() -> new double[times.length]);
        this.anyEventAtZero = anyEventAtZero;
        eventTimes = IntStream.range(0, times.length)
                .filter(this::isEvent)
                .mapToDouble(i -> times[i])
                .sorted()
                .toArray();
        if (eventTimes.length == 0) {
            throw new BadInputException(
                    "Every time is censored, so there is no event to fit. Check which status is the event.");
        }
    }

    /** A row that would have no time at risk enters earlier, by half of the shortest time that any has. */
    private static double[] entries(DoubleBuffer recorded, double[] times) {
        double shortest = IntStream.range(0, times.length)
                .mapToDouble(i -> times[i] - recorded.get(i))
                .filter(length -> length > 0)
                .min()
                .orElseThrow(() -> new BadInputException(
                        "Every row ends as it enters, so there is no follow-up to fit. Check the column given to "
                                + Setting.ENTRY + "."));
        return IntStream.range(0, times.length)
                .mapToDouble(i -> recorded.get(i) < times[i] ? recorded.get(i) : Math.max(0, times[i] - shortest / 2))
                .toArray();
    }

    /** If there is an event at time 0, that time becomes half of the shortest other. */
    static FollowUp of(Trial trial) {
        DoubleBuffer status = trial.status()
                .orElseThrow(
                        () -> new BadInputException(
                                "A survival outcome needs each patient's status, which says whether the time ended in the event or was censored."));
        double[] recorded = new double[trial.size()];
        trial.outcome().get(0, recorded);
        double shortest = Arrays.stream(recorded)
                .filter(time -> time > 0)
                .min()
                .orElseThrow(
                        () -> new BadInputException("No time is greater than 0, so there is no follow-up to fit."));
        // An event at time 0 would have had no exposure, and so no bound on its likelihood.
        boolean anyEventAtZero =
                IntStream.range(0, recorded.length).anyMatch(i -> recorded[i] == 0 && status.get(i) == 1);
        double earliest = anyEventAtZero ? shortest / 2 : 0;
        return new FollowUp(
                trial,
                Arrays.stream(recorded).map(time -> Math.max(earliest, time)).toArray(),
                anyEventAtZero);
    }

    /** The same follow-up, had every patient come to each visit on the same day. */
    private FollowUp withoutDrift(List<Visit> visits) {
        double[] moved = times.clone();
        for (Visit visit : visits) {
            for (int row = 0; visit.drift() > 0 && row < times.length; row++) {
                moved[row] = visit.includes(times[row]) ? visit.time() : moved[row];
            }
        }
        return new FollowUp(trial, moved, anyEventAtZero);
    }

    /**
     * Finds the visits, and puts knots at quantiles of the events' times.
     *
     * @param horizon 0 for the median time of follow-up
     */
    OutcomeShape shape(double horizon) {
        double[] sorted = Arrays.stream(times).sorted().toArray();
        List<Visit> visits = VisitSearch.find(eventTimes, sorted[sorted.length - 1], anyEventAtZero);
        FollowUp punctual = withoutDrift(visits);
        Spans spans = punctual.spans(visits);
        double checked = checkedHorizon(horizon, sorted, visits);
        HazardShape pooled =
                punctual.hazard(IntStream.range(0, times.length).toArray(), MOST_INTERVALS, visits, spans, checked);
        if (checked <= pooled.origin()) {
            throw new BadInputException("The horizon, " + Numbers.plain(checked) + ", is not after the earliest entry, "
                    + Numbers.plain(pooled.origin()) + ". Set " + Setting.HORIZON
                    + " to a later time, on the scale of the entries.");
        }
        List<HazardShape> hazards = new ArrayList<>();
        for (int[] rows : strata == null ? List.<int[]>of() : rowsOfStrata(strata.count())) {
            int most = Math.max(
                    FEWEST_INTERVALS,
                    Math.min(
                            MOST_INTERVALS,
                            INTERVALS_OF_ALL_STRATA
                                    / Objects.requireNonNull(strata).count()));
            hazards.add(punctual.hazard(rows, most, visits, spans, checked));
        }
        return new OutcomeShape(
                List.of(),
                pooled.ends(),
                pooled.weights(),
                checked,
                IntStream.range(0, times.length).anyMatch(spans::isOpen),
                visits,
                hazards.isEmpty() && pooled.origin() > 0 ? List.of(pooled) : hazards,
                trial.competing().isPresent());
    }

    private List<int[]> rowsOfStrata(int count) {
        List<IntStream.Builder> rows =
                Stream.generate(IntStream::builder).limit(count).toList();
        IntStream.range(0, times.length).forEach(row -> rows.get(stratum(row)).add(row));
        return rows.stream().map(each -> each.build().toArray()).toList();
    }

    /** A stratum with no event has one interval, which is all of its follow-up. */
    private HazardShape hazard(int[] rows, int mostIntervals, List<Visit> visits, Spans spans, double horizon) {
        double origin = Arrays.stream(rows).mapToDouble(row -> entry[row]).min().orElse(0);
        double longest =
                Arrays.stream(rows).mapToDouble(row -> times[row]).max().orElse(0);
        int[] events = Arrays.stream(rows).filter(this::isEvent).toArray();
        boolean followed = Arrays.stream(rows).mapToDouble(trial.outcome()::get).anyMatch(time -> time >= horizon)
                || Arrays.stream(events).anyMatch(row -> times[row] == longest);
        if (events.length == 0) {
            return new HazardShape(
                    origin, List.of(longest > origin ? longest : origin + horizon), List.of(1.0), followed);
        }
        double[] knots = knots(
                Arrays.stream(events).mapToDouble(row -> times[row]).sorted().toArray(),
                mostIntervals,
                Arrays.stream(rows).anyMatch(row -> entry[row] > origin),
                visits);
        return new HazardShape(
                origin, OutcomeShape.boxed(knots), OutcomeShape.boxed(sharesOfEvents(knots, events, spans)), followed);
    }

    /** Only exact times tell of the hazard's shape between visits, so each interval there must have enough of them. */
    private double[] knots(double[] sorted, int most, boolean late, List<Visit> visits) {
        int events = sorted.length;
        int wanted = (int) Math.min(most, Math.ceil(2 * Math.sqrt(events)));
        // With late entry the first events come slowly, and a constant hazard would be carried back over all that time.
        IntStream early = IntStream.iterate(1, rank -> late && rank < events / wanted, rank -> 2 * rank);
        IntStream even = IntStream.rangeClosed(1, wanted).map(k -> 1 + (int) (((long) events * k - 1) / wanted));
        double[] knots = Distinct.sorted(IntStream.concat(early, even).mapToDouble(rank -> sorted[rank - 1]));
        for (int k = 0; k < knots.length; k++) {
            Visit visit = visitAwaited(visits, knots[k]);
            if (visit != null) {
                boolean another = k + 1 < knots.length && knots[k + 1] < visit.time();
                knots[k] = another && exactShare(visit) >= ENOUGH_EXACT ? knots[k] : visit.time();
            }
        }
        return Distinct.sorted(Arrays.stream(knots));
    }

    /** An event with a span counts evenly over it. */
    private double[] sharesOfEvents(double[] knots, int[] events, Spans spans) {
        double[] shares = new double[knots.length];
        Arrays.stream(events).forEach(row -> {
            double start = spans.start[row];
            double end = spans.end[row];
            for (int k = 0; k < knots.length; k++) {
                double from = k == 0 ? 0 : knots[k - 1];
                if (end > from && start <= knots[k]) {
                    shares[k] +=
                            spans.isOpen(row) ? (Math.min(end, knots[k]) - Math.max(start, from)) / (end - start) : 1;
                }
            }
        });
        return Arrays.stream(shares).map(count -> count / events.length).toArray();
    }

    private double checkedHorizon(double asked, double[] sorted, List<Visit> visits) {
        double longest = sorted[sorted.length - 1];
        if (asked > longest) {
            throw new BadInputException("The horizon, " + Numbers.plain(asked) + ", is past the longest follow-up, "
                    + Numbers.plain(longest) + ". Set " + Setting.HORIZON
                    + " to that or less, in the units of the times.");
        }
        if (asked > 0) {
            return asked;
        }
        double median = Math.max(sorted[(sorted.length - 1) / 2], eventTimes[0]);
        // Risks are observed at visits, and only interpolated between them.
        return visits.stream()
                .filter(visit -> visit.includes(median) || visit.isAwaitedAt(median))
                .map(visit -> Math.min(longest, rounded(visit.time(), RoundingMode.UP)))
                .findFirst()
                .orElse(rounded(median, RoundingMode.DOWN));
    }

    private static double rounded(double time, RoundingMode mode) {
        return time == Math.rint(time)
                ? time
                : BigDecimal.valueOf(time)
                        .round(new MathContext(HORIZON_DIGITS, mode))
                        .doubleValue();
    }

    boolean isEvent(int row) {
        return ending.apply(row) == Incidence.Ending.EVENT;
    }

    int stratum(int row) {
        return strata == null ? 0 : strata.of(row);
    }

    double entry(int row) {
        return entry[row];
    }

    /** What is known of each patient's time, in a fit with this baseline. */
    Spans spans(BaselineHazard baseline) {
        if (baseline.isIntervalCensored()) {
            return withoutDrift(baseline.visits()).spans(baseline.visits());
        }
        double[] exact = IntStream.range(0, times.length)
                .mapToDouble(row -> Math.max(entry[row], takenAsExact(row)))
                .toArray();
        return new Spans(exact, exact);
    }

    /**
     * An event found at a visit came since the visit before, and any other tied event since the time of the event before.
     * A patient who is censored in such a span would have shown only an event with an exact time, and so is at risk for
     * those events' share of it.
     */
    private Spans spans(List<Visit> visits) {
        Spans spans = new Spans(times.clone(), times.clone());
        for (int row = 0; row < times.length; row++) {
            double time = times[row];
            Visit visit = visitAwaited(visits, time);
            if (ending.apply(row) == Incidence.Ending.COMPETING) {
                continue;
            }
            if (!isEvent(row)) {
                spans.end[row] = Math.max(entry[row], visit == null ? lastSeen(time) : lastSeen(time, visit));
                spans.start[row] = spans.end[row];
            } else if (visit != null && time == visit.time()) {
                spans.start[row] = Math.max(entry[row], visit.since());
            } else if (tiedAt(time) > 1) {
                spans.start[row] = Math.max(entry[row], eventBefore(time));
            }
        }
        return spans;
    }

    private double lastSeen(double censored) {
        int next = Sorted.below(eventTimes, censored);
        boolean withinTie = next < eventTimes.length && eventTimes[next] > censored && tiedAt(eventTimes[next]) > 1;
        return withinTie ? eventBefore(censored) : censored;
    }

    private double lastSeen(double censored, Visit next) {
        return censored == next.time() ? censored : next.since() + exactShare(next) * (censored - next.since());
    }

    /** Of the events since the visit before, the share that this one did not find. */
    private double exactShare(Visit visit) {
        int earlier = Sorted.upTo(eventTimes, visit.since());
        return (Sorted.below(eventTimes, visit.time()) - earlier)
                / Math.max(1.0, Sorted.upTo(eventTimes, visit.time()) - earlier);
    }

    /** The visit that ends the span which holds a time, if there is one. */
    private static @Nullable Visit visitAwaited(List<Visit> visits, double time) {
        for (Visit visit : visits) {
            if (time <= visit.time()) {
                return time > visit.since() ? visit : null;
            }
        }
        return null;
    }

    /** Release 0.2.0 moved tied events back, as if spread evenly since the event before. Its fits resume with that model. */
    private double takenAsExact(int row) {
        double time = times[row];
        int tied = tiedAt(time);
        return isEvent(row) ? time - (time - eventBefore(time)) * (tied - 1) / (2.0 * tied) : time;
    }

    private int tiedAt(double time) {
        return Sorted.upTo(eventTimes, time) - Sorted.below(eventTimes, time);
    }

    private double eventBefore(double time) {
        int earlier = Sorted.below(eventTimes, time);
        return earlier == 0 ? 0 : eventTimes[earlier - 1];
    }
}

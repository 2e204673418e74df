package dev.bindex.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VisitSearchTest {
    private static List<Visit> find(DoubleStream events) {
        double[] sorted = events.sorted().toArray();
        return VisitSearch.find(sorted, sorted[sorted.length - 1], false);
    }

    /** Pairs of a time and its number of events. */
    private static DoubleStream tied(double... pairs) {
        return IntStream.range(0, pairs.length / 2)
                .boxed()
                .flatMapToDouble(k -> DoubleStream.generate(() -> pairs[2 * k]).limit((long) pairs[2 * k + 1]));
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"WHOLE_MONTHS", "WHOLE_DAYS", "UNTIED"})
    void eachVisitReachesBackToTheOneBefore(Schedule schedule) {
        for (int patients : new int[] {1000, 30_000}) {
            List<Visit> visits =
                    FollowUp.of(schedule.simulate(patients, -0.7, 1)).shape(0).visits();

            assertThat(visits.size()).isBetween(3, schedule.visits.length);
            for (int k = 0; k < visits.size(); k++) {
                assertThat(visits.get(k).time()).isCloseTo(schedule.visits[k], within(0.1));
                assertThat(visits.get(k).since())
                        .isEqualTo(k == 0 ? 0 : visits.get(k - 1).time());
            }
        }
    }

    @Test
    void untiedTimesAreAllExact() {
        for (int seed = 0; seed < 100; seed++) {
            OutcomeShape shape =
                    FollowUp.of(Schedule.UNTIED.simulate(400, -0.7, seed)).shape(0);

            assertThat(shape.visits()).isEmpty();
            assertThat(shape.intervalCensored()).isFalse();
            assertThat(new BaselineHazard(shape).tookLargeTiesAsExact()).isFalse();
        }
    }

    @Test
    void aLonePeakOfTheHazardIsNoVisit() {
        Random random = new Random(1);
        double[] daysToBirth = IntStream.range(0, 2000)
                .mapToDouble(i -> i % 20 == 0 ? 170 + 90 * random.nextDouble() : 278 + 7 * random.nextGaussian())
                .toArray();

        assertThat(find(Arrays.stream(daysToBirth))).isEmpty();
        assertThat(find(Arrays.stream(daysToBirth).map(Math::rint)))
                .allMatch(visit -> visit.time() - visit.since() == 1);
    }

    @Test
    void aLargeVisitStopsAtSmallOnesThatFollowEachOtherClosely() {
        assertThat(find(tied(1, 40, 2, 40, 3, 40, 4, 40, 5, 40, 6, 40, 12, 400, 18, 200)))
                .contains(new Visit(6, 12, 0), new Visit(12, 18, 0));
    }

    @Test
    void aFewDeathsAmongVisitsAreReachedOverEvenIfTheyTie() {
        assertThat(find(tied(2, 1, 5, 2, 6, 100, 11, 1, 12, 60)))
                .containsExactly(new Visit(0, 6, 0), new Visit(6, 12, 0));
    }

    @Test
    void aSmallHeapAmongExactTimesReachesBackOnlyALittle() {
        DoubleStream exact = IntStream.range(0, 500).mapToDouble(i -> 0.5 + i + 0.001 * (i % 7));

        assertThat(find(DoubleStream.concat(exact, tied(365, 20))))
                .singleElement()
                .satisfies(visit -> assertThat(visit.since()).isCloseTo(365 - 3 * 20, within(1.0)));
    }

    @Test
    void theDefaultHorizonIsAVisitEvenIfItsTimeIsNotRound() {
        double[] days = tied(168, 60, 336, 30, 504, 10).toArray();
        Trial trial = Trial.builder()
                .outcome(Arrays.stream(days).map(day -> day / 30.4375).toArray())
                .status(tied(1, 90, 0, 10).toArray())
                .treated(tied(0, 50, 1, 50).toArray())
                .index("x", days)
                .build();
        BaselineHazard usual = new BaselineHazard(FollowUp.of(trial).shape(0));

        assertThat(usual.horizon()).isEqualTo(5.52);
        assertThat(usual.isHorizonBetweenVisits()).isFalse();
        assertThat(new BaselineHazard(FollowUp.of(trial).shape(8)).isHorizonBetweenVisits())
                .isTrue();
    }

    @Test
    void aPatientCensoredBetweenVisitsIsAtRiskOnlyForExactTimes() {
        double[] time =
                tied(6, 40, 7, 1, 8.5, 1, 10, 1, 11.25, 1, 12, 12, 9, 1, 12, 1).toArray();
        Trial trial = Trial.builder()
                .outcome(time)
                .status(tied(1, 56, 0, 2).toArray())
                .treated(tied(0, 29, 1, 29).toArray())
                .index("x", time)
                .build();
        FollowUp followUp = FollowUp.of(trial);
        FollowUp.Spans spans = followUp.spans(new BaselineHazard(followUp.shape(0)));

        assertThat(Arrays.copyOfRange(spans.start(), 43, 45)).containsExactly(11.25, 6);
        // A quarter of the events between the visits have exact times.
        assertThat(spans.end()).endsWith(12, 6 + 3 / 4.0, 12);
    }
}

package dev.bindex.internal.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Bindex;
import dev.bindex.Check;
import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.Model;
import dev.bindex.Summary;
import dev.bindex.internal.cli.Cli;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Whole fits of trials whose events are found at visits. */
class TiedTimesTest {
    private static final Model MODEL =
            Bindex.model(Family.SURVIVAL).chains(1).warmup(100).draws(400).threads(1);

    @TempDir
    Path folder;

    /** R's glm with the complementary log-log link, on a row for each patient and visit. Release 0.2.0 gave -0.76 and -0.66. */
    @ParameterizedTest
    @CsvSource({"few_visits, -0.931, 0.0634", "scans_and_deaths, -0.803, 0.0517"})
    void theEffectIsThatOfAComplementaryLogLogModel(String name, double estimate, double error) throws IOException {
        String command = "fit src/test/resources/model-cases/" + name + ".csv --outcome months --status status"
                + " --treatment arm --treated drug --index age,marker,sex --chains 2 --warmup 150 --draws 500 --out";
        Cli.run(Stream.concat(Stream.of(command.split(" ", -1)), Stream.of(folder))
                .toArray());
        Summary summary = Fit.open(folder).summary();

        assertThat(summary.averageEffect().mean()).isCloseTo(estimate, within(0.015));
        assertThat(summary.averageEffect().sd()).isCloseTo(error, within(0.006));
        assertThat(summary.effectVaries()).isFalse();
        assertThat(summary.checks()).allMatch(Check::passed);
        assertThat(Files.readString(folder.resolve("fit.json"))).containsPattern("\"format_version\" ?: 3");
    }

    @ParameterizedTest
    @EnumSource(names = {"THREE_VISITS", "HALF_EXACT", "DRIFTING_AND_DEATHS"})
    void aLargeEffectIsNeitherShrunkNorTakenForAFault(Schedule schedule) {
        Trial trial = schedule.simulate(6000, -1.5, 1);
        Summary summary = MODEL.fit(trial).summary();
        Estimate risk = summary.armOutcomes().orElseThrow().control();

        assertThat(summary.averageEffect().mean()).isCloseTo(-1.5, within(0.08));
        assertThat(risk.mean())
                .isCloseTo(schedule.controlRisk(trial, summary.horizon().orElseThrow()), within(0.02));
        assertThat(summary.effectVaries()).isFalse();
        assertThat(summary.checks()).allMatch(Check::passed);
    }

    @Test
    void aHorizonBetweenVisitsIsNotedAndFailsNoCheck() {
        Trial trial = Schedule.THREE_VISITS.simulate(3000, -0.9, 1);
        Summary summary = MODEL.horizon(3).fit(trial).summary();

        assertThat(summary.armOutcomes().orElseThrow().control().mean())
                .isCloseTo(Schedule.THREE_VISITS.controlRisk(trial, 3), within(0.02));
        assertThat(String.join(" ", summary.notes())).contains("times 6, 12, 18", "between two visits");
        assertThat(summary.checks()).allMatch(Check::passed);
    }

    @Test
    void aFitByRelease020WarnsOfLargeTiesAndResumesWithItsOwnModel() throws IOException {
        Path saved = Path.of("src/test/resources/fit-v2");
        Fit resumed = Bindex.resume(Fits.copy(saved.resolve("ties-sampling"), folder, "*"))
                .run();

        assertThat(resumed.summary().warnings()).anyMatch(warning -> warning.contains("took such times as exact"));
        assertThat(resumed.predictor().notes()).anyMatch(note -> note.contains("took such times as exact"));
        assertThat(Files.readString(folder.resolve("fit.json"))).doesNotContain("visits");
        assertThat(Fit.open(saved.resolve("survival-finished")).predictor().notes())
                .isEmpty();
    }

    @Test
    void anEffectThatWearsOffIsStillFound() {
        Trial trial = Schedule.THREE_VISITS.simulate(1500, -0.9, 0, 1).build();

        assertThat(MODEL.fit(trial).summary().checks())
                .anyMatch(check -> check.name().equals("proportional_hazards") && !check.passed());
    }

    /** The model is then a binary one, and its only interval has no parameter. */
    @Test
    void oneVisitGivesTheShareWithTheEventInEachArm() {
        double[] status = IntStream.range(0, 1000)
                .mapToDouble(i -> i / 2 % 10 < (i % 2 == 0 ? 8 : 4) ? 1 : 0)
                .toArray();
        Trial trial = Schedule.UNTIED
                .simulate(1000, 0, 0, 1)
                .outcome(IntStream.range(0, 1000)
                        .mapToDouble(i -> status[i] == 1 ? 12 : 12.5)
                        .toArray())
                .status(status)
                .build();
        Summary summary = MODEL.fit(trial).summary();

        assertThat(summary.averageEffect().mean()).isCloseTo(Math.log(Math.log(0.6) / Math.log(0.2)), within(0.03));
        assertThat(summary.armOutcomes().orElseThrow().control().mean()).isCloseTo(0.8, within(0.01));
    }
}

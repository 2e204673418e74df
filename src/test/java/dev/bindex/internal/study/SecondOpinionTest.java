package dev.bindex.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Check;
import dev.bindex.Summary;
import dev.bindex.internal.family.Schedule;
import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The short form of {@link SecondOpinionExperiment}, with the remedies followed. */
class SecondOpinionTest {
    private static final int SEEDS = 20;

    private static List<Summary> fits(FaultyTrial fault, Columns columns) {
        return IntStream.rangeClosed(1, SEEDS)
                .mapToObj(seed -> SecondOpinionExperiment.fit(fault, columns, seed))
                .toList();
    }

    @ParameterizedTest
    @EnumSource
    void eachFaultLeadsTheWarnings(FaultyTrial fault) {
        int least = fault == FaultyTrial.DISPERSION_BY_ARM ? 18 : SEEDS;
        assertThat(fits(fault, fault.columns())).filteredOn(fault::leads).hasSizeGreaterThanOrEqualTo(least);
    }

    @ParameterizedTest
    @CsvSource({"STEPPED_WEDGE, 0", "POOLED_RATIOS, 0", "BASELINE_ROWS, -4", "MEDIATOR, -0.6", "ARM_COPY, -0.5"})
    void theRemedyPassesAndGivesTheTrueEffect(FaultyTrial fault, double truth) {
        Columns plain = Columns.of("y", "arm").index("age", "marker");
        Columns mended =
                switch (fault) {
                    case STEPPED_WEDGE ->
                        fault.columns().main("age", "marker", "sex", "when").categorical("when");
                    case POOLED_RATIOS -> fault.columns().main("age", "marker", "sex", "source");
                    case BASELINE_ROWS -> plain.where("time", "12");
                    default -> plain;
                };
        List<Summary> refits = fits(fault, mended);
        assertThat(refits)
                .filteredOn(summary -> !summary.checks().stream().allMatch(Check::passed))
                .hasSizeLessThanOrEqualTo(1);
        double error = refits.stream()
                .map(Summary::averageEffect)
                .mapToDouble(each -> (each.mean() - truth) / each.sd())
                .sum();
        assertThat(error / Math.sqrt(SEEDS)).isCloseTo(0, within(3.0));
    }

    @Test
    void strataThatNothingTellsFromAResultOfTreatmentGetANoteAndFailNoCheck() {
        Table sorted = FaultyTrial.POOLED_RATIOS.simulate(1);
        Table.Builder shuffled = Table.builder();
        for (String name : sorted.names()) {
            List<@Nullable String> cells = Arrays.asList(sorted.text(name));
            Collections.shuffle(cells, new Random(1));
            shuffled.text(name, cells.toArray(String[]::new));
        }
        Summary summary = ChecksExperiment.shortChain(Family.BINOMIAL, 1)
                .fit(FaultyTrial.POOLED_RATIOS.columns().encode(shuffled.build()))
                .summary();

        assertThat(summary.checks()).allMatch(Check::passed);
        assertThat(summary.notes())
                .anyMatch(note -> note.contains("unused column 'source'") && note.contains("do not adjust"));
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "CURVED")
    void soundTrialsPassInEveryFamily(SoundTrial design) {
        for (Family family : Family.values()) {
            assertThat(SecondOpinionExperiment.fit(design, family, 1).checks())
                    .as("%s", family)
                    .filteredOn(check -> List.of("average_effect", "missing_outcomes", "allocation", "independent_rows")
                            .contains(check.name()))
                    .hasSize(4)
                    .allMatch(Check::passed);
        }
    }

    @ParameterizedTest
    @CsvSource({"THREE_VISITS, 6, agree", "THREE_VISITS, 9, between visits", "DRIFTING_VISITS, 12, agree"})
    void risksAreComparedOnlyWhereVisitsHaveFoundTheEvents(Schedule schedule, double horizon, String words) {
        Summary summary = ChecksExperiment.shortChain(Family.SURVIVAL, 1)
                .horizon(horizon)
                .fit(schedule.simulate(4000, -0.9, 1))
                .summary();
        assertThat(summary.checks())
                .anyMatch(check -> check.name().equals("average_effect")
                        && check.passed()
                        && check.message().contains(words));
    }
}

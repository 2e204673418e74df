package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.refuse;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.ArmOutcomes;
import dev.bindex.Fit;
import dev.bindex.Summary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Statuses and levels whose codes would be misread. Each message's remedy is followed, and the refit judged. */
class CodedOutcomeCasesTest {
    private static final Path CASES = Path.of("src", "test", "resources", "file-cases");
    private static final String DISCHARGE = "--outcome=days --status=status --event=1 --horizon=28";

    @TempDir
    Path folder;

    private Object[] fit(Path data, String flags, String... more) {
        String all = flags + " --treatment=arm --index=age,marker,sex --force --chains=1 --warmup=100 --draws=200";
        return Stream.of(List.of("fit", data, "--out", folder.resolve("fit")), List.of(all.split(" ")), List.of(more))
                .flatMap(List::stream)
                .toArray();
    }

    private Summary summary(Object[] fit) {
        succeed(fit);
        return Fit.open(folder.resolve("fit")).summary();
    }

    private double meanPrediction(String column) {
        String csv = succeed("predict", folder.resolve("fit"), CASES.resolve("competing.csv"))
                .out();
        return SmallTrial.rows(csv).stream()
                .mapToDouble(row -> SmallTrial.number(row, column))
                .average()
                .orElseThrow();
    }

    @Test
    void everyPositiveCensoringFlagIsCensored() {
        Path data = CASES.resolve("cnsr_reasons.csv");
        assertThat(refuse(fit(data, "--outcome=months --status=CNSR"))).contains("--event 0");
        assertThat(succeed(fit(data, "--outcome=months --status=CNSR --event=0"))
                        .err())
                .contains("took '1', '2' as censored");
        Summary summary = Fit.open(folder.resolve("fit")).summary();
        // R's coxph of CNSR == 0 on the arm and the covariates.
        assertThat(summary.averageEffect().mean()).isCloseTo(-0.495, within(0.05));
    }

    @Test
    void eachRemedyForACompetingEventEstimatesWhatItSays() throws IOException {
        assertThat(refuse(fit(CASES.resolve("competing.csv"), DISCHARGE)))
                .contains("--competing", "--censored", "too high", "the first of them");

        // The shares discharged. With the deaths censored, the risks would be 0.93 and 0.96.
        succeed(fit(CASES.resolve("competing.csv"), "--outcome=discharged"));
        assertThat(meanPrediction("mean_control")).isCloseTo(341 / 493.0, within(0.02));
        assertThat(meanPrediction("mean_treated")).isCloseTo(281 / 507.0, within(0.02));

        Summary fineGray = summary(fit(CASES.resolve("competing.csv"), DISCHARGE + " --competing=2"));
        assertThat(fineGray.designBased().orElseThrow().mean()).isCloseTo(281 / 507.0 - 341 / 493.0, within(1e-9));
        assertThat(fineGray.warnings())
                .anyMatch(warning -> warning.contains("not proportional") && warning.contains("binary outcome"));
        ArmOutcomes risks = fineGray.armOutcomes().orElseThrow();
        // R's coxph with the deaths kept at risk. These hazards are not proportional, so its risks are nearer each
        // other too.
        assertThat(risks.control().mean()).isCloseTo(0.662, within(0.02));
        assertThat(risks.treated().mean()).isCloseTo(0.579, within(0.02));

        ArmOutcomes either = summary(fit(CASES.resolve("competing.csv"), DISCHARGE + " --event=2 --censored=0"))
                .armOutcomes()
                .orElseThrow();
        assertThat(either.control().mean()).isCloseTo(483 / 493.0, within(0.02));
        assertThat(either.treated().mean()).isCloseTo(505 / 507.0, within(0.02));
    }

    @Test
    void aNineBeyondTheScaleIsDoubted() {
        Path data = CASES.resolve("unknown_is_nine.csv");
        assertThat(succeed(fit(data, "--outcome=mrs --family=ordinal")).err())
                .contains("9 lies far from the other values", "--missing mrs=9");
        Summary summary = summary(fit(data, "--outcome=mrs --family=ordinal --missing=mrs=9"));
        assertThat(summary.levels()).containsExactly("0", "1", "2", "3", "4", "5", "6");
        // R's polr without those rows.
        assertThat(summary.averageEffect().mean()).isCloseTo(-0.47, within(0.05));
    }

    @Test
    void levelsInSeveralUnitsMustBeListed() {
        Path data = CASES.resolve("levels_with_units.csv");
        assertThat(refuse(fit(data, "--outcome=off_work --family=ordinal"))).contains("--levels");
        Summary summary = summary(fit(data, "--outcome=off_work", "--levels=3 days,2 weeks,1 month,6 months"));
        // R's polr with the levels in that order.
        assertThat(summary.averageEffect().mean()).isCloseTo(-0.795, within(0.05));
    }
}

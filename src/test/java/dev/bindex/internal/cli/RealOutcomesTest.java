package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.rows;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bindex.ArmOutcomes;
import dev.bindex.Fit;
import dev.bindex.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real trials on their main outcomes, at the defaults, from the file as it was delivered to a report in two commands. */
class RealOutcomesTest {
    private static final Path DATA = Path.of("..", "shared", "data");
    private static final String PILOT_STUDY =
            "--outcome=AVAL;--treatment=TRTP;--treated=Xanomeline High Dose;--index=AGE,SEX";

    @TempDir
    Path folder;

    /** The estimate and its standard error are R's. It returns the report's text. */
    private String fitAndReport(String file, String flags, int patients, double estimate, double standardError)
            throws IOException {
        assumeTrue(Files.exists(DATA.resolve(file)), "the real trials in ../shared/data are absent");
        succeed(Stream.concat(
                        Stream.of("fit", DATA.resolve(file), "--out", folder, "--quiet"),
                        Stream.of(flags.split(";", -1)))
                .toArray());
        succeed("report", folder);

        Summary summary = Fit.open(folder).summary();
        assertThat(summary.patients()).isEqualTo(patients);
        assertThat(summary.converged()).isTrue();
        assertThat(summary.averageEffect().mean()).isCloseTo(estimate, within(0.6 * standardError));
        assertThat(summary.averageEffect().sd() / standardError).isBetween(0.8, 1.25);
        return Jsoup.parse(folder.resolve("report.html").toFile()).body().text();
    }

    /** The mean of predict's column over the patients of one arm. */
    private double meanInArm(String file, String treatment, String arm, String column) {
        return rows(succeed("predict", folder, DATA.resolve(file), "--id", treatment)
                        .out())
                .stream()
                .filter(row -> row.getField(treatment).equals(arm))
                .mapToDouble(row -> Double.parseDouble(row.getField(column)))
                .average()
                .orElseThrow();
    }

    @Test
    void timeToASkinReactionAgreesWithCoxAndKaplanMeier() throws IOException {
        assertThat(fitAndReport("adtte.xpt", PILOT_STUDY + ";--status=CNSR;--event=0;--horizon=60", 170, 1.60, 0.24))
                .contains(
                        "raised the hazard of the event",
                        "This favours Placebo",
                        "75.7%",
                        "23.2%",
                        "Kaplan–Meier curves");
        assertThat(meanInArm("adtte.xpt", "TRTP", "Placebo", "mean_control")).isCloseTo(0.2316, within(0.04));
        assertThat(meanInArm("adtte.xpt", "TRTP", "Xanomeline High Dose", "mean_treated"))
                .isCloseTo(0.7570, within(0.04));
    }

    @Test
    void survivalWithLungCancerAgreesWithCoxAndKaplanMeier() throws IOException {
        assertThat(fitAndReport(
                        "veteran.csv",
                        "--outcome=time;--status=status;--treatment=trt;--treated=2;--index=karno,age,celltype",
                        137,
                        0.30,
                        0.21))
                .contains("Risk by time 80");
        assertThat(meanInArm("veteran.csv", "trt", "1", "mean_control")).isCloseTo(0.4385, within(0.04));
        assertThat(meanInArm("veteran.csv", "trt", "2", "mean_treated")).isCloseTo(0.5735, within(0.04));
    }

    /** The model is coxph's with a normal frailty. Kaplan-Meier's intervals are 0.364 to 0.506, and 0.189 to 0.315. */
    @Test
    void theRisksOfPairedEyesAgreeWithKaplanMeier() throws IOException {
        fitAndReport(
                "retinopathy.csv",
                "--outcome=futime;--status=status;--treatment=trt;--index=age,type,risk,laser;--group=id;--horizon=36",
                394,
                -0.92,
                0.175);
        ArmOutcomes arms = Fit.open(folder).summary().armOutcomes().orElseThrow();
        assertThat(arms.control().mean()).isCloseTo(0.439, within(0.02));
        assertThat(arms.treated().mean()).isCloseTo(0.254, within(0.02));
        assertThat(arms.control().upper() - arms.control().lower()).isBetween(0.1, 0.15);
        assertThat(arms.treated().upper() - arms.treated().lower()).isBetween(0.09, 0.14);
        assertThat(meanInArm("retinopathy.csv", "trt", "0", "mean_control")).isCloseTo(0.439, within(0.02));
    }

    @Test
    void aCliniciansImpressionAgreesWithPolr() throws IOException {
        assertThat(fitAndReport(
                        "adcibc.xpt",
                        PILOT_STUDY + ";--family=ordinal;--where=AVISIT=Week 24;--where=ANL01FL=Y;--where=EFFFL=Y",
                        153,
                        0.08,
                        0.31))
                .contains("no clear difference in the odds of a higher level");
    }

    @Test
    void theStreptomycinTrialAgreesWithPolr() throws IOException {
        assertThat(fitAndReport(
                        "tb_trial.xlsx",
                        "--outcome=radiologic_6m;--family=ordinal;--higher-is-better;--treatment=arm;--index=gender,baseline_condition",
                        107,
                        2.69,
                        0.45))
                .contains("This favours Streptomycin", "1_Death", "7.3% (4) 26.9% (14)");
    }

    @Test
    void seizureCountsAgreeWithGlmNb() throws IOException {
        assertThat(fitAndReport(
                        "epilepsy.csv",
                        "--outcome=y;--family=negative-binomial;--treatment=trt;--treated=progabide;--index=base,age",
                        59,
                        -0.30,
                        0.17))
                .contains("rate ratio", "negative binomial");
    }
}

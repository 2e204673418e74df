package dev.bindex.internal.study;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.model.Family;
import dev.bindex.model.Method;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Short, seeded runs of the experiments whose full results are in the docs. */
class ExperimentsTest {
    private static final Scenario SMALL = new Scenario(500, 5, true, false);

    @ParameterizedTest
    @CsvSource({
        "EXACT, BINOMIAL", "EXACT, GAUSSIAN", "EXACT, POISSON",
        "PAPER, BINOMIAL", "PAPER, GAUSSIAN", "PAPER, POISSON"
    })
    void eightThousandPatientsRecoverTheDirection(Method method, Family family) {
        double[] result = DirectionExperiment.run(method, family, SMALL.withPatients(8000), 1, 1);

        assertThat(result[1]).as("cosine").isGreaterThan(0.95);
        assertThat(result[0]).as("determined").isOne();
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aConstantEffectLeavesTheDirectionUndetermined(Method method) {
        Measured[] rates =
                Replicates.average(20, seed -> DirectionExperiment.run(method, Family.BINOMIAL, SMALL, 0, seed));

        assertThat(rates[0].mean()).isLessThanOrEqualTo(0.1);
    }

    @ParameterizedTest
    @CsvSource({"UNEQUAL_VARIANCE, GAUSSIAN", "CURVED_PROGNOSIS, POISSON", "OVERDISPERSED_COUNTS, POISSON"})
    void aBrokenAssumptionFoolsThePosteriorButNotTheTest(TrialKind kind, Family family) {
        ChecksExperiment.Tally tally = ChecksExperiment.tally(8, seed -> ChecksExperiment.fit(kind, family, seed));

        assertThat(tally.variedByOldRule).isGreaterThanOrEqualTo(3);
        assertThat(tally.varies).isLessThanOrEqualTo(1);
        assertThat(tally.failures).containsEntry(kind.broken, 8);
    }

    @Test
    void clustersWithSlopesOfTheirOwnFoolThePosteriorButNotTheTest() {
        ChecksExperiment.Tally tally = grouped(GroupedKind.UNEVEN_CLUSTERS, 10);
        assertThat(tally.variedByOldRule).isGreaterThanOrEqualTo(2);
        assertThat(tally.varies).isZero();
        assertThat(grouped(GroupedKind.CLUSTERS_VARYING, 4).varies).isGreaterThanOrEqualTo(3);
    }

    private static ChecksExperiment.Tally grouped(GroupedKind kind, int count) {
        return ChecksExperiment.tally(
                count, seed -> ChecksExperiment.fit(kind, GroupedKind.Use.GROUPED, Family.GAUSSIAN, seed));
    }

    @Test
    void anEarlierTrialImprovesDecisionsInATrialOf500() {
        Scenario scenario = new Scenario(500, 10, true, false);

        Measured gain = Replicates.average(12, seed -> HistoryExperiment.run(Method.EXACT, scenario, seed))[2];

        assertThat(gain.mean()).isGreaterThan(2 * gain.se());
    }

    @ParameterizedTest
    @CsvSource({"true, false", "true, true", "false, false", "false, true"})
    void onlyAWrongPriorIsContradicted(boolean right, boolean tight) {
        double[] warned = ConflictExperiment.run(Method.EXACT, Family.GAUSSIAN, right, tight, 1);

        assertThat(warned).containsOnly(right ? 0 : 1);
    }

    @Test
    void validationClaimsAGainOnlyWhereTheEffectVaries() {
        assertThat(claimRate(40, 0)).isLessThanOrEqualTo(Validation.ERROR_RATE);
        assertThat(claimRate(4, 2)).isOne();
    }

    private static double claimRate(int count, double strength) {
        return Replicates.average(count, seed -> {
                    SimulatedTrial trial = SMALL.simulate(Family.GAUSSIAN, seed, strength, 0);
                    Validation result = ValidationExperiment.run(Method.EXACT, Family.GAUSSIAN, trial, seed);
                    return new double[] {Replicates.indicator(result.gainShown())};
                })[0]
                .mean();
    }
}

package dev.bindex.internal.study;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.model.Family;
import java.io.Serializable;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A named design at one size. Each patient is treated with probability one half, and lower outcomes are better. */
public record DesignScenario(NamedDesign design, int patients, int covariates) implements Serializable {
    public static final Family USUAL_FAMILY = Families.usualFor(OutcomeKind.MEASUREMENT);
    public static final int USUAL_PATIENTS = 1000;

    public DesignScenario {
        Scenario.checkSize(patients, covariates, NamedDesign.LEAST_COVARIATES);
    }

    /** The design at its usual size. */
    public static DesignScenario of(NamedDesign design) {
        return new DesignScenario(design, USUAL_PATIENTS, design.covariates());
    }

    /** Every distinct combination; with no widths, each design has its usual one. */
    public static List<DesignScenario> grid(List<NamedDesign> designs, List<Integer> sizes, List<Integer> widths) {
        return designs.stream()
                .flatMap(design -> (widths.isEmpty() ? List.of(design.covariates()) : widths)
                        .stream().flatMap(width -> sizes.stream().map(size -> new DesignScenario(design, size, width))))
                .distinct()
                .toList();
    }

    public DesignScenario withPatients(int count) {
        return new DesignScenario(design, count, covariates);
    }

    public SimulatedTrial simulate(Family family, long seed) {
        return simulate(family, seed, 1, 0);
    }

    /** Simulates a trial whose contrast is {@code shift + strength} times the design's. */
    public SimulatedTrial simulate(Family family, long seed, double strength, double shift) {
        return simulate(family, FollowUpPlan.USUAL, seed, strength, shift);
    }

    public SimulatedTrial simulate(Family family, FollowUpPlan followUp, long seed, double strength, double shift) {
        return simulate(family, followUp, Doses.TWO, seed, strength, shift);
    }

    public SimulatedTrial simulate(
            Family family, FollowUpPlan followUp, Doses doses, long seed, double strength, double shift) {
        UniformRandomProvider random = Streams.random(Streams.seed(seed, 0));
        UniformRandomProvider noise = Streams.random(Streams.seed(seed, 1));
        ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
        OutcomeFamily distribution = Families.of(family);
        double[][] x = new double[covariates][patients];
        double[] treated = new double[patients];
        double[] outcome = new double[patients];
        double[] baseline = new double[patients];
        double[] contrast = new double[patients];
        double[] row = new double[covariates];
        for (int i = 0; i < patients; i++) {
            for (int j = 0; j < covariates; j++) {
                row[j] = design.covariate(j, random, normal);
                x[j][i] = row[j];
            }
            treated[i] = doses.draw(random);
            baseline[i] = design.mainEffect(row);
            contrast[i] = shift + strength * design.contrast(row);
            outcome[i] = distribution.simulate(
                    distribution.link().mean(baseline[i] + (doses.of(treated[i]) - 0.5) * contrast[i]), noise);
        }
        return new SimulatedTrial(
                x,
                doses,
                treated,
                outcome,
                followUp.observe(distribution, outcome, noise),
                baseline,
                contrast,
                new double[0]);
    }
}

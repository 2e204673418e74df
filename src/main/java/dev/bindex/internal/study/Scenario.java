package dev.bindex.internal.study;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * The simulation design of Park et al.: the linear predictor is M(x'a) + (2A - 1) G(x'b), and lower outcomes are
 * better. Their outcome is binary; the other families use the same predictor, a measurement with noise of sd 1.
 */
public record Scenario(int patients, int covariates, boolean nonlinearContrast, boolean nonlinearMain)
        implements Serializable {
    public static final Family AUTHORS_FAMILY = Families.usualFor(OutcomeKind.EVENT);
    public static final List<Integer> AUTHORS_PATIENTS = List.of(500, 1000, 2000);
    public static final List<Integer> AUTHORS_COVARIATES = List.of(5, 10);
    public static final int LEAST_PATIENTS = 10;
    /** A simulated trial is held in memory, so patients times columns is limited to this. */
    public static final long MOST_VALUES = 50_000_000;

    public static final int MOST_COVARIATES = 1_000;

    private static final double CORRELATION = 0.2;
    /** The covariates that each of the two directions involves. */
    private static final int ACTIVE = 4;

    public Scenario {
        checkSize(patients, covariates, 1);
    }

    static void checkSize(int patients, int covariates, int leastCovariates) {
        if (covariates < leastCovariates || covariates > MOST_COVARIATES) {
            throw new BadInputException("The number of covariates is " + covariates + "; it must be from "
                    + leastCovariates + " to " + MOST_COVARIATES + ".");
        }
        long most = MOST_VALUES / (covariates + ACTIVE);
        if (patients < LEAST_PATIENTS || patients > most) {
            throw new BadInputException("The number of patients is " + patients + "; with " + covariates
                    + " covariates it must be from " + LEAST_PATIENTS + " to " + most + ".");
        }
    }

    /** Every distinct combination. */
    public static List<Scenario> grid(
            List<Integer> sizes, List<Integer> widths, List<Boolean> nonlinearContrasts, List<Boolean> nonlinearMains) {
        List<Scenario> all = new ArrayList<>();
        for (boolean contrast : nonlinearContrasts) {
            for (boolean main : nonlinearMains) {
                for (int width : widths) {
                    sizes.forEach(size -> all.add(new Scenario(size, width, contrast, main)));
                }
            }
        }
        return all.stream().distinct().toList();
    }

    public Scenario withPatients(int count) {
        return new Scenario(count, covariates, nonlinearContrast, nonlinearMain);
    }

    /** b: (1, 1/2, 1/4, 1/8, 0, ...), scaled to length 1. */
    public double[] direction() {
        double[] b = new double[covariates];
        Arrays.setAll(b, j -> j < ACTIVE ? 1.0 / (1 << j) : 0);
        return unit(b);
    }

    /** a: (..., 0, 1, 2, 3, 4), scaled to length 1. */
    private double[] mainDirection() {
        double[] a = new double[covariates];
        Arrays.setAll(a, j -> Math.max(0, j + 1 + ACTIVE - covariates));
        return unit(a);
    }

    public SimulatedTrial simulate(Family family, long seed) {
        return simulate(family, seed, 1, 0);
    }

    /**
     * Simulates a trial whose contrast is {@code shift + strength * 2 G}; a strength of 0 makes it constant. A seed's
     * covariates and arms are the same whatever the family and the contrast.
     */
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
        double[] a = mainDirection();
        double[] b = direction();
        double[][] x = new double[covariates][patients];
        double[] treated = new double[patients];
        double[] outcome = new double[patients];
        double[] baseline = new double[patients];
        double[] contrast = new double[patients];
        for (int i = 0; i < patients; i++) {
            double shared = Math.sqrt(CORRELATION) * normal.sample();
            double alongA = 0;
            double alongB = 0;
            for (int j = 0; j < covariates; j++) {
                x[j][i] = shared + Math.sqrt(1 - CORRELATION) * normal.sample();
                alongA += a[j] * x[j][i];
                alongB += b[j] * x[j][i];
            }
            treated[i] = doses.draw(random);
            baseline[i] = nonlinearMain ? 0.5 * StrictMath.sin(Math.PI * alongA / 2) : Math.PI / 8 * alongA;
            double g = nonlinearContrast ? StrictMath.exp(-(alongB - 0.5) * (alongB - 0.5)) - 0.6 : 0.3 * alongB;
            contrast[i] = shift + strength * 2 * g;
            outcome[i] = distribution.simulate(
                    distribution.link().mean(baseline[i] + (doses.of(treated[i]) - 0.5) * contrast[i]), noise);
        }
        return new SimulatedTrial(
                x, doses, treated, outcome, followUp.observe(distribution, outcome, noise), baseline, contrast, b);
    }

    private static double[] unit(double[] x) {
        double length = Math.sqrt(Arrays.stream(x).map(value -> value * value).sum());
        return Arrays.stream(x).map(value -> value / length).toArray();
    }
}

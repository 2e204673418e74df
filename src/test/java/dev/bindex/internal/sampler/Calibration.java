package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.sampler.core.ChainContext;
import dev.bindex.internal.sampler.exact.CurveStep.Correction;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Simulation-based calibration (Talts et al. 2018): when the truth comes from the prior, its rank among posterior
 * draws is uniform. Run as a program, it prints the table of docs/validation.md.
 */
public final class Calibration {
    static final Correction NO_CORRECTION = (trueChange, surrogateChange) -> 0;

    private static final int WARMUP = 300;
    private static final int KEPT = 99;
    private static final int THIN = 8;
    private static final int BINS = 10;

    private Calibration() {}

    /** The p-value of a chi-squared test of uniform ranks, for each of {@link PriorTrial#QUANTITIES}. */
    static double[] pValues(Family family, int replicates, Correction correction) {
        List<int[]> ranks = IntStream.range(0, replicates)
                .parallel()
                .mapToObj(seed -> ranks(family, seed, correction))
                .toList();
        double expected = (double) replicates / BINS;
        return IntStream.range(0, PriorTrial.QUANTITIES.size())
                .mapToDouble(quantity -> {
                    double[] counts = new double[BINS];
                    ranks.forEach(rank -> counts[rank[quantity] * BINS / (KEPT + 1)]++);
                    double statistic = Arrays.stream(counts)
                            .map(count -> (count - expected) * (count - expected) / expected)
                            .sum();
                    return ChiSquaredDistribution.of(BINS - 1).survivalProbability(statistic);
                })
                .toArray();
    }

    /** The smallest p-value, with Bonferroni's correction. */
    static double overall(double[] pValues) {
        return Math.min(1, pValues.length * Arrays.stream(pValues).min().orElseThrow());
    }

    private static int[] ranks(Family family, int seed, Correction correction) {
        PriorTrial simulated = new PriorTrial(family, seed);
        Design design = Design.of(
                simulated.trial,
                new ModelSettings(family, Method.EXACT, PriorTrial.BASIS, WARMUP, seed, 0, simulated.prior, false));
        ChainContext context = Samplers.of(design).context(0);
        Sampler sampler = new MarkovChain(context, new ExactSweep(context, correction));
        DrawLayout layout = design.layout();
        double[] truth = simulated.quantities(simulated.truth, layout);
        double[] draw = new double[layout.size()];
        int[] ranks = new int[truth.length];
        for (int sweep = 1; sweep <= WARMUP + KEPT * THIN; sweep++) {
            sampler.sweep();
            if (sweep > WARMUP && (sweep - WARMUP) % THIN == 0) {
                sampler.copyDraw(draw);
                double[] values = simulated.quantities(draw, layout);
                Arrays.setAll(ranks, k -> ranks[k] + (values[k] < truth[k] ? 1 : 0));
            }
        }
        return ranks;
    }

    public static void main(String[] args) {
        int replicates = Integer.parseInt(args[0]);
        System.out.println("family,correction,replicates,overall," + String.join(",", PriorTrial.QUANTITIES));
        for (Family family : Family.values()) {
            for (boolean corrected : new boolean[] {true, false}) {
                double[] pValues = pValues(family, replicates, corrected ? Correction.EXACT : NO_CORRECTION);
                System.out.printf(
                        Locale.ROOT, "%s,%s,%d,%.2g", family, corrected ? "on" : "off", replicates, overall(pValues));
                Arrays.stream(pValues).forEach(p -> System.out.printf(Locale.ROOT, ",%.2g", p));
                System.out.println();
            }
        }
    }
}

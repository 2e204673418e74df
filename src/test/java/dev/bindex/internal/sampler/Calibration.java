package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.sampler.PriorTrial.Kind;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.index.CurveStep.Correction;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.NumericalException;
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
    private static final int DEGREE = 4;

    /** Without adaptation the surrogate stays frozen at the chain's random start, and so is a poor one. */
    record Setting(Family family, Kind kind, boolean adapted) {}

    private Calibration() {}

    /** Each replicate's ranks. A chain with no correction can run off to infinity, and is then left out. */
    static List<int[]> allRanks(Setting setting, int replicates, Correction correction) {
        return IntStream.range(0, replicates)
                .parallel()
                .boxed()
                .<int[]>mapMulti((seed, out) -> {
                    try {
                        out.accept(ranks(setting, seed, correction));
                    } catch (NumericalException diverged) {
                        if (!correction.equals(NO_CORRECTION)) {
                            throw diverged;
                        }
                    }
                })
                .toList();
    }

    /** The p-value of a test of uniform ranks, for each of {@link PriorTrial#QUANTITIES}. */
    static double[] pValues(List<int[]> ranks) {
        return IntStream.range(0, PriorTrial.QUANTITIES.size())
                .mapToDouble(quantity -> smoothTest(
                        ranks.stream().mapToInt(rank -> rank[quantity]).toArray()))
                .toArray();
    }

    /** Neyman's test on the first four Legendre polynomials, which sees a shift, a wrong spread, skew and heavy tails. */
    private static double smoothTest(int[] ranks) {
        double[] sums = new double[DEGREE + 1];
        for (int rank : ranks) {
            double u = 2 * (rank + 0.5) / (KEPT + 1) - 1;
            double before = 1;
            double legendre = u;
            for (int k = 1; k <= DEGREE; k++) {
                sums[k] += Math.sqrt(2 * k + 1) * legendre;
                double next = ((2 * k + 1) * u * legendre - k * before) / (k + 1);
                before = legendre;
                legendre = next;
            }
        }
        return ChiSquaredDistribution.of(DEGREE)
                .survivalProbability(Arrays.stream(sums).map(sum -> sum * sum).sum() / ranks.length);
    }

    /** The smallest p-value, with Bonferroni's correction. */
    static double overall(double[] pValues) {
        return Math.min(1, pValues.length * Arrays.stream(pValues).min().orElseThrow());
    }

    private static int[] ranks(Setting setting, int seed, Correction correction) {
        Family family = setting.family();
        PriorTrial simulated = new PriorTrial(family, setting.kind(), seed);
        Design design = Design.of(
                simulated.trial,
                new ModelSettings(
                        family,
                        Method.EXACT,
                        PriorTrial.BASIS,
                        setting.adapted() ? WARMUP : 0,
                        seed,
                        0,
                        simulated.prior,
                        false));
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
        System.out.println(
                "family,trials,adapted,correction,finished,overall," + String.join(",", PriorTrial.QUANTITIES));
        for (Kind kind : Kind.values()) {
            for (Family family : Family.values()) {
                print(new Setting(family, kind, true), replicates);
            }
        }
        print(new Setting(Family.BINOMIAL, Kind.ORDINARY, false), replicates);
    }

    private static void print(Setting setting, int replicates) {
        print(setting, replicates, true);
        // A Gaussian outcome's surrogate is its likelihood, but for the grid.
        if (setting.family() != Family.GAUSSIAN) {
            print(setting, replicates, false);
        }
    }

    private static void print(Setting setting, int replicates, boolean corrected) {
        List<int[]> ranks = allRanks(setting, replicates, corrected ? Correction.EXACT : NO_CORRECTION);
        double[] pValues = pValues(ranks);
        System.out.printf(
                Locale.ROOT,
                "%s,%s,%s,%s,%d,%.2g",
                setting.family(),
                setting.kind(),
                setting.adapted(),
                corrected ? "on" : "off",
                ranks.size(),
                overall(pValues));
        Arrays.stream(pValues).forEach(p -> System.out.printf(Locale.ROOT, ",%.2g", p));
        System.out.println();
    }
}

package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.index.CurveStep.Correction;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.NumericalException;
import java.util.Arrays;
import java.util.Comparator;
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

    /** The trials and the model. */
    enum Kind {
        ORDINARY,
        /** The surrogate is nearly exact in an ordinary trial. Only with few events can the correction be seen to matter. */
        FEW_EVENTS,
        /** Enough covariates for gradient moves, beside the mixture's. */
        WIDE,
        /** So few patients for as many covariates that the surrogate is often poor, and joint trajectories take over. */
        WIDE_AND_SMALL,
        SPARSE,
        /** Two dense terms in the contrast, wide enough for gradient moves, and a prognostic one. */
        SEVERAL_TERMS,
        FLEXIBLE,
        /** This and the rest have groups. */
        VISITS,
        CHANGING_VISITS,
        CLUSTERS,
        NESTED_AND_CROSSED,
        /** Enough covariates for gradient moves and joint trajectories. */
        WIDE_VISITS,
        FLEXIBLE_VISITS;

        Extensions extensions(Family family) {
            return switch (this) {
                case ORDINARY,
                        FEW_EVENTS,
                        WIDE,
                        WIDE_AND_SMALL,
                        VISITS,
                        CHANGING_VISITS,
                        CLUSTERS,
                        NESTED_AND_CROSSED,
                        WIDE_VISITS -> Extensions.NONE;
                case SPARSE -> new Extensions(1, 0, true, false, List.of());
                case SEVERAL_TERMS -> new Extensions(2, 1, false, false, List.of());
                case FLEXIBLE, FLEXIBLE_VISITS ->
                    new Extensions(3, 2, true, family == Family.GAUSSIAN || family == Family.STUDENT, List.of());
            };
        }

        KnownTruth simulate(Family family, int seed) {
            return switch (this) {
                case ORDINARY, FEW_EVENTS -> new PriorTrial(family, this == FEW_EVENTS, seed);
                case WIDE, SEVERAL_TERMS -> new ExtendedPriorTrial(family, extensions(family), 150, 8, seed);
                case WIDE_AND_SMALL -> new ExtendedPriorTrial(family, extensions(family), 30, 8, seed);
                case SPARSE, FLEXIBLE -> new ExtendedPriorTrial(family, extensions(family), 100, 5, seed);
                case VISITS, CHANGING_VISITS, CLUSTERS, NESTED_AND_CROSSED ->
                    new ExtendedPriorTrial(family, Extensions.NONE, 60, 3, KnownGroups.valueOf(name()), seed);
                case WIDE_VISITS -> new ExtendedPriorTrial(family, Extensions.NONE, 90, 8, KnownGroups.VISITS, seed);
                case FLEXIBLE_VISITS ->
                    new ExtendedPriorTrial(
                            family,
                            extensions(family),
                            60,
                            3,
                            seed % 4 < 2 ? KnownGroups.VISITS : KnownGroups.CHANGING_VISITS,
                            seed);
            };
        }

        List<String> quantities() {
            return this == ORDINARY || this == FEW_EVENTS ? PriorTrial.QUANTITIES : ExtendedPriorTrial.QUANTITIES;
        }
    }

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

    /** The p-value of a test of uniform ranks, for each quantity. */
    static double[] pValues(List<int[]> ranks) {
        return IntStream.range(0, ranks.get(0).length)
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
        KnownTruth simulated = setting.kind().simulate(family, seed);
        Design design = Design.of(
                simulated.trial(),
                new ModelSettings(
                        family,
                        Method.EXACT,
                        PriorTrial.BASIS,
                        setting.adapted() ? WARMUP : 0,
                        seed,
                        0,
                        simulated.prior(),
                        false,
                        setting.kind().extensions(family),
                        KnownOutcome.shape(family)));
        Samplers samplers = Samplers.of(design);
        ChainContext context = samplers.context(0);
        Sampler sampler = new MarkovChain(context, new ExactSweep(context, samplers.exactStart(), correction));
        DrawLayout layout = design.layout();
        double[] truth = simulated.trueQuantities(layout);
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

    /** The arguments are the number of replicates, then any kinds and families to keep to. */
    public static void main(String[] args) {
        int replicates = Integer.parseInt(args[0]);
        System.out.println("family,trials,adapted,correction,finished,overall,worst quantity");
        for (Kind kind : chosen(Kind.values(), args)) {
            for (Family family : chosen(Family.values(), args)) {
                print(new Setting(family, kind, true), replicates, true);
            }
        }
        if (args.length == 1 || List.of(args).contains("CONTROLS")) {
            for (Setting control : List.of(
                    new Setting(Family.POISSON, Kind.FEW_EVENTS, true),
                    new Setting(Family.BINOMIAL, Kind.ORDINARY, false))) {
                print(control, replicates, true);
                print(control, replicates, false);
            }
        }
    }

    private static <E extends Enum<E>> List<E> chosen(E[] all, String[] args) {
        List<E> named = Arrays.stream(all)
                .filter(each -> List.of(args).contains(each.name()))
                .toList();
        return named.isEmpty() ? List.of(all) : named;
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
        int worst = IntStream.range(0, pValues.length)
                .boxed()
                .min(Comparator.comparingDouble(k -> pValues[k]))
                .orElseThrow();
        System.out.println("," + setting.kind().quantities().get(worst));
    }
}

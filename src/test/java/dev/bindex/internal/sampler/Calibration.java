package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.NumericalException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Simulation-based calibration (Talts et al. 2018): when the truth comes from the prior, its rank among posterior
 * draws is uniform.
 *
 * @param warmup the sweeps before the first draw
 * @param thin the sweeps between draws
 */
record Calibration(Regime regime, Family family, int warmup, int thin, int arms) {
    private static final int KEPT = 99;
    private static final int DEGREE = 4;

    Calibration(Regime regime, Family family, int warmup, int thin) {
        this(regime, family, warmup, thin, 2);
    }

    /**
     * @param finished the replicates whose chains stayed finite, which only a faulty sampler's may fail to do
     * @param reached those whose chains made all the regime's moves
     * @param pValue the least p-value of a test of uniform ranks in one quantity, with Bonferroni's correction
     * @param worst that quantity
     */
    record Result(int finished, int reached, double pValue, String worst) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Replicate(int[] ranks, boolean reached) {}

    Result run(int replicates, Fault fault) {
        List<Replicate> finished = IntStream.range(0, replicates)
                .parallel()
                .boxed()
                .<Replicate>mapMulti((seed, out) -> {
                    try {
                        out.accept(replicate(seed, fault));
                    } catch (NumericalException diverged) {
                        if (fault == Fault.NONE) {
                            throw diverged;
                        }
                    }
                })
                .toList();
        if (finished.isEmpty()) {
            return new Result(0, 0, 0, "every chain diverged");
        }
        List<Double> pValues = IntStream.range(0, finished.get(0).ranks.length)
                .mapToObj(quantity -> smoothTest(
                        finished.stream().mapToInt(each -> each.ranks[quantity]).toArray()))
                .toList();
        double least = pValues.stream().min(Double::compare).orElseThrow();
        return new Result(
                finished.size(),
                (int) finished.stream().filter(Replicate::reached).count(),
                Math.min(1, pValues.size() * least),
                regime.quantities(arms).get(pValues.indexOf(least)));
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

    private Replicate replicate(int seed, Fault fault) {
        KnownTruth simulated = regime.simulate(family, arms, seed);
        if (fault == Fault.MISREAD) {
            ((LaidOutPriorTrial) simulated).misread();
        }
        Design design = design(simulated, seed);
        Sampler sampler = regime.chain(Samplers.of(design), fault);
        DrawLayout layout = design.layout();
        double[] truth = simulated.trueQuantities(layout);
        double[] draw = new double[layout.size()];
        int[] ranks = new int[truth.length];
        for (int sweep = 1; sweep <= warmup + KEPT * thin; sweep++) {
            sampler.sweep();
            if (sweep > warmup && (sweep - warmup) % thin == 0) {
                sampler.copyDraw(draw);
                double[] values = simulated.quantities(draw, layout);
                Arrays.setAll(ranks, k -> ranks[k] + (values[k] < truth[k] ? 1 : 0));
            }
        }
        return new Replicate(ranks, regime.isReachedBy(sampler));
    }

    Design design(KnownTruth simulated, int seed) {
        return regime.arrange(Design.of(
                simulated.trial(),
                new ModelSettings(
                        family,
                        Method.EXACT,
                        PriorTrial.BASIS,
                        regime == Regime.STALE_SURROGATE ? 0 : warmup,
                        seed,
                        0,
                        simulated.prior(),
                        false,
                        regime.extensions(family),
                        simulated.shape(family),
                        simulated.trial().arms())));
    }
}

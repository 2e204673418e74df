package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.numeric.Sorted;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.model.Family;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Tests that a sweep keeps the posterior, however slowly it mixes. A truth from the prior is a draw from its own trial's
 * posterior. So a chain that is tuned, and then started there, must not drift.
 */
record Invariance(Regime regime, Family family) {
    private static final int WARMUP = 100;
    private static final int SWEEPS = 30;

    /** The arguments are the replicates, a regime, a family, and any moves to try with a reversed decision. */
    public static void main(String[] args) {
        Invariance test = new Invariance(Regime.valueOf(args[1]), Family.valueOf(args[2]));
        int replicates = Integer.parseInt(args[0]);
        System.out.printf(Locale.ROOT, "As it is: p = %.2g%n", test.pValue(replicates, Fault.NONE, ""));
        for (String move : List.of(args).subList(3, args.length)) {
            System.out.printf(
                    Locale.ROOT, "%s reversed: p = %.2g%n", move, test.pValue(replicates, Fault.REVERSED, move));
        }
    }

    /** The least p-value for a drift in one quantity's ranks or in their spread, with Bonferroni's correction. */
    double pValue(int replicates, Fault fault, String faultyMove) {
        List<double[][]> ends = IntStream.range(0, replicates)
                .parallel()
                .mapToObj(seed -> startAndEnd(seed, fault, faultyMove))
                .toList();
        int quantities = ends.get(0)[0].length;
        double largest = 0;
        for (int quantity = 0; quantity < quantities; quantity++) {
            int q = quantity;
            double[] values = ends.stream()
                    .flatMap(Stream::of)
                    .mapToDouble(each -> each[q])
                    .toArray();
            double[] sorted = Arrays.stream(values).sorted().toArray();
            double[] ranks = Arrays.stream(values)
                    .map(value -> Sorted.below(sorted, value) - Sorted.above(sorted, value))
                    .toArray();
            largest = Math.max(
                    largest,
                    Math.max(
                            drift(ranks),
                            drift(Arrays.stream(ranks).map(Math::abs).toArray())));
        }
        return Math.min(1, 4 * quantities * NormalDistribution.of(0, 1).survivalProbability(largest));
    }

    /** The size of z for the change within each pair. */
    private static double drift(double[] pairs) {
        double sum = 0;
        double squares = 0;
        for (int k = 0; k < pairs.length; k += 2) {
            sum += pairs[k + 1] - pairs[k];
            squares += Math.pow(pairs[k + 1] - pairs[k], 2);
        }
        return Math.abs(sum) / Math.sqrt(squares);
    }

    private double[][] startAndEnd(int seed, Fault fault, String faultyMove) {
        ExtendedPriorTrial simulated = (ExtendedPriorTrial) regime.simulate(family, 2, seed);
        Design design = new Calibration(regime, family, WARMUP, 1).design(simulated, seed);
        Samplers samplers = Samplers.of(design);
        ChainContext context = samplers.context(0);
        ExactSweep sweep = new ExactSweep(
                context, samplers.exactStart(), regime::force, fault.plantedIn(faultyMove, context.random()));
        Sampler chain = new MarkovChain(context, sweep);
        IntStream.range(0, WARMUP).forEach(number -> chain.sweep());
        simulated.place(sweep.point());
        context.likelihood().moveTo(sweep.point());
        double[] draw = new double[design.layout().size()];
        chain.copyDraw(draw);
        double[] start = simulated.quantities(draw, design.layout());
        assertThat(start[0])
                .as("the log likelihood where the chain was put")
                .isCloseTo(simulated.trueQuantities(design.layout())[0], withinPercentage(0.01));
        IntStream.range(0, SWEEPS).forEach(number -> chain.sweep());
        chain.copyDraw(draw);
        return new double[][] {start, simulated.quantities(draw, design.layout())};
    }
}

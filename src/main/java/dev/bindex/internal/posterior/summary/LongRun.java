package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.OrderStatistics;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.diagnostics.Diagnostics;
import dev.bindex.internal.posterior.diagnostics.Halves;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.diagnostics.SplitChains;
import dev.bindex.internal.posterior.draws.Alignment;
import dev.bindex.internal.posterior.draws.Draws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Means, sds and effective sample sizes of chains too long to hold, in one pass and fixed memory. The thinned sample
 * supplies quantiles, which turn each draw into a coarse normal score and two tail indicators. Only block means of
 * those are kept, and the ESS of a series is its variance over the squared standard error of its mean.
 */
final class LongRun {
    private static final int BINS = 32;
    private static final int BLOCKS = 2048;
    private static final int LEAST_BLOCKS_A_HALF = 16;
    private static final int VALUES_A_READ = 1 << 16;

    private final Draws draws;
    private final Alignment alignment;
    private final Quantities quantities;
    private final int[] wanted;
    private final Halves halves;
    private final int blocksAHalf;
    private final long blockLength;
    private final double[] scores = new double[BINS];
    private final Sketch[] sketches;

    LongRun(Draws draws, Alignment alignment, Quantities quantities, int[] wanted) {
        this.draws = draws;
        this.alignment = alignment;
        this.quantities = quantities;
        this.wanted = wanted;
        long[] lengths = new long[draws.chains()];
        Arrays.setAll(lengths, draws::length);
        halves = new Halves(lengths);
        blockLength = Math.max(1, halves.length() / Math.max(LEAST_BLOCKS_A_HALF, BLOCKS / halves.count()));
        blocksAHalf = (int) (halves.length() / blockLength);
        Arrays.setAll(scores, bin -> Diagnostics.normalQuantile((bin + 0.5) / BINS));
        sketches = new Sketch[wanted.length];
    }

    /** Takes the quantiles of the k-th wanted quantity from its thinned draws. */
    void calibrate(int k, double[] thinned) {
        sketches[k] = new Sketch(Ranking.of(thinned));
    }

    /** Replaces the mean, sd and ESS of the thinned draws with those of all. */
    List<Marginal> refine(Marginal[] thinned, Workers workers) {
        double[][][] moments = new double[draws.chains()][][];
        Thread caller = Thread.currentThread();
        workers.affording(4L * VALUES_A_READ)
                .forEach(draws.chains(), () -> chain -> moments[chain] = stream(chain, caller));
        double count = 0;
        for (int chain = 0; chain < draws.chains(); chain++) {
            count += (double) draws.length(chain);
        }
        List<Marginal> refined = new ArrayList<>();
        for (int k = 0; k < wanted.length; k++) {
            double sum = 0;
            double squares = 0;
            for (double[][] chain : moments) {
                sum += chain[0][k];
                squares += chain[1][k];
            }
            double sd = Math.sqrt(Math.max(0, squares - sum * sum / count) / (count - 1));
            refined.add(sketches[k].replace(thinned[k], sum / count, sd));
        }
        return refined;
    }

    /** Adds a chain to its own blocks, and returns each quantity's sum and sum of squares about its median. */
    private double[][] stream(int chain, Thread caller) {
        int width = draws.layout().size();
        int batch = Math.max(1, VALUES_A_READ / width);
        double[] buffer = new double[batch * width];
        double[] draw = new double[width];
        double[][] moments = new double[2][wanted.length];
        UnaryOperator<double[]> extender = quantities.extender();
        int firstHalf = halves.firstOf(chain);
        for (long from = 0; from < draws.length(chain); from += batch) {
            Workers.stopIfInterrupted(caller);
            int count = (int) Math.min(batch, draws.length(chain) - from);
            draws.read(chain, from, count, 1, buffer);
            for (int i = 0; i < count; i++) {
                System.arraycopy(buffer, i * width, draw, 0, width);
                alignment.apply(draw, 0);
                add(extender.apply(draw), block(firstHalf, from + i), moments[0], moments[1]);
            }
        }
        return moments;
    }

    /** The block of a draw, or -1 for one that the diagnostics leave out. */
    private int block(int firstHalf, long draw) {
        if (firstHalf < 0) {
            return -1;
        }
        int half = draw < halves.start(firstHalf + 1) ? firstHalf : firstHalf + 1;
        long within = (draw - halves.start(half)) / blockLength;
        return within < blocksAHalf ? half * blocksAHalf + (int) within : -1;
    }

    private void add(double[] values, int block, double[] sums, double[] squares) {
        for (int k = 0; k < wanted.length; k++) {
            double value = values[wanted[k]];
            double shifted = value - sketches[k].median();
            sums[k] += shifted;
            squares[k] += shifted * shifted;
            if (block >= 0) {
                sketches[k].add(value, block);
            }
        }
    }

    /** One quantity's block sums. */
    private final class Sketch {
        private final double[] edges = new double[BINS];
        private final double low;
        private final double high;
        private final double[] score = new double[halves.count() * blocksAHalf];
        private final double[] belowLow = new double[score.length];
        private final double[] aboveHigh = new double[score.length];

        Sketch(Ranking thinned) {
            Arrays.setAll(edges, bin -> thinned.quantile((double) bin / BINS));
            low = thinned.quantile(Diagnostics.ESS_TAIL);
            high = thinned.quantile(1 - Diagnostics.ESS_TAIL);
        }

        double median() {
            return edges[BINS / 2];
        }

        void add(double value, int block) {
            int bin = 0;
            for (int step = BINS / 2; step > 0; step /= 2) {
                bin += step * OrderStatistics.isBelow(edges[bin + step], value);
            }
            score[block] += scores[bin];
            belowLow[block] += 1 - OrderStatistics.isBelow(low, value);
            aboveHigh[block] += OrderStatistics.isBelow(high, value);
        }

        Marginal replace(Marginal thinned, double meanAboutMedian, double sd) {
            double tailVariance = Diagnostics.ESS_TAIL * (1 - Diagnostics.ESS_TAIL);
            boolean defined = !Double.isNaN(thinned.essBulk());
            return new Marginal(
                    thinned.name(),
                    median() + meanAboutMedian,
                    sd,
                    thinned.lower(),
                    thinned.upper(),
                    thinned.rhat(),
                    defined ? ess(score, SmallVectors.dot(scores, scores) / BINS) : Double.NaN,
                    defined ? Math.min(ess(belowLow, tailVariance), ess(aboveHigh, tailVariance)) : Double.NaN);
        }

        private double ess(double[] blockSums, double varianceOfADraw) {
            SplitChains blocks = new SplitChains(blockSums, blocksAHalf);
            return varianceOfADraw * blockLength * blockLength * blocks.ess() / blocks.variance();
        }
    }
}

package dev.bindex.internal.posterior.diagnostics;

import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.posterior.draws.DrawSample;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Summarises quantities whose draws come from chains of given lengths, as R's posterior does. Thread-safe. */
public final class Diagnostics {
    /** Tail ESS is the smaller of those of this quantile and its opposite. */
    public static final double ESS_TAIL = 0.05;

    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private final int length;
    /** Each draw's place among the half-chains, or -1 if it has none. */
    private final int[] places;

    private final int used;
    /** The normal score of each rank and half rank (ties share their mean rank), indexed by twice the 0-based rank. */
    private final double[] scores;

    public Diagnostics(int... chainLengths) {
        int[] starts = new int[chainLengths.length + 1];
        for (int chain = 0; chain < chainLengths.length; chain++) {
            starts[chain + 1] = starts[chain] + chainLengths[chain];
        }
        Halves halves = new Halves(Arrays.stream(chainLengths).asLongStream().toArray());
        length = (int) halves.length();
        used = halves.count() * length;
        places = new int[starts[chainLengths.length]];
        Arrays.fill(places, -1);
        for (int half = 0; half < halves.count(); half++) {
            int start = starts[halves.chain(half)] + (int) halves.start(half);
            for (int i = 0; i < length; i++) {
                places[start + i] = half * length + i;
            }
        }
        scores = new double[Math.max(0, 2 * used - 1)];
        for (int twice = 0; twice < used; twice++) {
            scores[twice] = normalQuantile((twice / 2.0 + 0.625) / (used + 0.25));
            scores[scores.length - 1 - twice] = -scores[twice];
        }
    }

    public static Diagnostics of(DrawSample sample) {
        int[] lengths = new int[sample.chains()];
        Arrays.setAll(lengths, sample::length);
        return new Diagnostics(lengths);
    }

    public static double normalQuantile(double probability) {
        return NORMAL.inverseCumulativeProbability(probability);
    }

    /** Summarises one quantity, given its draws chain after chain. */
    public Marginal summarise(String name, double[] draws) {
        Ranking ranking = Ranking.of(draws);
        double rhat = Double.NaN;
        double bulk = Double.NaN;
        double tail = Double.NaN;
        if (length > 1 && ranking.sorted[0] < ranking.sorted[draws.length - 1]) {
            SplitChains normalised = normalised(ranking);
            rhat = Math.max(
                    normalised.rhat(),
                    normalised(ranking.folded(ranking.quantile(0.5))).rhat());
            bulk = normalised.ess();
            tail = Math.min(
                    atMost(ranking, ranking.quantile(ESS_TAIL)).ess(),
                    atMost(ranking, ranking.quantile(1 - ESS_TAIL)).ess());
        }
        return new Marginal(
                name,
                Moments.mean(draws),
                Math.sqrt(Moments.variance(draws)),
                ranking.quantile(Marginal.INTERVAL_TAIL),
                ranking.quantile(1 - Marginal.INTERVAL_TAIL),
                rhat,
                bulk,
                tail);
    }

    private SplitChains normalised(Ranking ranking) {
        double[] series = new double[used];
        double[] sorted = ranking.sorted;
        int[] order = ranking.order;
        int rank = 0;
        int first = 0;
        while (first < sorted.length) {
            int end = first;
            int tied = 0;
            do {
                tied += places[order[end]] >= 0 ? 1 : 0;
                end++;
            } while (end < sorted.length && sorted[end] == sorted[first]);
            for (; first < end; first++) {
                int place = places[order[first]];
                if (place >= 0) {
                    series[place] = scores[2 * rank + tied - 1];
                }
            }
            rank += tied;
        }
        return new SplitChains(series, length);
    }

    private SplitChains atMost(Ranking ranking, double limit) {
        double[] series = new double[used];
        for (int i = 0; i < places.length && ranking.sorted[i] <= limit; i++) {
            int place = places[ranking.order[i]];
            if (place >= 0) {
                series[place] = 1;
            }
        }
        return new SplitChains(series, length);
    }
}

package dev.bindex.internal.posterior.diagnostics;

import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Ranking;
import java.io.Serializable;

/** The mean, sd and 95% interval of a quantity's draws. */
public record DrawSpread(double mean, double sd, double lower, double upper) implements Serializable {
    public static DrawSpread of(double[] draws) {
        Ranking ranking = Ranking.of(draws);
        return new DrawSpread(
                Moments.mean(draws),
                Math.sqrt(Moments.variance(draws)),
                ranking.quantile(Marginal.INTERVAL_TAIL),
                ranking.quantile(1 - Marginal.INTERVAL_TAIL));
    }
}

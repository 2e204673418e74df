package dev.bindex.internal.posterior.modifiers;

import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Ranking;

/** The mean, sd and 95% interval of a quantity's draws. */
public record DrawSpread(double mean, double sd, double lower, double upper) {
    static DrawSpread of(double[] draws) {
        Ranking ranking = Ranking.of(draws);
        return new DrawSpread(
                Moments.mean(draws),
                Math.sqrt(Moments.variance(draws)),
                ranking.quantile(0.025),
                ranking.quantile(0.975));
    }
}

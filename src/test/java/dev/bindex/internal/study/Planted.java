package dev.bindex.internal.study;

import dev.bindex.internal.numeric.Ranking;
import java.util.List;
import java.util.SplittableRandom;

/** Trials with one effect for all, in which a handful of treated patients have outcomes that are 10 sds too high. */
enum Planted {
    /** The patient with the highest value of a normal covariate. */
    NORMAL_EDGE,
    /** The same for a skewed covariate, which gets normal scores. */
    SKEWED_EDGE,
    /** A patient far beyond the others on a uniform covariate. */
    STRAGGLER,
    /** The treated half of a level of six patients. */
    RARE_LEVEL,
    /** The only patient in both of two levels of 5%. */
    RARE_PAIR,
    /** A patient like any other. */
    ANYWHERE;

    static final int PATIENTS = 600;
    static final double EFFECT = -0.5;
    private static final double OUTLIER = 10;

    SimulatedTrial simulate(long seed) {
        SplittableRandom random =
                new SplittableRandom(Streams.seed(seed, List.of(values()).indexOf(this)));
        double[][] x = new double[7][PATIENTS];
        double[] treated = new double[PATIENTS];
        for (int i = 0; i < PATIENTS; i++) {
            x[0][i] = random.nextGaussian();
            x[1][i] = Math.exp(0.8 * random.nextGaussian());
            x[2][i] = random.nextDouble();
            x[3][i] = i < 6 ? 1 : 0;
            x[4][i] = i >= 10 && i < 40 ? 1 : 0;
            x[5][i] = i >= 39 && i < 69 ? 1 : 0;
            x[6][i] = random.nextGaussian();
            treated[i] = i % 2;
        }
        int[] planted =
                switch (this) {
                    case NORMAL_EDGE -> new int[] {Ranking.of(x[0]).order[PATIENTS - 1]};
                    case SKEWED_EDGE -> new int[] {Ranking.of(x[1]).order[PATIENTS - 1]};
                    case RARE_LEVEL -> new int[] {1, 3, 5};
                    case RARE_PAIR -> new int[] {39};
                    case STRAGGLER, ANYWHERE -> new int[] {101};
                };
        x[2][101] = this == STRAGGLER ? 1.5 : x[2][101];
        double[] outcome = new double[PATIENTS];
        for (int patient : planted) {
            treated[patient] = 1;
            outcome[patient] = OUTLIER;
        }
        double[] baseline = new double[PATIENTS];
        double[] contrast = new double[PATIENTS];
        for (int i = 0; i < PATIENTS; i++) {
            baseline[i] = 0.7 * x[0][i] + 0.5 * Math.log(x[1][i]) + 0.4 * x[6][i] * x[6][i];
            contrast[i] = EFFECT;
            outcome[i] += baseline[i] + (treated[i] - 0.5) * EFFECT + random.nextGaussian();
        }
        return new SimulatedTrial(x, Doses.TWO, treated, outcome, new double[0], baseline, contrast, new double[0]);
    }
}

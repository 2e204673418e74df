package dev.bindex.internal.sampler;

import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** Simulated trials with the features that a sampler test wants. Set the fields, then build. */
public final class MadeTrial {
    public final Family family;
    public final int patients;
    public final int covariates;
    public double intercept;
    public double noise = 1;
    public double prognosis = 0.4;
    public double propensity = 0.5;
    public boolean binaryCovariates;

    /** The family's own parameters, or null for typical ones. */
    public double[] own;

    /** Alters the outcomes once they are drawn. */
    public Consumer<KnownOutcome> afterwards = outcome -> {};

    /** Sites of falling size, entered as indicators; the last few are tiny and have almost no events. */
    public int sites;

    public ToDoubleFunction<double[]> contrast = along(u -> 2 * Math.exp(-(u - 0.5) * (u - 0.5)) - 1.2);

    public MadeTrial(Family family, int patients, int covariates) {
        this.family = family;
        this.patients = patients;
        this.covariates = covariates;
    }

    /** A curve in the index (1, 1/2, 1/4, ...), scaled to about unit sd. */
    public static ToDoubleFunction<double[]> along(DoubleUnaryOperator curve) {
        return x -> {
            double u = 0;
            for (int j = 0; j < x.length; j++) {
                u += x[j] * Math.pow(0.5, j) * Math.sqrt(0.75);
            }
            return curve.applyAsDouble(u);
        };
    }

    public Trial build(long seed) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        double[][] columns = new double[covariates][patients];
        double[][] indicators = new double[sites][patients];
        double[] treated = new double[patients];
        KnownOutcome outcome = new KnownOutcome(family, false, patients, noise, random);
        outcome.own = own == null ? outcome.own : own;
        for (int i = 0; i < patients; i++) {
            double[] x = new double[covariates];
            for (int j = 0; j < covariates; j++) {
                x[j] = binaryCovariates ? (random.nextDouble() < 0.4 ? 1 : 0) : normal.sample();
                columns[j][i] = x[j];
            }
            treated[i] = random.nextDouble() < propensity ? 1 : 0;
            double eta =
                    intercept + prognosis * x[covariates - 1] + (treated[i] - propensity) * contrast.applyAsDouble(x);
            if (sites > 0) {
                int site = i < 2 * sites ? i / 2 : (int) (sites * Math.pow(random.nextDouble(), 4) * 0.8);
                indicators[sites - 1 - site][i] = 1;
                eta += site % 3 == 2 ? -8 : 0.3 * (site % 2);
            }
            outcome.simulate(i, eta, treated[i] == 1);
        }
        afterwards.accept(outcome);
        Trial.Builder builder = outcome.trial().treated(treated).propensity(propensity);
        for (int j = 0; j < covariates; j++) {
            builder.index("x" + j, columns[j]).main("x" + j, columns[j]);
        }
        for (int site = 1; site < sites; site++) {
            builder.main("site" + site, indicators[site]);
        }
        return builder.build();
    }
}

package dev.bindex.internal.study;

import dev.bindex.internal.family.Families;
import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;

/** Simulated trials that meet the model's assumptions, or break one. The effect is constant unless the name says not. */
enum TrialKind {
    SOUND(600, 3, ""),
    SOUND_ONE_COVARIATE(600, 1, ""),
    SOUND_SMALL(60, 2, ""),
    SOUND_SMALL_ARM(1000, 3, ""),
    SOUND_RARE_EVENTS(2000, 3, ""),
    SOUND_WITH_PROPENSITY(600, 2, ""),
    SOUND_WITH_SITES(600, 2, ""),
    EXPONENTIAL_SURVIVAL(500, 2, ""),
    TWO_MODIFIERS(1000, 6, "one_index"),
    CURVED_PROGNOSIS(600, 3, "linear_main_effects"),
    PRODUCT_PROGNOSIS_LARGE_EFFECT(2000, 3, "linear_main_effects"),
    UNEQUAL_VARIANCE(1000, 3, "equal_variance"),
    MISTYPED_OUTCOME(400, 3, "outliers"),
    OVERDISPERSED_COUNTS(600, 3, "dispersion"),
    FEW_PATIENTS_MANY_COVARIATES(120, 30, "enough_events"),
    MANY_SMALL_SITES(600, 2, "enough_events"),
    STRATIFIED_ALLOCATION(600, 2, "allocation"),
    CLUSTER_RANDOMISED(600, 2, "allocation"),
    SOUND_TIED_TIMES(1000, 2, ""),
    SOUND_MANY_LEVELS(600, 2, ""),
    /** A hazard ratio of 0.35 until about half of the events are past, and then of 1.2. */
    WANING_EFFECT(500, 2, "proportional_hazards"),
    /** A log odds ratio that falls from 1 at the lowest cut to 0 at the highest. */
    EFFECT_AT_ONE_END(600, 2, "proportional_odds"),
    /** One that falls from 1 to -0.5. */
    EFFECT_AT_BOTH_ENDS(600, 2, "proportional_odds");

    /** The check that should fail, or empty. */
    final String broken;

    private final int patients;
    private final int covariates;

    TrialKind(int patients, int covariates, String broken) {
        this.patients = patients;
        this.covariates = covariates;
        this.broken = broken;
    }

    List<Family> families() {
        return switch (this) {
            case SOUND, SOUND_SMALL, SOUND_SMALL_ARM, CURVED_PROGNOSIS -> List.of(Family.values());
            case SOUND_TIED_TIMES, WANING_EFFECT -> List.of(Family.SURVIVAL);
            case SOUND_MANY_LEVELS, EFFECT_AT_ONE_END, EFFECT_AT_BOTH_ENDS -> List.of(Family.ORDINAL);
            case TWO_MODIFIERS -> List.of(Family.GAUSSIAN, Family.POISSON, Family.STUDENT, Family.SURVIVAL);
            case UNEQUAL_VARIANCE -> List.of(Family.GAUSSIAN, Family.STUDENT);
            case CLUSTER_RANDOMISED -> List.of(Family.GAUSSIAN);
            case MISTYPED_OUTCOME -> List.of(Family.GAUSSIAN, Family.POISSON, Family.NEGATIVE_BINOMIAL);
            case EXPONENTIAL_SURVIVAL, OVERDISPERSED_COUNTS -> List.of(Family.POISSON);
            case FEW_PATIENTS_MANY_COVARIATES, MANY_SMALL_SITES, SOUND_RARE_EVENTS, SOUND_WITH_SITES ->
                List.of(Family.BINOMIAL);
            default -> List.of(Family.BINOMIAL, Family.GAUSSIAN, Family.POISSON);
        };
    }

    EncodedTrial simulate(Family family, long seed) {
        SplittableRandom random = new SplittableRandom(1_000_003 * seed
                + 101L * name().hashCode()
                + List.of(Family.values()).indexOf(family));
        double[][] x = new double[covariates][patients];
        double[] y = new double[patients];
        double[] arm = new double[patients];
        double[] propensity = new double[patients];
        double[] time = new double[patients];
        String[] site = new String[patients];
        double[] siteEffects = new double[sites()];
        Arrays.setAll(siteEffects, k -> sites() == 1 ? 0 : 0.4 * random.nextGaussian());
        for (int i = 0; i < patients; i++) {
            double[] own = new double[covariates];
            for (int j = 0; j < covariates; j++) {
                own[j] = stratified() && j == 1 ? random.nextInt(2) : random.nextGaussian();
                x[j][i] = own[j];
            }
            site[i] = "s" + i % sites();
            propensity[i] = propensity(own, i % sites());
            arm[i] = random.nextDouble() < propensity[i] ? 1 : 0;
            double predictor = prognosis(family, own) + siteEffects[i % sites()] + (arm[i] - 0.5) * contrast(own);
            double mean = Families.of(family).link().mean(predictor);
            if (this == EXPONENTIAL_SURVIVAL || family == Family.SURVIVAL) {
                double event = eventTime(mean, arm[i], random);
                time[i] = Math.min(event, random.nextDouble(0, 4));
                y[i] = time[i] == event ? 1 : 0;
                time[i] = this == SOUND_TIED_TIMES ? Math.ceil(4 * time[i]) : time[i];
            } else {
                y[i] = outcome(family, mean, arm[i], random);
            }
        }
        if (this == MISTYPED_OUTCOME) {
            int row = random.nextInt(patients);
            y[row] = 10 * (y[row] + (family == Family.GAUSSIAN ? 0 : 3));
        }
        Table.Builder table = Table.builder()
                .numbers("y", y)
                .numbers("a", arm)
                .numbers("p", propensity)
                .numbers("time", time)
                .text("site", site);
        String[] index =
                IntStream.rangeClosed(1, covariates).mapToObj(j -> "x" + j).toArray(String[]::new);
        for (int j = 0; j < covariates; j++) {
            table.numbers(index[j], x[j]);
        }
        Columns outcome = family == Family.SURVIVAL ? Columns.of("time", "a").status("y") : Columns.of("y", "a");
        return roles(outcome.family(family).index(index)).encode(table.build());
    }

    private double eventTime(double hazard, double arm, SplittableRandom random) {
        double left = random.nextExponential() / hazard;
        if (this != WANING_EFFECT || arm == 0) {
            return left;
        }
        double turn = 0.6;
        return left < 0.35 * turn ? left / 0.35 : turn + (left - 0.35 * turn) / 1.2;
    }

    private boolean stratified() {
        return this == STRATIFIED_ALLOCATION || this == SOUND_WITH_PROPENSITY;
    }

    private int sites() {
        return switch (this) {
            case MANY_SMALL_SITES -> 100;
            case CLUSTER_RANDOMISED, SOUND_WITH_SITES -> 20;
            default -> 1;
        };
    }

    private double propensity(double[] x, int site) {
        if (stratified()) {
            return 0.25 + 0.5 * x[1];
        }
        return switch (this) {
            case UNEQUAL_VARIANCE, SOUND_SMALL_ARM -> 0.1;
            case CLUSTER_RANDOMISED -> site % 2;
            default -> 0.5;
        };
    }

    private double prognosis(Family family, double[] x) {
        boolean counts = family == Family.POISSON || family == Family.NEGATIVE_BINOMIAL;
        double level = counts ? 1 : 0;
        return switch (this) {
            case CURVED_PROGNOSIS -> counts ? 0.3 * Math.min(9, x[0] * x[0]) : 0.5 * x[0] * x[0] - 0.5;
            case PRODUCT_PROGNOSIS_LARGE_EFFECT -> level + Math.tanh(x[0] * x[1]);
            case SOUND_RARE_EVENTS -> 0.4 * x[0] - 3.5;
            case EXPONENTIAL_SURVIVAL -> 0.4 * x[0] - 0.2;
            case MISTYPED_OUTCOME -> 0.4 * x[0] + (family == Family.GAUSSIAN ? 11 : level);
            case STRATIFIED_ALLOCATION, SOUND_WITH_PROPENSITY -> level + 0.3 * x[0] + 1.5 * x[1] - 1;
            default -> level + 0.4 * x[0];
        };
    }

    private double contrast(double[] x) {
        return switch (this) {
            case TWO_MODIFIERS -> 0.4 * (x[0] * x[0] - 1) + 0.6 * Math.sin(1.5 * x[1]);
            case STRATIFIED_ALLOCATION, CLUSTER_RANDOMISED, WANING_EFFECT, EFFECT_AT_ONE_END, EFFECT_AT_BOTH_ENDS -> 0;
            case FEW_PATIENTS_MANY_COVARIATES, MANY_SMALL_SITES -> -0.7;
            case PRODUCT_PROGNOSIS_LARGE_EFFECT, SOUND_TIED_TIMES, SOUND_MANY_LEVELS -> -1.2;
            default -> -0.3;
        };
    }

    private double outcome(Family family, double mean, double arm, SplittableRandom random) {
        UniformRandomProvider source = random::nextLong;
        return switch (this) {
            case UNEQUAL_VARIANCE ->
                mean
                        + (1 + arm)
                                * (family == Family.GAUSSIAN
                                        ? random.nextGaussian()
                                        : Families.of(family).simulate(0, source));
            case SOUND_MANY_LEVELS -> Math.max(0, Math.min(24, Math.rint(12 + 2 * latent(mean, random))));
            case EFFECT_AT_ONE_END, EFFECT_AT_BOTH_ENDS -> {
                double fall = this == EFFECT_AT_ONE_END ? 1 / 3.0 : 0.5;
                double latent = latent(mean, random);
                yield 1
                        + IntStream.range(0, 4)
                                .filter(cut -> latent + arm * (1 - cut * fall) > cut - 1.5)
                                .count();
            }
            case OVERDISPERSED_COUNTS ->
                Families.of(family)
                        .simulate(
                                Math.max(
                                        1e-9,
                                        mean
                                                * AhrensDieterMarsagliaTsangGammaSampler.of(source, 1, 1)
                                                        .sample()),
                                source);
            default -> Families.of(family).simulate(mean, source);
        };
    }

    private static double latent(double chance, SplittableRandom random) {
        double uniform = random.nextDouble();
        return Math.log(chance * uniform / ((1 - chance) * (1 - uniform)));
    }

    private Columns roles(Columns usual) {
        if (sites() > 1) {
            return usual.main("x1", "x2", "site");
        }
        return switch (this) {
            case STRATIFIED_ALLOCATION -> usual.main("x1");
            case SOUND_WITH_PROPENSITY -> usual.propensity("p");
            case EXPONENTIAL_SURVIVAL -> usual.exposure("time");
            default -> usual;
        };
    }
}

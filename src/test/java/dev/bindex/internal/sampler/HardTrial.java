package dev.bindex.internal.sampler;

import static dev.bindex.model.Family.BINOMIAL;
import static dev.bindex.model.Family.GAUSSIAN;
import static dev.bindex.model.Family.NEGATIVE_BINOMIAL;
import static dev.bindex.model.Family.ORDINAL;
import static dev.bindex.model.Family.POISSON;
import static dev.bindex.model.Family.STUDENT;
import static dev.bindex.model.Family.SURVIVAL;

import dev.bindex.model.Family;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Trials on which a naive sampler mixes badly. */
public enum HardTrial {
    SEPARATED_SITES(BINOMIAL, 1000, 4),
    SEPARATED_COUNTS(POISSON, 600, 3),
    NO_EFFECT(BINOMIAL, 1000, 10),
    TWO_PEAKS(GAUSSIAN, 800, 5),
    RARE_EVENTS(BINOMIAL, 2000, 5),
    NO_EVENTS_WHEN_TREATED(BINOMIAL, 600, 3),
    LARGE_COUNTS(POISSON, 500, 5),
    ALMOST_NO_NOISE(GAUSSIAN, 500, 5),
    ONE_COVARIATE(BINOMIAL, 300, 1),
    FIFTY_COVARIATES(GAUSSIAN, 1500, 50),
    BINARY_COVARIATES(GAUSSIAN, 1500, 6),
    TINY(BINOMIAL, 30, 2),
    LOPSIDED_ARMS(BINOMIAL, 1000, 4),
    TIMES_AT_VISITS(SURVIVAL, 300, 3),
    HEAVY_CENSORING(SURVIVAL, 600, 3),
    NO_DEATHS_WHEN_TREATED(SURVIVAL, 300, 3),
    TIMES_WELL_PREDICTED(SURVIVAL, 300, 3),
    FIFTY_LEVELS(ORDINAL, 150, 3),
    LEVELS_WELL_PREDICTED(ORDINAL, 300, 3),
    LEVELS_APART_BY_ARM(ORDINAL, 200, 3),
    TWO_LEVELS(ORDINAL, 200, 3),
    NO_OVERDISPERSION(NEGATIVE_BINOMIAL, 300, 3),
    MOSTLY_ZEROS(NEGATIVE_BINOMIAL, 300, 3),
    LARGE_SCATTERED_COUNTS(NEGATIVE_BINOMIAL, 300, 3),
    CAUCHY_ERRORS(STUDENT, 200, 3),
    ONE_GROSS_OUTLIER(STUDENT, 200, 3),
    MOSTLY_TIED(STUDENT, 200, 3);

    public final Family family;
    private final int patients;
    private final int covariates;

    HardTrial(Family family, int patients, int covariates) {
        this.family = family;
        this.patients = patients;
        this.covariates = covariates;
    }

    public MadeTrial recipe() {
        MadeTrial trial = new MadeTrial(family, patients, covariates);
        switch (this) {
            case SEPARATED_SITES, SEPARATED_COUNTS -> {
                trial.sites = 25;
                trial.intercept = -1;
            }
            case NO_EFFECT -> trial.contrast = x -> 0;
            case TWO_PEAKS -> trial.contrast = x -> 0.5 * (x[0] * x[0] - x[1] * x[1]);
            case RARE_EVENTS -> trial.intercept = -5;
            case NO_EVENTS_WHEN_TREATED, NO_DEATHS_WHEN_TREATED -> {
                trial.intercept = -7;
                trial.contrast = x -> -10;
            }
            case LARGE_COUNTS, LARGE_SCATTERED_COUNTS -> trial.intercept = 11;
            case ALMOST_NO_NOISE -> trial.noise = 1e-6;
            case BINARY_COVARIATES -> trial.binaryCovariates = true;
            case LOPSIDED_ARMS -> trial.propensity = 0.92;
            case TIMES_AT_VISITS ->
                trial.afterwards = outcome -> Arrays.setAll(outcome.y, i -> Math.floor(2 * outcome.y[i]));
            case HEAVY_CENSORING -> trial.intercept = -4;
            case TIMES_WELL_PREDICTED -> trial.prognosis = 2;
            case FIFTY_LEVELS ->
                trial.own = IntStream.range(0, 49)
                        .mapToDouble(cut -> (cut - 24) / 8.0)
                        .toArray();
            case LEVELS_WELL_PREDICTED -> {
                trial.prognosis = 4;
                trial.own = new double[] {-5, -3, -1, 0, 2, 5};
            }
            case LEVELS_APART_BY_ARM -> trial.contrast = x -> 8;
            case TWO_LEVELS -> trial.own = new double[] {0.5};
            case NO_OVERDISPERSION -> trial.own = new double[] {1e9};
            case MOSTLY_ZEROS -> trial.own = new double[] {0.08};
            case CAUCHY_ERRORS -> trial.own = new double[] {1, 1};
            case ONE_GROSS_OUTLIER -> {
                trial.own = new double[] {1, 1e6};
                trial.afterwards = outcome -> outcome.y[7] = 1e7;
            }
            case MOSTLY_TIED ->
                trial.afterwards = outcome -> Arrays.setAll(outcome.y, i -> Math.rint(outcome.y[i] / 2));
            case ONE_COVARIATE, FIFTY_COVARIATES, TINY -> {}
        }
        return trial;
    }
}

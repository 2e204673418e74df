package dev.bindex.internal.sampler;

import static dev.bindex.model.Family.BINOMIAL;
import static dev.bindex.model.Family.GAUSSIAN;
import static dev.bindex.model.Family.POISSON;

import dev.bindex.model.Family;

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
    LOPSIDED_ARMS(BINOMIAL, 1000, 4);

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
            case NO_EVENTS_WHEN_TREATED -> {
                trial.intercept = -7;
                trial.contrast = x -> -10;
            }
            case LARGE_COUNTS -> trial.intercept = 11;
            case ALMOST_NO_NOISE -> trial.noise = 1e-6;
            case BINARY_COVARIATES -> trial.binaryCovariates = true;
            case LOPSIDED_ARMS -> trial.propensity = 0.92;
            case ONE_COVARIATE, FIFTY_COVARIATES, TINY -> {}
        }
        return trial;
    }
}

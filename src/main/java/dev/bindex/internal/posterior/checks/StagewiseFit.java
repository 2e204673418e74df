package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;

/** One round of weighted least squares, a term at a time, so that its cost is linear in the number of terms. */
final class StagewiseFit {
    /** A covariate enters if its squared z passes this, so that many covariates do not overfit few patients. */
    private static final double WORTH_ADDING = 4;

    /** In sds. A square is held level past this, or a few extreme patients would set its coefficient. */
    private static final double FURTHEST = 4;

    /** The sum of the terms so far, for each patient. */
    final double[] step;

    private final double[] score;
    private final double[] weight;

    /** Starts with the intercept. {@code score} is each weight times its residual, and is kept up to date. */
    StagewiseFit(double[] score, double[] weight) {
        this.score = score;
        this.weight = weight;
        step = new double[score.length];
        double[] ones = FittedValues.filled(score.length, 1);
        double total = SmallVectors.dot(weight, ones);
        move(ones, 0, total > 0 ? SmallVectors.dot(score, ones) / total : 0);
    }

    void add(double[] term) {
        addIfPast(0, term);
    }

    /** Adds the slopes and squares of standardised covariates that clearly matter, and says whether any did. */
    boolean addClearTerms(double[][] covariates) {
        boolean added = false;
        double[] square = new double[score.length];
        for (double[] covariate : covariates) {
            added |= addIfPast(WORTH_ADDING, covariate);
            writeSquare(covariate, square);
            added |= addIfPast(WORTH_ADDING, square);
        }
        return added;
    }

    private static void writeSquare(double[] covariate, double[] square) {
        for (int i = 0; i < square.length; i++) {
            double value = covariate[i] * covariate[i];
            square[i] = value < FURTHEST * FURTHEST ? value : FURTHEST * FURTHEST;
        }
    }

    private boolean addIfPast(double leastChiSquared, double[] term) {
        double centre = weightedMean(term);
        double sum = 0;
        double sandwich = 0;
        double information = 0;
        double size = 0;
        for (int i = 0; i < term.length; i++) {
            double centred = term[i] - centre;
            double part = centred * score[i];
            sum += part;
            sandwich += part * part;
            information += centred * centred * weight[i];
            size += weight[i];
        }
        boolean constant = !(information > 1e-20 * centre * centre * size);
        if (constant || !(sum * sum > leastChiSquared * sandwich)) {
            return false;
        }
        move(term, centre, sum / information);
        return true;
    }

    private double weightedMean(double[] term) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < term.length; i++) {
            sum += weight[i] * term[i];
            total += weight[i];
        }
        return sum / total;
    }

    private void move(double[] term, double centre, double coefficient) {
        for (int i = 0; i < term.length; i++) {
            double change = coefficient * (term[i] - centre);
            step[i] += change;
            score[i] -= weight[i] * change;
        }
    }
}

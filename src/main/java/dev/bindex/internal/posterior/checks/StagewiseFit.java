package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.posterior.scan.RowDependence;
import dev.bindex.internal.posterior.scan.RowVectors;

/**
 * One round of weighted least squares, a term at a time, so that its cost is linear in the number of terms. The groups'
 * intercepts follow each term.
 */
final class StagewiseFit {
    /** A covariate enters if its squared z passes this, so that many covariates do not overfit few patients. */
    private static final double WORTH_ADDING = 4;

    /** In sds. A square is held level past this, or a few extreme patients would set its coefficient. */
    private static final double FURTHEST = 4;

    /** The sum of the terms so far, for each patient. */
    final double[] step;

    private final double[] score;
    private final double[] weight;
    private final RowGroups groups;
    private final RowDependence rows;
    /** Each row's share in the estimate of the intercept. */
    private final double[] shares;

    private final double[] centred;
    private final double[] parts;

    /** Starts with the intercept. {@code score} is each weight times its residual, and is kept up to date. */
    StagewiseFit(double[] score, double[] weight, RowGroups groups) {
        this.score = score;
        this.weight = weight;
        this.groups = groups;
        rows = groups.dependence(weight);
        centred = new double[score.length];
        parts = new double[score.length];
        shares = groups.weigh(RowVectors.filled(score.length, 1), weight);
        double total = SmallVectors.sum(shares);
        double level = total > 0 ? SmallVectors.sum(score) / total : 0;
        step = RowVectors.filled(score.length, level);
        SmallVectors.addScaled(-level, shares, score);
        SmallVectors.scale(total > 0 ? 1 / total : 0, shares);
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
        double centre = SmallVectors.dot(shares, term);
        double sum = 0;
        for (int i = 0; i < term.length; i++) {
            centred[i] = term[i] - centre;
            parts[i] = centred[i] * score[i];
            sum += parts[i];
        }
        if (!(sum * sum > leastChiSquared * rows.varianceOfSum(parts))) {
            return false;
        }
        double[] weighted = groups.weigh(centred, weight);
        double information = SmallVectors.dot(centred, weighted);
        boolean constant = !(information > 1e-20 * centre * centre * SmallVectors.sum(weight));
        if (!constant) {
            SmallVectors.addScaled(sum / information, centred, step);
            SmallVectors.addScaled(-sum / information, weighted, score);
        }
        return !constant;
    }
}

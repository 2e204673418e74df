package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.posterior.checks.FittedValues;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the trial contradicts a prior that the user gave. A loose wrong prior shows as a posterior far out in its
 * tail. A tight one holds the posterior in place, and shows only in the residuals.
 */
final class PriorConflict {
    /** The false-alarm rate of the check on the direction, and of that on the main effects. */
    private static final double LEVEL = 0.01;

    /** Past this many covariates their products are too many for a test with any power. */
    private static final int MOST_FOR_PRODUCTS = 12;

    private static final int DIRECTION_TESTS = 3;

    private PriorConflict() {}

    static boolean inDirection(DrawSample sample, FittedModel model, @Nullable FittedValues fitted) {
        Prior prior = model.settings().prior();
        List<ColumnScale> index = model.scaling().index();
        if (prior.direction().isEmpty() || prior.concentration() == 0 || index.size() == 1) {
            return false;
        }
        // The draws are aligned to beta0, and under a concentrated prior 2 lambda (1 - cosine) is chi-squared.
        double[] centre = SymmetricMatrices.unit(index.stream()
                .mapToDouble(column -> prior.direction().getOrDefault(column.name(), 0.0) * column.scale())
                .toArray());
        double cosine = SmallVectors.dot(centre, sample.means(0, index.size()));
        double least = tail(2 * prior.concentration() * (1 - cosine), index.size() - 1);
        if (fitted != null) {
            double[][] x = fitted.standardised(index);
            for (ArmSplit split : fitted.splits) {
                least = Math.min(least, fitted.splits.size() * interactionTest(fitted, split, x, false));
                if (x.length <= MOST_FOR_PRODUCTS) {
                    least = Math.min(least, fitted.splits.size() * interactionTest(fitted, split, x, true));
                }
            }
        }
        return least < LEVEL / DIRECTION_TESTS;
    }

    /** The p-value of a robust score test for an effect that still varies with the covariates, or their products. */
    private static double interactionTest(FittedValues fitted, ArmSplit split, double[][] x, boolean products) {
        int size = products ? x.length * (x.length + 3) / 2 : x.length;
        double[] terms = new double[size];
        double[] score = new double[size];
        double[][] variance = new double[size][size];
        for (int i = 0; i < fitted.score.length; i++) {
            int next = x.length;
            for (int j = 0; j < x.length; j++) {
                terms[j] = x[j][i];
                for (int k = 0; products && k <= j; k++) {
                    terms[next++] = x[j][i] * x[k][i] - (j == k ? 1 : 0);
                }
            }
            double weight = split.centred()[i] * fitted.score[i];
            SmallVectors.addScaled(weight, terms, score);
            SymmetricMatrices.addOuter(variance, terms, weight * weight);
        }
        double[][] inverse = SymmetricMatrices.inverse(SymmetricMatrices.mirror(variance));
        int rank = 0;
        for (int j = 0; j < size; j++) {
            rank += inverse[j][j] > 0 ? 1 : 0;
        }
        return tail(SmallVectors.dot(score, SymmetricMatrices.times(inverse, score)), Math.max(1, rank));
    }

    /** The main effects whose estimate from the data alone is too far from their prior mean for the two variances. */
    static List<String> inMainEffects(DrawSample sample, FittedModel model, FittedValues fitted) {
        Prior prior = model.settings().prior();
        List<String> names = prior.mainNames();
        if (names.isEmpty()) {
            return List.of();
        }
        DataAlone data = new DataAlone(
                model,
                fitted,
                sample.means(sample.layout().main().start(), sample.layout().mainCount()));
        double[] mean = prior.mainMean();
        double[][] covariance = prior.mainCovariance();
        List<String> contradicted = new ArrayList<>();
        for (int k = 0; k < mean.length; k++) {
            double[] toRaw = toRawUnits(names.get(k), names, model.scaling());
            double gap = SmallVectors.dot(toRaw, data.estimate) - mean[k];
            double variance =
                    SmallVectors.dot(toRaw, SymmetricMatrices.times(data.covariance, toRaw)) + covariance[k][k];
            if (tail(gap * gap / variance, 1) < LEVEL / mean.length) {
                contradicted.add(names.get(k));
            }
        }
        return contradicted;
    }

    /** The weights that turn m into one of the effects that {@link Prior#withMainEffects} defines. */
    private static double[] toRawUnits(String name, List<String> named, Scaling scaling) {
        boolean intercept = name.equals(Trial.INTERCEPT);
        double[] weights = new double[scaling.main().size() + 1];
        weights[0] = intercept ? 1 : 0;
        for (int j = 1; j < weights.length; j++) {
            ColumnScale column = scaling.main().get(j - 1);
            if (intercept && named.contains(column.name())) {
                weights[j] = -column.centre() / column.scale();
            } else if (column.name().equals(name)) {
                weights[j] = 1 / column.scale();
            }
        }
        return weights;
    }

    private static double tail(double chiSquared, int degrees) {
        return ChiSquaredDistribution.of(degrees).survivalProbability(chiSquared);
    }

    /** One Newton step on the likelihood alone from the posterior mean of m, with its covariance. */
    private static final class DataAlone {
        /** So slight that a main effect which the data do not identify gets a vast variance rather than none. */
        private static final double RIDGE = 1e-4;

        final double[] estimate;
        final double[][] covariance;

        DataAlone(FittedModel model, FittedValues fitted, double[] mainEffects) {
            double[][] v = fitted.standardised(model.scaling().main());
            int size = v.length + 1;
            double[] row = new double[size];
            double[] score = new double[size];
            double[][] information = new double[size][size];
            row[0] = 1;
            for (int i = 0; i < fitted.score.length; i++) {
                for (int j = 1; j < size; j++) {
                    row[j] = v[j - 1][i];
                }
                SmallVectors.addScaled(fitted.score[i], row, score);
                SymmetricMatrices.addOuter(information, row, fitted.weight[i]);
            }
            for (int j = 0; j < size; j++) {
                information[j][j] += RIDGE / (fitted.unit() * fitted.unit());
            }
            covariance = SymmetricMatrices.inverse(SymmetricMatrices.mirror(information));
            estimate = SymmetricMatrices.times(covariance, score);
            SmallVectors.addScaled(1, mainEffects, estimate);
            double inflation =
                    model.settings().outcomeFamily().canBeOverdispersed() ? Math.max(1, fitted.pearsonDispersion()) : 1;
            for (double[] line : covariance) {
                SmallVectors.scale(inflation, line);
            }
        }
    }
}

package dev.bindex.internal.design;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The normal prior on the main effects and any gaps' effects, carried from raw units to the sampler's scale. Immutable. */
public final class MainPrior {
    public static final double INTERCEPT_SD = 10;
    public static final double EFFECT_SD = 2.5;

    /** Under a sparse model the default sd is learned instead, with a half-normal prior of this scale. */
    public static final double LEARNED_SD_SCALE = 1;

    /** The sd of a stratum's indicator where a random intercept does its work. */
    private static final double PINNED_SD = 0.001;

    private final double[] mean;
    private final double[] precision;
    private final boolean diagonal;
    private final int firstGap;

    /** The effects that have the default prior, whose precision is left out of the matrix. */
    private final int[] usual;

    /** Those that are held near 0, likewise. */
    private final int[] pinned;

    MainPrior(Prior prior, Scaling scaling) {
        List<String> names = new ArrayList<>(List.of(Trial.INTERCEPT));
        scaling.main().forEach(column -> names.add(column.name()));
        GapColumns gaps = new GapColumns(scaling);
        int size = names.size() + gaps.size() * scaling.contrasts();
        mean = new double[size];
        precision = new double[size * size];
        precision[0] = Math.pow(INTERCEPT_SD, -2);
        firstGap = names.size();
        for (int j = firstGap; j < size; j++) {
            precision[j * size + j] = Math.pow(gaps.priorSd((j - firstGap) / scaling.contrasts()), -2);
        }
        usual = IntStream.range(1, firstGap)
                .filter(j -> !prior.mainNames().contains(names.get(j)) && !scaling.isLeftToGroups(names.get(j)))
                .toArray();
        pinned = IntStream.range(1, firstGap)
                .filter(j -> !prior.mainNames().contains(names.get(j)) && scaling.isLeftToGroups(names.get(j)))
                .toArray();
        diagonal = prior.mainNames().isEmpty();
        int[] column = prior.mainNames().stream()
                .mapToInt(name -> Design.position(name, names, "a main effect"))
                .toArray();
        int given = column.length;
        double[][] map = rawToModel(column, scaling);
        double[] rawMean = prior.mainMean();
        double[][] rawCovariance = prior.mainCovariance();
        Cholesky covariance = new Cholesky(given, false);
        for (int a = 0; a < given; a++) {
            mean[column[a]] = column[a] == 0 ? -scaling.outcomeCentre() / scaling.outcomeScale() : 0;
            double[] mapped = new double[given];
            for (int k = 0; k < given; k++) {
                mean[column[a]] += map[a][k] * rawMean[k];
                for (int b = 0; b < given && map[a][k] != 0; b++) {
                    mapped[b] += map[a][k] * rawCovariance[k][b];
                }
            }
            for (int b = 0; b <= a; b++) {
                covariance.matrix()[a * given + b] = SmallVectors.dot(mapped, map[b]);
            }
        }
        if (!covariance.factor()) {
            throw new BadInputException("The prior covariance of the main effects is not positive definite.");
        }
        double[] inverse = covariance.inverse();
        for (int a = 0; a < given; a++) {
            for (int b = 0; b < given; b++) {
                precision[column[a] * size + column[b]] = inverse[a * given + b];
            }
        }
    }

    /** The linear part of the change of scale, among the effects that the prior names. */
    private static double[][] rawToModel(int[] column, Scaling scaling) {
        double[][] map = new double[column.length][column.length];
        for (int a = 0; a < column.length; a++) {
            for (int b = 0; b < column.length; b++) {
                if (column[a] == 0) {
                    map[a][b] = column[b] == 0
                            ? 1
                            : scaling.main().get(column[b] - 1).centre();
                } else if (a == b) {
                    map[a][b] = scaling.main().get(column[a] - 1).scale();
                }
                map[a][b] /= scaling.outcomeScale();
            }
        }
        return map;
    }

    /** The positions in m of the effects that have the default prior. Never to be modified. */
    public int[] usualEffects() {
        return usual;
    }

    /** Adds the log density's gradient at m, and returns the log density less the part that does not depend on m. */
    public double addGradient(double[] m, double usualSd, double[] gradient) {
        int size = mean.length;
        double logDensity = 0;
        int correlated = diagonal ? 1 : firstGap;
        for (int j = 0; j < correlated; j++) {
            double pull = 0;
            for (int k = 0; k < correlated; k++) {
                pull += precision[j * size + k] * (mean[k] - m[k]);
            }
            gradient[j] += pull;
            logDensity += 0.5 * pull * (m[j] - mean[j]);
        }
        for (int j = firstGap; j < size; j++) {
            gradient[j] -= precision[j * size + j] * m[j];
            logDensity -= 0.5 * precision[j * size + j] * m[j] * m[j];
        }
        return addNormal(pinned, PINNED_SD, m, gradient, addNormal(usual, usualSd, m, gradient, logDensity));
    }

    private static double addNormal(int[] effects, double sd, double[] m, double[] gradient, double soFar) {
        double precision = 1 / (sd * sd);
        double logDensity = soFar;
        for (int j : effects) {
            gradient[j] -= precision * m[j];
            logDensity -= 0.5 * precision * m[j] * m[j];
        }
        return logDensity;
    }

    /** out = scale * gram + the prior precision. */
    public void posteriorPrecision(double scale, double[] gram, double usualSd, double[] out) {
        for (int i = 0; i < precision.length; i++) {
            out[i] = scale * gram[i] + precision[i];
        }
        for (int j : usual) {
            out[j * mean.length + j] += 1 / (usualSd * usualSd);
        }
        for (int j : pinned) {
            out[j * mean.length + j] += 1 / (PINNED_SD * PINNED_SD);
        }
    }
}

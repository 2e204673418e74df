package dev.bindex.internal.design;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.List;

/** The normal prior on the main effects, carried from raw units to the sampler's scale. Immutable. */
public final class MainPrior {
    public static final double INTERCEPT_SD = 10;
    public static final double EFFECT_SD = 2.5;

    private final double[] mean;
    private final double[] precision;
    private final boolean diagonal;

    MainPrior(Prior prior, Scaling scaling) {
        List<String> names = new ArrayList<>(List.of(Trial.INTERCEPT));
        scaling.main().forEach(column -> names.add(column.name()));
        int size = names.size();
        mean = new double[size];
        precision = new double[size * size];
        for (int j = 0; j < size; j++) {
            precision[j * size + j] = Math.pow(j == 0 ? INTERCEPT_SD : EFFECT_SD, -2);
        }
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

    /** Adds the log density's gradient at m, and returns the log density less its constant. */
    public double addGradient(double[] m, double[] gradient) {
        int size = mean.length;
        double logDensity = 0;
        for (int j = 0; j < size; j++) {
            double pull = 0;
            for (int k = diagonal ? j : 0; k < (diagonal ? j + 1 : size); k++) {
                pull += precision[j * size + k] * (mean[k] - m[k]);
            }
            gradient[j] += pull;
            logDensity += 0.5 * pull * (m[j] - mean[j]);
        }
        return logDensity;
    }

    /** out = scale * gram + the prior precision. */
    public void posteriorPrecision(double scale, double[] gram, double[] out) {
        for (int i = 0; i < precision.length; i++) {
            out[i] = scale * gram[i] + precision[i];
        }
    }
}

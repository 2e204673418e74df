package dev.bindex.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is known before the trial, by covariate name and in raw units, so that it carries from one trial to another.
 * Immutable and thread-safe. Bad values raise {@link BadInputException}.
 */
public final class Prior implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The concentration that the authors' code gives its prior direction. */
    public static final double DEFAULT_CONCENTRATION = 100;

    private static final Prior DEFAULTS = new Prior(Map.of(), false, 0, List.of(), new double[0], new double[0][]);

    private final TreeMap<String, Double> direction;
    private final boolean directionEstimated;
    private final double concentration;
    private final String[] mainNames;
    private final double[] mainMean;
    private final double[][] mainCovariance;

    private Prior(
            Map<String, Double> direction,
            boolean directionEstimated,
            double concentration,
            List<String> mainNames,
            double[] mainMean,
            double[][] mainCovariance) {
        if (!(concentration >= 0 && Double.isFinite(concentration))) {
            throw new BadInputException("The prior concentration is " + concentration + "; it must be 0 or more.");
        }
        this.direction = new TreeMap<>(direction);
        this.directionEstimated = directionEstimated;
        this.concentration = concentration;
        this.mainNames = mainNames.toArray(String[]::new);
        this.mainMean = mainMean.clone();
        this.mainCovariance = copy(mainCovariance);
    }

    /** {@return the default priors: flat on the direction, and weakly informative on the main effects} */
    public static Prior defaults() {
        return DEFAULTS;
    }

    /**
     * Puts a von Mises-Fisher prior on the index direction.
     *
     * @param coefficients index coefficients per raw unit, of any length; covariates left out get 0
     * @param concentration the prior's concentration on the standardised scale; 0 is flat
     * @return a copy with that prior
     */
    public Prior withDirection(Map<String, Double> coefficients, double concentration) {
        if (!coefficients.values().stream().allMatch(Double::isFinite)
                || coefficients.values().stream().allMatch(value -> value == 0)) {
            throw new BadInputException("The prior direction needs finite coefficients, at least one of them not 0.");
        }
        return new Prior(coefficients, false, concentration, mainNames(), mainMean, mainCovariance);
    }

    /**
     * Centres the direction's prior on the estimate from the trial itself, as the authors' code does. This uses the
     * data twice, so intervals come out too narrow.
     *
     * @param concentration the prior's concentration on the standardised scale
     * @return a copy with that prior
     */
    public Prior withEstimatedDirection(double concentration) {
        return new Prior(Map.of(), true, concentration, mainNames(), mainMean, mainCovariance);
    }

    /**
     * Puts a normal prior on some main effects; the others keep their default. Effects are on the link scale, in the
     * outcome's units per raw unit of the covariate. {@link Trial#INTERCEPT} names the linear predictor where the
     * covariates listed here are 0 and the others are at their means.
     *
     * @param names the main effects
     * @param mean their prior mean, m0
     * @param covariance their prior covariance, Q: symmetric and positive definite
     * @return a copy with that prior
     */
    public Prior withMainEffects(List<String> names, double[] mean, double[][] covariance) {
        int size = names.size();
        if (new HashSet<>(names).size() != size) {
            throw new BadInputException("The prior names a main effect twice: " + names + ".");
        }
        if (mean.length != size
                || covariance.length != size
                || Arrays.stream(covariance).anyMatch(row -> row.length != size)) {
            throw new BadInputException("The prior on " + size + " main effects needs " + size + " means and a " + size
                    + " by " + size + " covariance.");
        }
        for (int i = 0; i < size; i++) {
            if (!Double.isFinite(mean[i]) || !(covariance[i][i] > 0)) {
                throw new BadInputException(
                        "The prior on '" + names.get(i) + "' needs a finite mean and a positive variance.");
            }
            for (int j = 0; j <= i; j++) {
                double tolerance = 1e-8 * Math.sqrt(covariance[i][i] * covariance[j][j]);
                if (!(Math.abs(covariance[i][j] - covariance[j][i]) <= tolerance)) {
                    throw new BadInputException("The prior covariance of '" + names.get(i) + "' and '" + names.get(j)
                            + "' must be finite and symmetric.");
                }
            }
        }
        return new Prior(direction, directionEstimated, concentration, names, mean, covariance);
    }

    /** {@return the prior direction per raw unit, sorted by name; empty when it is flat or estimated} */
    public Map<String, Double> direction() {
        return Collections.unmodifiableMap(direction);
    }

    /** {@return whether the prior direction is the estimate from the trial itself} */
    public boolean directionEstimated() {
        return directionEstimated;
    }

    /** {@return the concentration of the prior on the direction; 0 when it is flat} */
    public double concentration() {
        return concentration;
    }

    /** {@return the main effects that have a prior of their own} */
    public List<String> mainNames() {
        return List.of(mainNames);
    }

    /** {@return a copy of their prior mean} */
    public double[] mainMean() {
        return mainMean.clone();
    }

    /** {@return a copy of their prior covariance} */
    public double[][] mainCovariance() {
        return copy(mainCovariance);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Prior that
                && direction.equals(that.direction)
                && directionEstimated == that.directionEstimated
                && Double.compare(concentration, that.concentration) == 0
                && Arrays.equals(mainNames, that.mainNames)
                && Arrays.equals(mainMean, that.mainMean)
                && Arrays.deepEquals(mainCovariance, that.mainCovariance);
    }

    @Override
    public int hashCode() {
        return Objects.hash(direction, directionEstimated, concentration, mainNames(), Arrays.hashCode(mainMean));
    }

    private static double[][] copy(double[][] matrix) {
        return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    }
}

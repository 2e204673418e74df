package dev.bindex.internal.design;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * A covariate that others determine in every row of a trial: it is the intercept plus each of them times its slope.
 *
 * @param sd the covariate's own, in the trial
 */
public record Redundancy(String name, double intercept, Map<String, Double> slopes, double sd) implements Serializable {
    /** In sds: far above what rounding leaves of the relation, and far below what could matter. */
    private static final double TOLERANCE = 0.01;

    public Redundancy {
        slopes = Collections.unmodifiableMap(new LinkedHashMap<>(slopes));
    }

    /** Whether a patient with these covariates breaks the relation. One who has NaN among them does not. */
    public boolean isBrokenBy(ToDoubleFunction<String> covariates) {
        double left = covariates.applyAsDouble(name) - intercept;
        for (Map.Entry<String, Double> slope : slopes.entrySet()) {
            left -= slope.getValue() * covariates.applyAsDouble(slope.getKey());
        }
        return Math.abs(left) > TOLERANCE * sd;
    }

    /** The same prior direction in the covariates of an index that leaves this one out; flat if nothing is left of it. */
    public Prior outOfDirection(Prior prior, List<String> index) {
        Map<String, Double> direction = new LinkedHashMap<>(prior.direction());
        Double coefficient = direction.remove(name);
        if (coefficient == null) {
            return prior;
        }
        slopes.forEach((other, slope) -> {
            if (index.contains(other)) {
                double share = coefficient * slope;
                double sum = direction.getOrDefault(other, 0.0) + share;
                direction.put(other, Math.abs(sum) < 1e-9 * Math.abs(share) ? 0 : sum);
            }
        });
        return direction.values().stream().allMatch(value -> value == 0)
                ? Prior.defaults().withMainEffects(prior.mainNames(), prior.mainMean(), prior.mainCovariance())
                : prior.withDirection(direction, prior.concentration());
    }

    /**
     * The same prior on main effects that leave this one out: each effect that the prior names gains its share of this
     * one's. The others keep their default, beside which that share says next to nothing.
     */
    public Prior outOfMainEffects(Prior prior) {
        List<String> names = prior.mainNames();
        int own = names.indexOf(name);
        if (own < 0) {
            return prior;
        }
        List<String> kept = names.stream().filter(other -> !other.equals(name)).toList();
        double[][] map = new double[kept.size()][names.size()];
        for (int a = 0; a < map.length; a++) {
            String other = kept.get(a);
            map[a][names.indexOf(other)] = 1;
            map[a][own] = other.equals(Trial.INTERCEPT) ? intercept : slopes.getOrDefault(other, 0.0);
        }
        double[][] given = prior.mainCovariance();
        double[][] covariance =
                Arrays.stream(map).map(row -> times(map, times(given, row))).toArray(double[][]::new);
        return prior.withMainEffects(kept, times(map, prior.mainMean()), covariance);
    }

    private static double[] times(double[][] matrix, double[] vector) {
        return Arrays.stream(matrix)
                .mapToDouble(row -> SmallVectors.dot(row, vector))
                .toArray();
    }
}

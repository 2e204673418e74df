package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.model.Trial;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Some rows' expected outcomes, each under the baseline hazard of its own stratum if the outcome is a time. Immutable. */
public final class RowMeans {
    private final OutcomeFamily family;
    private final @Nullable BaselineHazard baseline;
    private final int[] strata;

    /** @param strata each row's */
    public RowMeans(OutcomeFamily family, int[] strata) {
        this.family = family;
        this.strata = strata;
        baseline = family.baselineHazard().orElse(null);
    }

    /** The stratum of each of some of a trial's rows; all 0 if it has none. */
    public static int[] strataOf(Trial trial, int[] rows) {
        return trial.strata()
                .map(all -> Arrays.stream(rows).map(all::of).toArray())
                .orElseGet(() -> new int[rows.length]);
    }

    /** As {@link OutcomeFamily#mean}. */
    public double mean(double[] parameters, int row, double linearPredictor) {
        return baseline == null
                ? family.mean(parameters, linearPredictor)
                : baseline.risk(parameters, strata[row], linearPredictor);
    }

    /** As {@link OutcomeFamily#toMeans}, for all the rows. */
    public void toMeans(Kernels kernels, double[] parameters, double[] values) {
        if (baseline == null) {
            family.toMeans(kernels, parameters, values, strata.length);
        } else {
            baseline.toRisks(kernels, parameters, strata, values);
        }
    }
}

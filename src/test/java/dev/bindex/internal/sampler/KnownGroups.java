package dev.bindex.internal.sampler;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;

/** Groups laid out as real trials have them, with intercepts drawn from their prior, as docs/groups.md states it. */
enum KnownGroups {
    /** A patient's visits share their arm and covariates. */
    VISITS,
    /** The same, but the last covariate changes from visit to visit. */
    CHANGING_VISITS,
    /** Clusters of unequal sizes are randomised whole, and their patients have covariates of their own. */
    CLUSTERS,
    /** Patients of two visits each, nested in sites and crossed with raters. */
    NESTED_AND_CROSSED;

    /** For each grouping, each row's group. The first grouping is the one that is randomised. */
    int[][] members(int rows) {
        return switch (this) {
            case VISITS, CHANGING_VISITS -> new int[][] {of(rows, row -> row / 3)};
            case CLUSTERS -> new int[][] {of(rows, row -> (int) (8 * Math.pow((double) row / rows, 2)))};
            case NESTED_AND_CROSSED ->
                new int[][] {of(rows, row -> row / 2), of(rows, row -> row / 12), of(rows, row -> row % 3)};
        };
    }

    private static int[] of(int rows, IntUnaryOperator group) {
        return IntStream.range(0, rows).map(group).toArray();
    }

    /** Whether the rows of a randomised group share this covariate. */
    boolean shares(int covariate, int covariates) {
        return this != CLUSTERS && (this != CHANGING_VISITS || covariate < covariates - 1);
    }

    /** Half-t with 3 degrees of freedom. */
    static double drawSd(NormalizedGaussianSampler normal) {
        return Math.abs(normal.sample())
                / Math.sqrt(normal.samples(3).map(z -> z * z).sum() / 3);
    }
}

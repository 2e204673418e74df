package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;

/** The rows as one index term sees them. Chains share it and never write to its arrays. */
public final class IndexDesign {
    private final RowMatrix covariates;
    private final DistinctRows distinctRows;
    private final double[][] multiplier;
    private final Scaling scaling;

    IndexDesign(RowMatrix covariates, DistinctRows distinctRows, double[][] multiplier, Scaling scaling) {
        this.covariates = covariates;
        this.distinctRows = distinctRows;
        this.multiplier = multiplier;
        this.scaling = scaling;
    }

    /** The standardised covariates. */
    public RowMatrix covariates() {
        return covariates;
    }

    public DistinctRows distinctRows() {
        return distinctRows;
    }

    public double[][] multiplier() {
        return multiplier;
    }

    /** The length of the direction. */
    public int dimension() {
        return covariates.columns();
    }

    /** sd(x'beta) in the trial. */
    public double indexSd(double[] beta) {
        return scaling.indexSd(beta, 0);
    }
}

package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.term.IndexRole;

/** The rows as one index term sees them. Chains share it and never write to its arrays. */
public final class IndexDesign {
    private final IndexRole role;
    private final boolean windowed;
    private final IndexColumns columns;
    private final double[][] multiplier;

    IndexDesign(IndexRole role, boolean windowed, IndexColumns columns, double[][] multiplier) {
        this.role = role;
        this.windowed = windowed;
        this.columns = columns;
        this.multiplier = multiplier;
    }

    public IndexRole role() {
        return role;
    }

    /** Whether the term learns a zoom and a centre. */
    public boolean windowed() {
        return windowed;
    }

    /** The covariates, each with sd 1. */
    public RowMatrix covariates() {
        return columns.matrix();
    }

    public DistinctRows distinctRows() {
        return columns.distinctRows();
    }

    public double[][] multiplier() {
        return multiplier;
    }

    /** The length of the direction. */
    public int dimension() {
        return columns.matrix().columns();
    }

    /** S = X'X / n, row by row. */
    public double[] correlation() {
        return columns.correlation();
    }

    /** sd(x'beta) in the trial. */
    public double indexSd(double[] beta) {
        return Math.sqrt(SmallVectors.quadraticForm(columns.correlation(), dimension(), beta, 0));
    }

    /** What turns a coefficient of one of {@link #covariates} into that of the same covariate in a draw. */
    public double toDrawScale(int column) {
        return columns.toDrawScale()[column];
    }
}

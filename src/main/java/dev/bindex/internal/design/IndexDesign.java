package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.term.IndexRole;

/** The rows as one index term sees them. Chains share it and never write to its arrays. */
public final class IndexDesign {
    private final IndexRole role;
    private final boolean windowed;
    private final IndexColumns columns;
    private final Multipliers multipliers;

    IndexDesign(IndexRole role, boolean windowed, IndexColumns columns, Multipliers multipliers) {
        this.role = role;
        this.windowed = windowed;
        this.columns = columns;
        this.multipliers = multipliers;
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

    /** As {@link #distinctRows}, but with a row for each patient. They may be made afresh. */
    public DistinctRows patientRows() {
        return multipliers.inBlocks(DistinctRows.unmerged(covariates()));
    }

    /** The curves that share its direction, window and scales: one for each contrast of the arms, or one for a main effect. */
    public int curves() {
        return multipliers.curves();
    }

    public Multipliers multipliers() {
        return multipliers;
    }

    /** What the term's value is multiplied by. Several curves have their multipliers within that value, and this is then 1. */
    public double[][] multiplier() {
        return multipliers.factor();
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

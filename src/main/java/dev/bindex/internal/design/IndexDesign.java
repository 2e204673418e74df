package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.term.IndexRole;
import dev.bindex.internal.term.StraightEnds;
import dev.bindex.internal.term.TermPrior;
import dev.bindex.model.Trial;
import org.jspecify.annotations.Nullable;

/** The rows as one index term sees them. Chains share it and never write to its arrays. */
public final class IndexDesign {
    private final IndexRole role;
    private final boolean windowed;
    private final TermPrior prior;
    private final @Nullable IndexGuard guard;
    private final IndexColumns columns;
    private final Multipliers multipliers;

    IndexDesign(IndexRole role, Trial trial, ModelSettings settings, IndexColumns columns, Multipliers multipliers) {
        this.role = role;
        this.columns = columns;
        this.multipliers = multipliers;
        Extensions extensions = settings.extensions();
        boolean guarded = extensions.guards(role);
        windowed = role == IndexRole.PROGNOSTIC ? guarded : extensions.indices() > 1;
        guard = guarded ? new IndexGuard(role, trial, settings, columns, multipliers, windowed) : null;
        TermPrior usual = extensions.priorOf(role, settings.outcomeFamily());
        prior = guard == null || guard.leavesAPair() ? usual : usual.allowingOneCovariate();
    }

    public IndexRole role() {
        return role;
    }

    public TermPrior prior() {
        return prior;
    }

    /** Null unless the model has additive terms. */
    public @Nullable IndexGuard guard() {
        return guard;
    }

    public StraightEnds ends() {
        return guard == null ? StraightEnds.NONE : guard.ends();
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

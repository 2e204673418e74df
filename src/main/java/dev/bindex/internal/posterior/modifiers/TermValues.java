package dev.bindex.internal.posterior.modifiers;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.posterior.prediction.Contrasts;
import dev.bindex.internal.term.GapTerm;
import dev.bindex.internal.term.IndexTerm;
import dev.bindex.internal.term.Multiplier;
import dev.bindex.internal.term.Term;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Each term of the contrast for some patients under one draw, kept so that a change in a few covariates is cheap to
 * follow. It passes over covariates whose coefficient is 0. Not thread-safe.
 */
final class TermValues {
    private final Scaling scaling;
    private final List<IndexTerm> terms;
    private final SplineBasis basis;
    private final double[][] columns;
    private final int rows;

    /** For each term: the covariates' weights in the position among the knots, the curve, and each patient's of both. */
    private final double[][] weights;

    private final double[][] pieces;
    private final double[][] positions;
    private final double[][] values;
    private final LineValues lines;
    private final double[] moved;
    private final double[] change;
    private final Term.@Nullable Evaluator gapEffect;
    private final @Nullable RowMatrix gapColumns;

    /** {@code index} is as {@link Contrasts#rows} takes it. */
    TermValues(DrawLayout layout, Scaling scaling, double[][] index) {
        this.scaling = scaling;
        terms = layout.indexTerms().stream()
                .filter(term -> term.multiplier() == Multiplier.CENTRED_ARM)
                .toList();
        basis = new SplineBasis(layout.basis());
        rows = index[0].length;
        columns = new double[scaling.index().size()][];
        Arrays.setAll(
                columns,
                j -> Arrays.stream(index[j])
                        .map(scaling.index().get(j)::standardise)
                        .toArray());
        weights = new double[terms.size()][columns.length];
        pieces = new double[terms.size()][];
        Arrays.setAll(pieces, k -> basis.newPieces());
        positions = new double[terms.size()][RowMatrix.padded(rows)];
        values = new double[terms.size()][RowMatrix.padded(rows)];
        moved = new double[RowMatrix.padded(rows)];
        change = new double[rows];
        lines = new LineValues(layout, columns);
        GapTerm gaps = layout.gaps();
        gapEffect = gaps == null ? null : gaps.evaluator(Kernels.scalar());
        gapColumns =
                gaps == null ? null : Contrasts.rows(scaling, index, 0, rows).gaps();
    }

    void set(double[] draw) {
        lines.set(draw);
        if (gapEffect != null) {
            gapEffect.set(draw, 0, Double.NaN);
        }
        for (int k = 0; k < terms.size(); k++) {
            IndexTerm term = terms.get(k);
            int first = term.direction().start();
            ParameterBlock window = term.window();
            double slope = window == null ? 1 / scaling.indexSd(draw, first) : draw[window.start()];
            double shift = window == null ? 0 : draw[window.start() + 1];
            Arrays.fill(positions[k], basis.positionShift() + basis.positionScale() * shift);
            for (int j = 0; j < columns.length; j++) {
                weights[k][j] = basis.positionScale() * slope * draw[first + j];
                if (weights[k][j] != 0) {
                    add(weights[k][j], columns[j], positions[k]);
                }
            }
            basis.toPieces(draw, term.curve().start(), pieces[k]);
            Kernels.scalar().spline(positions[k], rows, pieces[k], basis.intervals(), values[k]);
        }
    }

    private void add(double weight, double[] column, double[] to) {
        for (int i = 0; i < rows; i++) {
            to[i] += weight * column[i];
        }
    }

    /** Writes each patient's contrast. */
    void contrast(double[] into) {
        Arrays.fill(into, 0);
        for (int chunk = 0; gapEffect != null && gapColumns != null && chunk < gapColumns.chunks(); chunk++) {
            gapEffect.evaluate(gapColumns, chunk, moved);
            System.arraycopy(moved, 0, into, chunk * RowMatrix.CHUNK, gapColumns.rowsIn(chunk));
        }
        for (double[] term : values) {
            add(1, term, into);
        }
        lines.addTo(into);
    }

    /** The mean squared change in the index and additive terms when each of some patients takes these covariates from their partner. */
    double meanSquaredChange(List<Integer> covariates, int[] partner, int[] patients) {
        Arrays.fill(change, 0);
        boolean changed = false;
        for (int covariate : covariates) {
            changed |= lines.addChange(covariate, partner, change);
        }
        for (int k = 0; k < terms.size(); k++) {
            if (!move(k, covariates, partner)) {
                continue;
            }
            Kernels.scalar().spline(moved, rows, pieces[k], basis.intervals(), moved);
            for (int i = 0; i < rows; i++) {
                change[i] += moved[i] - values[k][i];
            }
            changed = true;
        }
        double squares = 0;
        for (int k = 0; changed && k < patients.length; k++) {
            squares += change[patients[k]] * change[patients[k]];
        }
        return squares / Math.max(1, patients.length);
    }

    /** Puts the term's new positions in {@link #moved}, unless it uses none of the covariates. */
    private boolean move(int term, List<Integer> covariates, int[] partner) {
        double[] from = positions[term];
        for (int j : covariates) {
            double weight = weights[term][j];
            if (weight != 0) {
                double[] column = columns[j];
                for (int i = 0; i < rows; i++) {
                    moved[i] = from[i] + weight * (column[partner[i]] - column[i]);
                }
                from = moved;
            }
        }
        return from == moved;
    }
}

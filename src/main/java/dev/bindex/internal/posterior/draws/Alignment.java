package dev.bindex.internal.posterior.draws;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.term.IndexTerm;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Picks, of (beta, gamma) and its mirror image (-beta, gamma reversed), the one on the side of a fixed axis. A further
 * term, or a sparse one at right angles to the axis, is turned so that its largest coefficient is positive.
 */
public final class Alignment implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] axis;
    private final IndexTerm[] terms;

    private Alignment(double[] axis, DrawLayout layout) {
        this.axis = axis;
        this.terms = layout.indexTerms().toArray(IndexTerm[]::new);
    }

    /** Aligns to the prior direction or, where that is all zeros, to the leading principal axis of these draws. */
    static Alignment of(DrawLayout layout, double[] priorDirection, double[] draws) {
        if (Arrays.stream(priorDirection).anyMatch(value -> value != 0)) {
            return new Alignment(priorDirection.clone(), layout);
        }
        double[][] scatter = SymmetricMatrices.scatter(draws, layout.size(), 0, new double[layout.indexCount()]);
        return new Alignment(SymmetricMatrices.leadingAxis(scatter), layout);
    }

    /** Aligns, in place, the draw that starts at {@code draws[offset]}. */
    public void apply(double[] draws, int offset) {
        double side = 0;
        for (int j = 0; j < axis.length; j++) {
            side += axis[j] * draws[offset + terms[0].direction().start() + j];
        }
        for (int k = 0; k < terms.length; k++) {
            if ((k == 0 && side != 0 ? side : largest(terms[k].direction(), draws, offset)) < 0) {
                terms[k].mirror(draws, offset);
            }
        }
    }

    private static double largest(ParameterBlock direction, double[] draws, int offset) {
        double largest = 0;
        for (int j = offset + direction.start(); j < offset + direction.end(); j++) {
            largest = Math.abs(draws[j]) > Math.abs(largest) ? draws[j] : largest;
        }
        return largest;
    }
}

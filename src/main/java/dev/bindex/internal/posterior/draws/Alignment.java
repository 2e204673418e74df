package dev.bindex.internal.posterior.draws;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.term.IndexTerm;
import java.io.Serializable;
import java.util.Arrays;

/** Picks, of (beta, gamma) and its mirror image (-beta, gamma reversed), the one on the side of a fixed axis. */
public final class Alignment implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double[] axis;
    private final IndexTerm term;

    private Alignment(double[] axis, IndexTerm term) {
        this.axis = axis;
        this.term = term;
    }

    /** Aligns to the prior direction or, where that is all zeros, to the leading principal axis of these draws. */
    static Alignment of(DrawLayout layout, double[] priorDirection, double[] draws) {
        if (Arrays.stream(priorDirection).anyMatch(value -> value != 0)) {
            return new Alignment(priorDirection.clone(), layout.leading());
        }
        double[][] scatter = SymmetricMatrices.scatter(draws, layout.size(), 0, new double[layout.indexCount()]);
        return new Alignment(SymmetricMatrices.leadingAxis(scatter), layout.leading());
    }

    /** Aligns, in place, the draw that starts at {@code draws[offset]}. */
    public void apply(double[] draws, int offset) {
        double side = 0;
        for (int j = 0; j < axis.length; j++) {
            side += axis[j] * draws[offset + term.direction().start() + j];
        }
        if (side < 0) {
            term.mirror(draws, offset);
        }
    }
}

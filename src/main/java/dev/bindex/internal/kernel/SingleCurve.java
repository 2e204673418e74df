package dev.bindex.internal.kernel;

/**
 * A spline in single precision. It is the cubic at the middle of the knots, plus a truncated cube at each knot on the way
 * out, which loses far fewer digits than starting from one end. Positions count knot intervals from that middle.
 */
public final class SingleCurve {
    /** A pass takes this many pairs of mirror-image knots, which is all that the default basis has. */
    static final int KNOTS = 4;

    /** A pass's coefficients: the cubic's four, and then the even and the odd part of each pair's. */
    static final int TERMS = 4 + 2 * KNOTS;

    private final int intervals;

    /** As {@link SplineBasis#toPieces} wrote them. */
    final double[] pieces;

    private final SplineBasis basis;
    private final float[] terms;

    public SingleCurve(SplineBasis basis) {
        this.basis = basis;
        intervals = basis.intervals();
        pieces = basis.newPieces();
        terms = new float[TERMS * Math.max(1, (intervals / 2 + KNOTS - 1) / KNOTS)];
    }

    public void set(double[] gamma) {
        basis.toPieces(gamma, 0, pieces);
        int middle = intervals / 2;
        int jumps = 4 * intervals;
        // An even number of intervals has a knot in the middle, half an interval before the next piece's centre.
        boolean knotted = intervals % 2 == 0;
        double t = knotted ? -0.5 : 0;
        double square = pieces[4 * middle + 2];
        double cube = pieces[4 * middle + 3];
        terms[0] = (float) (pieces[4 * middle] + t * (pieces[4 * middle + 1] + t * (square + t * cube)));
        terms[1] = (float) (pieces[4 * middle + 1] + t * (2 * square + 3 * t * cube));
        terms[2] = (float) (square + 3 * t * cube);
        terms[3] = (float) (knotted ? cube - pieces[jumps + middle] / 2 : cube);
        for (int k = 0; k < middle; k++) {
            // The kernel cubes twice the distance past a knot, and the middle knot is its own mirror image.
            double share = (knotted && k == 0 ? 0.25 : 0.5) / 8;
            double right = pieces[jumps + intervals - middle + k];
            double left = pieces[jumps + middle - k];
            int at = TERMS * (k / KNOTS) + 4 + 2 * (k % KNOTS);
            terms[at] = (float) (share * (right + left));
            terms[at + 1] = (float) (share * (right - left));
        }
    }

    /** The curve at each position plus a shift, into another array. It needs the Vector API. */
    public void evaluate(float[] position, float shift, int rows, float[] out) {
        float knot = intervals % 2 * 0.5f;
        for (int at = 0; at < terms.length; at += TERMS, knot += KNOTS) {
            VectorSingles.curve(
                    position, shift, 0.5f * intervals, knot, terms, at, at == 0 ? Strip.zeros() : out, rows, out);
        }
    }
}

package dev.bindex.internal.kernel;

/** The contrast psi(x'beta / sd)'gamma of many rows at one draw. Allocates nothing; one thread sets the draw. */
public final class ContrastEvaluator {
    private final Kernels kernels;
    private final SplineBasis basis;
    private final double[] coefficients;
    private final double[] pieces;
    private final SparseProjection sparse;
    private double shift;

    public ContrastEvaluator(Kernels kernels, int indexCount, int basisSize) {
        this.kernels = kernels;
        this.basis = new SplineBasis(basisSize);
        this.coefficients = new double[indexCount];
        this.pieces = basis.newPieces();
        this.sparse = new SparseProjection(kernels, indexCount);
    }

    public void set(double[] draw, int betaOffset, int gammaOffset, double indexSd) {
        setDirection(draw, betaOffset, indexSd);
        setCurve(draw, gammaOffset);
    }

    public void set(double[] beta, double[] gamma, double indexSd) {
        setDirection(beta, 0, indexSd);
        setCurve(gamma, 0);
    }

    public void setDirection(double[] beta, int offset, double indexSd) {
        setPositions(beta, offset, basis.positionScale() / indexSd, basis.positionShift());
    }

    /** Takes the index to be {@code slope * x'beta + intercept}, in place of x'beta over its sd. */
    public void setDirection(double[] beta, int offset, double slope, double intercept) {
        setPositions(
                beta, offset, basis.positionScale() * slope, basis.positionShift() + basis.positionScale() * intercept);
    }

    private void setPositions(double[] beta, int offset, double scale, double positionShift) {
        shift = positionShift;
        for (int j = 0; j < coefficients.length; j++) {
            coefficients[j] = scale * beta[offset + j];
        }
    }

    public void setCurve(double[] gamma, int offset) {
        basis.toPieces(gamma, offset, pieces);
    }

    /** Writes the contrasts of one chunk of standardised rows; {@code out} must reach the end of its last block. */
    public void evaluate(RowMatrix x, int chunk, double[] out) {
        positions(x, chunk, out);
        curveAt(out, x.rowsIn(chunk), out);
    }

    /** As {@link #evaluate}, but faster where few covariates are in the direction. It may allocate on first use. */
    public void evaluateSkippingZeros(RowMatrix x, int chunk, double[] out) {
        sparse.project(x, chunk, coefficients, shift, out);
        curveAt(out, x.rowsIn(chunk), out);
    }

    /** The first half of {@link #evaluate}: where each row falls among the knots. */
    public void positions(RowMatrix x, int chunk, double[] out) {
        kernels.project(x.chunk(chunk), x.columns(), coefficients, shift, x.rowsIn(chunk), out);
    }

    /** The second half of {@link #evaluate}. */
    public void curveAt(double[] position, int rows, double[] out) {
        kernels.spline(position, rows, pieces, basis.intervals(), out);
    }
}

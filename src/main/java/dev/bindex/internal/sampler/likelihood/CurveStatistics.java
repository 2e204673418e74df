package dev.bindex.internal.sampler.likelihood;

import static dev.bindex.internal.kernel.SplineBasis.BAND;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.StraightEnds;
import java.util.Arrays;

/** D'WD and D'Wz at one direction: all that a weighted least-squares fit of the curve needs from the rows.
 * Several curves are interleaved, which keeps D'WD banded. */
public final class CurveStatistics {
    /** D'WD in the banded form of {@link dev.bindex.internal.kernel.SplineBasis#BAND}, with that many diagonals for each curve. */
    public final double[] gram;

    public final double[] b;

    /** What groups' intercepts take from D'WD: a dense lower triangle, which counts unless it is banded. */
    private final double[] absorbed;

    private boolean banded = true;

    private final int band;

    /** One block's own statistics, where there are several curves. */
    private final double[] blockGram;

    private final double[] blockB;

    public CurveStatistics(int basisSize) {
        this(basisSize, 1);
    }

    public CurveStatistics(CurvePrior prior) {
        this(prior.size() / prior.curves(), prior.curves());
    }

    public CurveStatistics(int basisSize, int curves) {
        band = BAND * curves;
        b = new double[basisSize * curves];
        gram = new double[band * b.length];
        absorbed = new double[b.length * b.length];
        blockGram = new double[BAND * basisSize];
        blockB = new double[basisSize];
    }

    /** The number of diagonals in {@link #gram}. */
    public int band() {
        return band;
    }

    /** Takes the moments of one block of the rows. The first block starts the statistics afresh, and the others add to them. */
    public void take(int block, double[] code, SplineBasis basis, double[] moments) {
        if (band == BAND) {
            basis.toCrossProducts(moments, gram, b);
            return;
        }
        if (block == 0) {
            Arrays.fill(gram, 0);
            Arrays.fill(b, 0);
        }
        basis.toCrossProducts(moments, blockGram, blockB);

        for (int curve = 0; curve < code.length; curve++) {
            for (int j = 0; j < blockB.length; j++) {
                b[j * code.length + curve] += code[curve] * blockB[j];
            }
            for (int other = 0; other < code.length; other++) {
                addBlockGram(code[curve] * code[other], code.length, curve, curve - other);
            }
        }
    }

    /** Adds to one curve's rows, in the columns of the curve that lies so far before it. */
    private void addBlockGram(double factor, int curves, int curve, int before) {
        for (int j = 0; j < blockB.length; j++) {
            int at = band * (j * curves + curve) + before;
            if (before >= 0) {
                gram[at] += factor * blockGram[BAND * j];
            }
            gram[at + curves] += factor * blockGram[BAND * j + 1];
            gram[at + 2 * curves] += factor * blockGram[BAND * j + 2];
            gram[at + 3 * curves] += factor * blockGram[BAND * j + 3];
        }
    }

    /** Whether {@link #gram} is the whole of D'WD. */
    public boolean isBanded() {
        return banded;
    }

    /** Says that the statistics just written are whole. */
    public void setBanded() {
        banded = true;
    }

    /** Zeros, to which the caller adds what is to be taken from D'WD. */
    double[] startAbsorbed() {
        banded = false;
        Arrays.fill(absorbed, 0);
        return absorbed;
    }

    /** Hands each tied spline's statistics to the free ones that set its coefficient. */
    public void fold(StraightEnds ends) {
        int curves = band / BAND;
        for (int outer = 0; outer < ends.tied() * curves; outer++) {
            fold(outer, curves);
            fold(b.length - 1 - outer, -curves);
        }
    }

    /** The coefficient at j is twice that at j + step, less that at j + 2 step. All further out are folded already. */
    private void fold(int j, int step) {
        b[j + step] += 2 * b[j];
        b[j + 2 * step] -= b[j];
        b[j] = 0;
        fold(gram, j, step, band);
        if (!banded) {
            fold(absorbed, j, step, b.length);
        }
    }

    private void fold(double[] matrix, int j, int step, int reach) {
        int near = j + step;
        int far = j + 2 * step;
        int inward = Integer.signum(step);
        for (int i = j + inward; i >= 0 && i < b.length && Math.abs(i - j) < reach; i += inward) {
            double product = matrix[at(matrix, j, i)];
            matrix[at(matrix, j, i)] = 0;
            matrix[at(matrix, near, i)] += (i == near ? 4 : 2) * product;
            matrix[at(matrix, far, i)] -= (i == far ? 2 : 1) * product;
        }
        double square = matrix[at(matrix, j, j)];
        matrix[at(matrix, j, j)] = 0;
        matrix[at(matrix, near, near)] += 4 * square;
        matrix[at(matrix, near, far)] -= 2 * square;
        matrix[at(matrix, far, far)] += square;
    }

    private int at(double[] matrix, int i, int j) {
        int row = Math.max(i, j);
        return matrix == gram ? band * row + Math.abs(i - j) : b.length * row + Math.min(i, j);
    }

    public void scale(double factor) {
        if (!banded) {
            SmallVectors.scale(factor, absorbed);
        }
        SmallVectors.scale(factor, gram);
        SmallVectors.scale(factor, b);
    }

    /** out = D'WD x. */
    public void multiply(double[] x, double[] out) {
        for (int i = 0; i < b.length; i++) {
            double sum = gram[band * i] * x[i];
            for (int d = 1; d < band && d <= i; d++) {
                sum += gram[band * i + d] * x[i - d];
                out[i - d] += gram[band * i + d] * x[i];
            }
            out[i] = sum;
        }
        for (int i = 0; !banded && i < b.length; i++) {
            for (int j = 0; j < i; j++) {
                out[i] -= absorbed[i * b.length + j] * x[j];
                out[j] -= absorbed[i * b.length + j] * x[i];
            }
            out[i] -= absorbed[i * b.length + i] * x[i];
        }
    }

    /** The normal log likelihood of gamma, less the term in z'Wz. */
    public double logLikelihood(double[] gamma) {
        double sum = 0;
        for (int i = 0; i < b.length; i++) {
            double row = b[i] - 0.5 * gram[band * i] * gamma[i];
            for (int d = 1; d < band && d <= i; d++) {
                row -= gram[band * i + d] * gamma[i - d];
            }
            for (int j = 0; !banded && j <= i; j++) {
                row += (j == i ? 0.5 : 1) * absorbed[i * b.length + j] * gamma[j];
            }
            sum += row * gamma[i];
        }
        return sum;
    }

    /** Writes the lower triangle of D'WD + ridge I. */
    public void toDense(double ridge, double[] out) {
        Arrays.fill(out, 0);
        for (int i = 0; i < b.length; i++) {
            for (int d = 0; d < band && d <= i; d++) {
                out[i * b.length + i - d] = gram[band * i + d];
            }
            out[i * b.length + i] += ridge;
        }
        if (!banded) {
            SmallVectors.addScaled(-1, absorbed, out);
        }
    }
}

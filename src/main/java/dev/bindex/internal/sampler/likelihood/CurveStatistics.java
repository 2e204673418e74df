package dev.bindex.internal.sampler.likelihood;

import static dev.bindex.internal.kernel.SplineBasis.BAND;

import dev.bindex.internal.kernel.SmallVectors;
import java.util.Arrays;

/** D'WD and D'Wz at one direction: all that a weighted least-squares fit of the curve needs from the rows. */
public final class CurveStatistics {
    /** D'WD in the banded form of {@link dev.bindex.internal.kernel.SplineBasis#BAND}. */
    public final double[] gram;

    public final double[] b;

    /** What groups' intercepts take from D'WD: a dense lower triangle, which counts unless it is banded. */
    private final double[] absorbed;

    private boolean banded = true;

    public CurveStatistics(int basisSize) {
        gram = new double[BAND * basisSize];
        b = new double[basisSize];
        absorbed = new double[basisSize * basisSize];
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
            double sum = gram[BAND * i] * x[i];
            for (int d = 1; d < BAND && d <= i; d++) {
                sum += gram[BAND * i + d] * x[i - d];
                out[i - d] += gram[BAND * i + d] * x[i];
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
            double row = b[i] - 0.5 * gram[BAND * i] * gamma[i];
            for (int d = 1; d < BAND && d <= i; d++) {
                row -= gram[BAND * i + d] * gamma[i - d];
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
            for (int d = 0; d < BAND && d <= i; d++) {
                out[i * b.length + i - d] = gram[BAND * i + d];
            }
            out[i * b.length + i] += ridge;
        }
        if (!banded) {
            SmallVectors.addScaled(-1, absorbed, out);
        }
    }
}

package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.Projection;
import dev.bindex.internal.kernel.SmallVectors;
import org.jspecify.annotations.Nullable;

/** v'm, with the logarithm of any exposure. */
final class LinearContribution extends Contribution {
    private final Design design;
    private final Kernels kernels;
    private final double[] stored;
    private final Projection coefficients;
    private @Nullable SingleMain singles;

    LinearContribution(Design design, Kernels kernels) {
        this.design = design;
        this.kernels = kernels;
        stored = new double[design.main().size()];
        coefficients = new Projection(design.main().dense().columns());
    }

    void moveTo(double[] m) {
        design.main().toStored(m, stored);
        coefficients.set(1, stored, design.main().dense().columns());
        moved = true;
    }

    /** The columns in single precision, which are made on first use. */
    SingleMain singles() {
        if (singles == null) {
            singles = new SingleMain(design);
        }
        return singles;
    }

    @Override
    void evaluate(int chunk, double[] out) {
        design.main().times(kernels, chunk, stored, out);
        double[][] logExposure = design.logExposure();
        if (logExposure != null) {
            SmallVectors.addScaled(1, logExposure[chunk], out);
        }
    }

    @Override
    void evaluate(int strip, float[] out, float[] scratch) {
        singles().times(strip, coefficients, stored, out);
    }
}

package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;

/** v'm, with the logarithm of any exposure. */
final class LinearContribution extends Contribution {
    private final Design design;
    private final Kernels kernels;
    private final double[] stored;

    LinearContribution(Design design, Kernels kernels) {
        super(design.index());
        this.design = design;
        this.kernels = kernels;
        stored = new double[design.main().size()];
    }

    void moveTo(double[] m) {
        design.main().toStored(m, stored);
        moved = true;
    }

    @Override
    void evaluate(int chunk, double[] out) {
        design.main().times(kernels, chunk, stored, out);
        double[][] logExposure = design.logExposure();
        if (logExposure != null) {
            SmallVectors.addScaled(1, logExposure[chunk], out);
        }
    }
}

package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.AdditiveDesign;
import dev.bindex.internal.kernel.KernelRehearsal;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.kernel.VectorPrecision;
import dev.bindex.internal.sampler.state.AdditiveParameters;
import java.util.Arrays;

/** The sum of an additive term's broken lines. It is always found in double precision. */
final class AdditiveContribution extends Contribution {
    private final AdditiveDesign.Line[] lines;
    private final Kernels kernels;
    private final RowMatrix shape;
    private final double[] values;

    /** Where a chunk waits for its strips, which one thread takes in order. */
    private final double[][] chunks;

    AdditiveContribution(AdditiveDesign design, RowMatrix shape, Kernels kernels) {
        this.kernels = kernels;
        this.shape = shape;
        lines = design.lines().toArray(AdditiveDesign.Line[]::new);
        values = new double[design.term().values().size()];
        chunks = shape.newVector();
        if (kernels.isVector()) {
            KernelRehearsal.runForBrokenLines();
        }
    }

    void moveTo(AdditiveParameters at) {
        SmallVectors.copy(at.values, values);
        moved = true;
    }

    @Override
    void evaluate(int chunk, double[] out) {
        Arrays.fill(out, 0);
        for (AdditiveDesign.Line each : lines) {
            each.line().addTo(out, kernels, each.positions()[chunk], shape.rowsIn(chunk), values);
        }
    }

    @Override
    void evaluate(int strip, float[] out, float[] scratch) {
        int chunk = Strip.chunkOf(strip);
        if (Strip.start(strip) == 0) {
            evaluate(chunk, chunks[chunk]);
        }
        VectorPrecision.narrow(chunks[chunk], Strip.start(strip), out.length, out);
    }
}

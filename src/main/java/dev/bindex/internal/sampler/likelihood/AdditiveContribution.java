package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.AdditiveDesign;
import dev.bindex.internal.kernel.KernelRehearsal;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.kernel.VectorPrecision;
import dev.bindex.internal.sampler.state.AdditiveParameters;
import dev.bindex.internal.term.ArmCoding;
import java.util.Arrays;

/** The sum of an additive term's broken lines. It is always found in double precision. */
final class AdditiveContribution extends Contribution {
    private final AdditiveDesign design;
    private final Kernels kernels;
    private final RowMatrix shape;
    private final double[][] picks;

    /** By curve. */
    private final double[][] values;

    /** Where each chunk of several curves waits to be multiplied. */
    private final double[][] curveRows;

    /** Where a chunk waits for its strips, which one thread takes in order. */
    private final double[][] chunks;

    AdditiveContribution(AdditiveDesign design, RowMatrix shape, Kernels kernels) {
        this.kernels = kernels;
        this.shape = shape;
        this.design = design;
        picks = ArmCoding.singles(design.multipliers().curves());
        values = new double[picks.length][design.term().values().size()];
        curveRows = picks.length == 1 ? new double[0][] : shape.newVector();
        chunks = shape.newVector();
        if (kernels.isVector()) {
            KernelRehearsal.runForBrokenLines();
        }
    }

    void moveTo(AdditiveParameters at) {
        for (int curve = 0; curve < picks.length; curve++) {
            ArmCoding.combine(picks[curve], at.values, values[curve]);
        }
        moved = true;
    }

    @Override
    void evaluate(int chunk, double[] out) {
        int rows = shape.rowsIn(chunk);
        if (picks.length == 1) {
            design.sum(kernels, values[0], chunk, rows, out);
            return;
        }
        Arrays.fill(out, 0);
        for (int curve = 0; curve < picks.length; curve++) {
            design.sum(kernels, values[curve], chunk, rows, curveRows[chunk]);
            kernels.multiplyAdd(design.multipliers().of(curve)[chunk], curveRows[chunk], out, rows, out);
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

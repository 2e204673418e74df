package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SingleCurve;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.kernel.VectorSingles;
import dev.bindex.internal.term.ArmCoding;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An index term's value in each row, before its {@link IndexDesign#multiplier}: its one curve, or the sum of its curves times
 * their own multipliers. One thread sets the curves, and each chunk may then have a thread of its own.
 */
public final class CurveSum {
    private final IndexDesign design;
    private final SplineBasis basis;
    private final Kernels kernels;
    private final double[][] picks;
    private final double[] gamma;
    private final double[][] pieces;
    private final SingleCurve[] singleCurves;

    // Several curves need scratch space for each chunk, and their multipliers in single precision.
    private final double[][][] scratch;
    private final float[][] singleScratch;
    private float[][][] singleMultipliers = new float[0][][];

    private boolean single;

    public CurveSum(IndexDesign design, SplineBasis basis, Kernels kernels) {
        this.design = design;
        this.basis = basis;
        this.kernels = kernels;
        picks = ArmCoding.singles(design.curves());
        gamma = new double[basis.size()];
        pieces = Stream.generate(basis::newPieces).limit(picks.length).toArray(double[][]::new);
        singleCurves = Stream.generate(() -> new SingleCurve(basis))
                .limit(picks.length)
                .toArray(SingleCurve[]::new);
        int chunks = picks.length == 1 ? 0 : design.covariates().chunks();
        scratch = new double[chunks][2][RowMatrix.CHUNK];
        singleScratch = new float[chunks][Strip.ROWS];
    }

    /** Readies it for one precision or the other, from the next curves on. */
    void useSingle(boolean wanted) {
        single = wanted;
        if (single && picks.length > 1 && singleMultipliers.length == 0) {
            singleMultipliers = IntStream.range(0, picks.length)
                    .mapToObj(curve -> Strip.copyOf(
                            design.covariates(), design.multipliers().of(curve)))
                    .toArray(float[][][]::new);
        }
    }

    public void set(double[] interleaved) {
        for (int curve = 0; curve < picks.length; curve++) {
            ArmCoding.combine(picks[curve], interleaved, gamma);
            if (single) {
                singleCurves[curve].set(gamma);
            } else {
                basis.toPieces(gamma, 0, pieces[curve]);
            }
        }
    }

    /** One chunk's values, given its rows' positions among the knots. May run in place. */
    public void evaluate(int chunk, double[] position, double[] out) {
        int rows = design.covariates().rowsIn(chunk);
        if (picks.length == 1) {
            kernels.spline(position, rows, pieces[0], basis.intervals(), out);
            return;
        }
        double[] values = scratch[chunk][0];
        double[] sum = scratch[chunk][1];
        Arrays.fill(sum, 0, rows, 0);
        for (int curve = 0; curve < picks.length; curve++) {
            kernels.spline(position, rows, pieces[curve], basis.intervals(), values);
            kernels.multiplyAdd(
                    design.multipliers().of(curve)[chunk], values, sum, rows, curve + 1 < picks.length ? sum : out);
        }
    }

    /** A strip's values in single precision, as {@link SingleCurve#evaluate} gives one curve's. */
    void evaluate(int strip, float[] position, float shift, float[] out) {
        if (picks.length == 1) {
            singleCurves[0].evaluate(position, shift, out.length, out);
            return;
        }
        float[] values = singleScratch[Strip.chunkOf(strip)];
        for (int curve = 0; curve < picks.length; curve++) {
            singleCurves[curve].evaluate(position, shift, out.length, values);
            VectorSingles.multiplyAdd(
                    singleMultipliers[curve][strip], values, curve == 0 ? Strip.zeros() : out, out.length, out);
        }
    }
}

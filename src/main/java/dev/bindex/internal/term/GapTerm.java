package dev.bindex.internal.term;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parameter.ParameterBlock;
import java.util.Objects;

/**
 * What the contrast gains for patients who lack an index covariate: for each gap a level, and slopes in the other
 * covariates. It is linear in its columns, which are 0 for a patient who was measured.
 */
public record GapTerm(ParameterBlock coefficients) implements Term {
    /** The prior sd of a gap's level. It is wide, so that the patients with the gap leave the curve to the others. */
    public static final double LEVEL_SD = 1;
    /** The prior sd of a gap's slopes together, which is the scale of the prior on the curve's own slope. */
    public static final double SLOPES_SD = CurvePrior.TAU1_SD;

    @Override
    public Multiplier multiplier() {
        return Multiplier.CENTRED_ARM;
    }

    @Override
    public RowMatrix covariatesIn(TermRows rows) {
        return Objects.requireNonNull(
                rows.gaps(), "The contrast has a term for gaps, and these rows lack its columns.");
    }

    @Override
    public Evaluator evaluator(Kernels kernels) {
        double[] values = new double[coefficients.size()];
        return new Evaluator() {
            @Override
            public void set(double[] draws, int offset, double indexSd) {
                System.arraycopy(draws, offset + coefficients.start(), values, 0, values.length);
            }

            @Override
            public void evaluate(RowMatrix columns, int chunk, double[] out) {
                kernels.project(columns.chunk(chunk), values.length, values, 0, columns.rowsIn(chunk), out);
            }
        };
    }
}

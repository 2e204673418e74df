package dev.bindex.internal.term;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parameter.ParameterBlock;

/** The linear main effects v'm, whose first coefficient is the intercept. */
public record LinearTerm(ParameterBlock coefficients) implements Term {
    @Override
    public Multiplier multiplier() {
        return Multiplier.ONE;
    }

    @Override
    public Evaluator evaluator(Kernels kernels) {
        double[] slopes = new double[coefficients.size() - 1];
        return new Evaluator() {
            private double intercept;

            @Override
            public void set(double[] draws, int offset, double indexSd) {
                intercept = draws[offset + coefficients.start()];
                System.arraycopy(draws, offset + coefficients.start() + 1, slopes, 0, slopes.length);
            }

            @Override
            public void evaluate(RowMatrix covariates, int chunk, double[] out) {
                kernels.project(
                        covariates.chunk(chunk), slopes.length, slopes, intercept, covariates.rowsIn(chunk), out);
            }
        };
    }
}

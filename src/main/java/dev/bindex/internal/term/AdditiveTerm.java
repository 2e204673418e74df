package dev.bindex.internal.term;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parameter.ParameterBlock;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sum of one broken line for each covariate. Each has a mean of 0 over the trial's patients, and in most draws most are absent.
 *
 * @param values each line's values at its knots, one line after another
 * @param byArm those of all the arms, of which {@code values} is one
 */
public record AdditiveTerm(
        Multiplier multiplier, List<BrokenLine> lines, ParameterBlock values, List<ParameterBlock> byArm)
        implements Term {
    public AdditiveTerm {
        lines = List.copyOf(lines);
        byArm = List.copyOf(byArm);
    }

    /** The term with the first of these blocks. */
    public AdditiveTerm(Multiplier multiplier, List<BrokenLine> lines, List<ParameterBlock> byArm) {
        this(multiplier, lines, byArm.get(0), byArm);
    }

    /** The same term in another comparison with the control. */
    public AdditiveTerm in(int comparison) {
        return multiplier == Multiplier.ONE ? this : new AdditiveTerm(multiplier, lines, byArm.get(comparison), byArm);
    }

    @Override
    public Evaluator evaluator(Kernels kernels) {
        double[] current = new double[values.size()];
        return new Evaluator() {
            private @Nullable RowMatrix located;

            /** Those rows' positions, by chunk and line. They are found once, when a draw first has the line. */
            private double[][][] positions = new double[0][][];

            @Override
            public void set(double[] draws, int offset, double indexSd) {
                System.arraycopy(draws, offset + values.start(), current, 0, current.length);
            }

            @Override
            public void evaluate(RowMatrix covariates, int chunk, double[] out) {
                if (!covariates.equals(located)) {
                    located = covariates;
                    positions = new double[covariates.chunks()][lines.size()][0];
                }
                int rows = covariates.rowsIn(chunk);
                Arrays.fill(out, 0, RowMatrix.padded(rows), 0);
                for (int j = 0; j < lines.size(); j++) {
                    BrokenLine line = lines.get(j);
                    if (positions[chunk][j].length == 0 && !line.isAbsent(current, 0)) {
                        positions[chunk][j] = locate(line, covariates, chunk);
                    }
                    line.addTo(out, kernels, positions[chunk][j], rows, current);
                }
            }
        };
    }

    private static double[] locate(BrokenLine line, RowMatrix covariates, int chunk) {
        double[] positions = new double[RowMatrix.padded(covariates.rowsIn(chunk))];
        for (int i = 0; i < covariates.rowsIn(chunk); i++) {
            positions[i] = line.position(covariates.get(chunk * RowMatrix.CHUNK + i, line.covariate()));
        }
        return positions;
    }
}

package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.term.ArmCoding;
import dev.bindex.internal.term.GapTerm;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The {@link GapTerm} as a chain samples it. Times each contrast's multiplier in turn, its columns are the last of the {@link MainMatrix}, so its
 * coefficients follow the main effects in a chain's m and are updated with them. The chain's columns are centred, which
 * keeps the gaps' levels from being correlated with the curve's. A draw's are not, so that its curve is the contrast
 * of a patient who was measured. Chains share it and never write to its arrays.
 */
public final class GapDesign {
    private final GapTerm term;
    private final RowMatrix columns;
    private final double[] means;
    private final int firstInM;
    private final int contrasts;

    private GapDesign(GapTerm term, RowMatrix columns, double[] means, int firstInM, int contrasts) {
        this.contrasts = contrasts;
        this.term = term;
        this.columns = columns;
        this.means = means;
        this.firstInM = firstInM;
    }

    /** Null if the trial has no gap. */
    static @Nullable GapDesign of(Trial trial, Scaling scaling, DrawLayout layout, RowMatrix index) {
        GapColumns gaps = new GapColumns(scaling);
        DoubleBuffer[] lacking =
                trial.gaps().stream().map(gap -> trial.covariate(gap.name())).toArray(DoubleBuffer[]::new);
        RowMatrix columns = gaps.of(index, (row, gap) -> lacking[gap].get(row));
        GapTerm term = layout.gaps();
        if (columns == null || term == null) {
            return null;
        }
        double[] means = new double[gaps.size()];
        Arrays.setAll(means, gaps::mean);
        return new GapDesign(term, columns, means, layout.mainCount(), scaling.contrasts());
    }

    /** The number of its coefficients in a chain's m. */
    int size() {
        return means.length * contrasts;
    }

    /** An element of a chain's columns, before the multiplier. */
    double centred(int row, int column) {
        return columns.get(row, column) - means[column];
    }

    /** The columns that a draw's coefficients multiply. */
    public RowMatrix columns() {
        return columns;
    }

    /** The mean over the trial's patients of one arm's term in a draw, by which a chain's curve lies above that of the draw. */
    public double meanEffect(GapTerm ofArm, double[] draw) {
        double mean = 0;
        for (int j = 0; j < means.length; j++) {
            mean += means[j] * draw[ofArm.coefficients().start() + j];
        }
        return mean;
    }

    /** Writes one arm's term to a draw, from the arm's code and a chain's m. */
    public void write(GapTerm ofArm, double[] code, double[] m, double[] draw) {
        ArmCoding.combine(code, m, firstInM, draw, ofArm.coefficients().start(), means.length);
    }

    /** Takes the coefficients from a draw of two arms, and moves the curve that was read from it to the chain's level. */
    public void read(double[] draw, double[] m, double[] gamma) {
        ParameterBlock block = term.coefficients();
        System.arraycopy(draw, block.start(), m, firstInM, block.size());
        double mean = meanEffect(term, draw);
        for (int j = 0; j < gamma.length; j++) {
            gamma[j] += mean;
        }
    }
}

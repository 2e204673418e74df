package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.kernel.SplineBasis;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Writes each predicted row's note. */
public final class RowNotes {
    private static final MathContext DIGITS = new MathContext(6);
    private static final String FLAT_CURVE = " index is past " + Labels.of(SplineBasis.REACH)
            + " sds, where the curve is held flat, so the effect may lie outside its interval";

    private RowNotes() {}

    /** Adds a remark to a note, either of which may be empty. */
    public static String join(String note, String remark) {
        return note.isEmpty() || remark.isEmpty() ? note + remark : note + "; " + remark;
    }

    /** Adds to each row's note the covariates that lie outside the trial's range. */
    public static void addRanges(String[] notes, Scaling scaling, NewPatients patients) {
        Set<String> checked = new HashSet<>();
        addRanges(notes, scaling.index(), patients.index(), checked);
        addRanges(notes, scaling.main(), patients.main(), checked);
    }

    private static void addRanges(String[] notes, List<ColumnScale> scales, double[][] columns, Set<String> checked) {
        for (int j = 0; j < scales.size(); j++) {
            ColumnScale scale = scales.get(j);
            if (!checked.add(scale.name())) {
                continue;
            }
            String remark = "";
            for (int row = 0; row < notes.length; row++) {
                if (columns[j][row] < scale.min() || columns[j][row] > scale.max()) {
                    remark = remark.isEmpty() ? outside(scale) : remark;
                    notes[row] = join(notes[row], remark);
                }
            }
        }
    }

    /** Adds a remark where an index is past its last knot, since the interval there does not widen as it should. */
    public static void addFlatCurve(String[] notes, FlatEnds ends, double[][] index, double[] meanIndex) {
        for (int row = 0; row < notes.length; row++) {
            if (ends.holds(index, row, meanIndex[row])) {
                notes[row] = join(
                        notes[row],
                        Math.abs(meanIndex[row]) > SplineBasis.REACH ? "the" + FLAT_CURVE : "a further" + FLAT_CURVE);
            }
        }
    }

    private static String outside(ColumnScale scale) {
        return scale.name() + " is outside the trial's range (" + brief(scale.min()) + " to " + brief(scale.max())
                + ")";
    }

    public static String brief(double value) {
        return Labels.of(new BigDecimal(value, DIGITS).doubleValue());
    }
}

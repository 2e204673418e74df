package dev.bindex.internal.family;

import dev.bindex.internal.numeric.Incidence;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.model.Stratification;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The chance of still being followed, by which Fine and Gray weight a patient after a competing event. Censoring may
 * differ by arm and by stratum, so each pair has a curve of its own. Immutable.
 */
public final class FollowUpCurves {
    private final Partition cells;
    private final Incidence[] curves;

    /** Both functions are of the trial's rows. */
    public FollowUpCurves(Trial trial, IntToDoubleFunction entry, IntToDoubleFunction time) {
        DoubleBuffer arm = trial.arm();
        Stratification strata = trial.strata().orElse(null);
        cells = Partition.of(IntStream.range(0, trial.size())
                .mapToLong(row -> ((long) arm.get(row)) * Stratification.LIMIT + (strata == null ? 0 : strata.of(row)))
                .toArray());
        curves = new Incidence[cells.count()];
        int[] order = cells.rowsInOrder();
        for (int cell = 0, from = 0; cell < curves.length; from += cells.size(cell++)) {
            int[] rows = Arrays.copyOfRange(order, from, from + cells.size(cell));
            curves[cell] = new Incidence(rows, entry, time, Incidence.Ending.in(trial), row -> 1);
        }
    }

    /** The rows that share a curve. */
    public Partition cells() {
        return cells;
    }

    public Incidence of(int cell) {
        return curves[cell];
    }
}

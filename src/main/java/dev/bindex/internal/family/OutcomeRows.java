package dev.bindex.internal.family;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.model.Trial;

/**
 * What a family's likelihood knows of the trial, chunk by chunk. It never writes to the arrays.
 *
 * @param shape gives the number of rows in each chunk
 * @param outcome the family's {@link OutcomeFamily#response}, on the sampler's scale
 */
@SuppressWarnings("ArrayRecordComponent") // Hot loops read them.
public record OutcomeRows(RowMatrix shape, double[][] outcome, Trial trial) {
    double outcome(int row) {
        return outcome[row / RowMatrix.CHUNK][row % RowMatrix.CHUNK];
    }

    int arm(int row) {
        return (int) trial.arm().get(row);
    }
}

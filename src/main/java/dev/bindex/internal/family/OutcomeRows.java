package dev.bindex.internal.family;

import dev.bindex.internal.kernel.RowMatrix;

/**
 * What a family's likelihood knows of the trial, chunk by chunk. It never writes to the arrays.
 *
 * @param shape gives the number of rows in each chunk
 * @param arm A - pi, which is positive in the treated arm
 */
@SuppressWarnings("ArrayRecordComponent") // Hot loops read them.
public record OutcomeRows(RowMatrix shape, double[][] outcome, double[][] arm) {}

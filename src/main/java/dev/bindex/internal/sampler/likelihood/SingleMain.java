package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.MainMatrix;
import dev.bindex.internal.kernel.Projection;
import dev.bindex.internal.kernel.SingleMatrix;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.kernel.VectorSingles;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The stored columns of the {@link MainMatrix}, and any exposure, strip by strip in single precision. */
final class SingleMain {
    private final SingleMatrix dense;
    private final int columns;

    /** For each strip and rare indicator, the rows where it is 1. */
    private final int[][][] rare;

    private final float @Nullable [][] logExposure;

    SingleMain(Design design) {
        MainMatrix main = design.main();
        dense = main.dense().singles();
        columns = main.dense().columns();
        rare = new int[Strip.count(main.dense())][][];
        Arrays.setAll(
                rare,
                strip -> Arrays.stream(main.rareRows(Strip.chunkOf(strip)))
                        .map(rows -> within(strip, rows))
                        .toArray(int[][]::new));
        double[][] logs = design.logExposure();
        logExposure = logs == null ? null : Strip.copyOf(main.dense(), logs);
    }

    private static int[] within(int strip, int[] rowsOfChunk) {
        return Arrays.stream(rowsOfChunk)
                .map(row -> row - Strip.start(strip))
                .filter(row -> row >= 0 && row < Strip.ROWS)
                .toArray();
    }

    /** One strip of Vm plus the exposure's logarithm, from the stored coefficients, of which the dense ones come rounded too. */
    void times(int strip, Projection rounded, double[] stored, float[] out) {
        dense.times(strip, rounded, (float) stored[stored.length - 1], out.length, out);
        for (int j = 0; j < rare[strip].length; j++) {
            float coefficient = (float) stored[columns + j];
            for (int row : rare[strip][j]) {
                out[row] += coefficient;
            }
        }
        if (logExposure != null) {
            VectorSingles.multiplyAdd(logExposure[strip], Strip.ones(), out, out.length, out);
        }
    }

    float[] newSums() {
        return dense.newSums();
    }

    /** Adds the products of a strip's scores with the dense columns to {@code sums}, and those with the others to {@code stored}. */
    void addProducts(int number, Strip strip, float[] sums, double[] stored) {
        float[] score = strip.score;
        dense.addTransposeTimes(number, score, strip.rows, sums);
        for (int j = 0; j < rare[number].length; j++) {
            double sum = 0;
            for (int row : rare[number][j]) {
                sum += score[row];
            }
            stored[columns + j] += sum;
        }
        stored[stored.length - 1] += strip.sum(score);
    }

    /** Completes {@code stored}, and clears the sums. */
    void drain(float[] sums, double[] stored) {
        dense.drain(sums, stored);
    }
}

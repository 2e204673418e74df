package dev.bindex.internal.kernel;

import java.util.Arrays;

/**
 * One thread's scratch space for a strip: the rows that a pass in single precision takes through every stage while they
 * are in the first-level cache. Strips are numbered through the trial, and padded to whole blocks.
 */
public final class Strip {
    public static final int ROWS = 512;
    public static final int PER_CHUNK = RowMatrix.CHUNK / ROWS;

    private static final float[] ONES = new float[ROWS];
    private static final float[] ZEROS = new float[RowMatrix.CHUNK];

    static {
        Arrays.fill(ONES, 1);
    }

    public final float[] eta = new float[ROWS];
    public final float[] score = new float[ROWS];
    public final float[] weight = new float[ROWS];

    public final float[] scratch = new float[ROWS];

    /** For a family's own parameters, row by row. */
    public final float[] first = new float[ROWS];

    public final float[] second = new float[ROWS];

    /** The rows in use, with their padding. */
    public int rows;

    /** The rows in use, without their padding. */
    public int patients;

    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private final float[] floatLanes = new float[Kernels.LANE_SCRATCH];

    /** Starts on a strip with so many patients. */
    public void cover(int patientCount) {
        patients = patientCount;
        rows = RowMatrix.padded(patientCount);
    }

    /** The sum over the patients, in double precision. It clears the padding, and like the next needs the Vector API. */
    public double sum(float[] values) {
        Arrays.fill(values, patients, rows, 0);
        return VectorPrecision.sum(values, rows, lanes);
    }

    /** The sum of log(1 + value), where no value is negative. Each row's error is absolute, and about 4e-8. */
    public double sumLog1p(float[] values) {
        Arrays.fill(values, patients, rows, 0);
        return VectorSingles.sumLog1p(values, rows, floatLanes);
    }

    /** Never to be modified. */
    public static float[] ones() {
        return ONES;
    }

    /** As many as a chunk has rows, and never to be modified. */
    public static float[] zeros() {
        return ZEROS;
    }

    public static int count(RowMatrix shape) {
        return (shape.rows() + ROWS - 1) / ROWS;
    }

    /** The patients in a strip. */
    public static int rowsIn(RowMatrix shape, int strip) {
        return Math.min(ROWS, shape.rows() - strip * ROWS);
    }

    public static int chunkOf(int strip) {
        return strip / PER_CHUNK;
    }

    /** Where a strip starts in its chunk. */
    public static int start(int strip) {
        return strip % PER_CHUNK * ROWS;
    }

    /** A zero vector, strip by strip. */
    public static float[][] newVector(RowMatrix shape) {
        float[][] vector = new float[count(shape)][];
        Arrays.setAll(vector, strip -> new float[RowMatrix.padded(rowsIn(shape, strip))]);
        return vector;
    }

    /** A chunked vector, rounded and cut into strips. */
    public static float[][] copyOf(RowMatrix shape, double[][] values) {
        float[][] vector = newVector(shape);
        for (int strip = 0; strip < vector.length; strip++) {
            double[] chunk = values[chunkOf(strip)];
            for (int i = 0, start = start(strip); i < vector[strip].length; i++) {
                vector[strip][i] = (float) chunk[start + i];
            }
        }
        return vector;
    }
}

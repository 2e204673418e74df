package dev.bindex.internal.kernel;

/** Arithmetic on vectors as long as a parameter, which are too short to repay the Vector API. */
public final class SmallVectors {
    private SmallVectors() {}

    public static double dot(double[] a, double[] b) {
        return ScalarKernels.dot(a, b, 0, a.length);
    }

    public static void copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, from.length);
    }

    /** to += factor * from. */
    public static void addScaled(double factor, double[] from, double[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] += factor * from[i];
        }
    }

    public static void scale(double factor, double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
    }

    public static void normalise(double[] values) {
        scale(1 / Math.sqrt(dot(values, values)), values);
    }

    /** Takes out the part of the values that lies along a unit vector. */
    public static void removeComponent(double[] unit, double[] values) {
        addScaled(-dot(unit, values), unit, values);
    }

    /** out = A x, for a square row-major matrix. */
    public static void multiply(double[] matrix, double[] x, double[] out) {
        for (int i = 0; i < x.length; i++) {
            double sum = 0;
            for (int j = 0; j < x.length; j++) {
                sum += matrix[i * x.length + j] * x[j];
            }
            out[i] = sum;
        }
    }

    /** Copies a square matrix's lower triangle over its upper one. */
    public static void symmetrise(double[] matrix, int order) {
        for (int i = 0; i < order; i++) {
            for (int j = 0; j < i; j++) {
                matrix[j * order + i] = matrix[i * order + j];
            }
        }
    }

    public static void reverse(double[] values) {
        for (int i = 0, j = values.length - 1; i < j; i++, j--) {
            double kept = values[i];
            values[i] = values[j];
            values[j] = kept;
        }
    }

    /** x'Ax for a symmetric matrix, and the vector that starts at {@code x[offset]}. Zeros in x cost little. */
    public static double quadraticForm(double[] matrix, int order, double[] x, int offset) {
        double half = 0;
        for (int i = 0; i < order; i++) {
            if (x[offset + i] == 0) {
                continue;
            }
            double even = 0.5 * matrix[i * order + i] * x[offset + i];
            double odd = i % 2 == 0 ? 0 : matrix[i * order + i - 1] * x[offset + i - 1];
            for (int j = 0; j + 1 < i; j += 2) {
                even += matrix[i * order + j] * x[offset + j];
                odd += matrix[i * order + j + 1] * x[offset + j + 1];
            }
            half += (even + odd) * x[offset + i];
        }
        return 2 * half;
    }

    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }
}

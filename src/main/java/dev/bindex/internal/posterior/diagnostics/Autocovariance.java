package dev.bindex.internal.posterior.diagnostics;

import dev.bindex.internal.numeric.OrderStatistics;

/** The autocovariance of centred chains of one length, averaged over the chains, with divisor the length. */
final class Autocovariance {
    /** Chains that mix need only the first lags, which are cheaper one at a time than by a transform. */
    private static final int DIRECT_LAGS = 128;

    private final double[] centred;
    private final int length;
    private double[] transformed = new double[0];

    Autocovariance(double[] centred, int length) {
        this.centred = centred;
        this.length = length;
    }

    double at(int lag) {
        if (lag >= DIRECT_LAGS) {
            if (transformed.length == 0) {
                transformed = allLags();
            }
            return transformed[lag];
        }
        double sum = 0;
        for (int start = 0; start < centred.length; start += length) {
            sum += laggedProduct(centred, start, start + length - lag, lag);
        }
        return sum / centred.length;
    }

    private static double laggedProduct(double[] x, int from, int to, int lag) {
        double even = 0;
        double odd = 0;
        int i = from;
        for (; i + 1 < to; i += 2) {
            even += x[i] * x[i + lag];
            odd += x[i + 1] * x[i + 1 + lag];
        }
        return even + odd + (i < to ? x[i] * x[i + lag] : 0);
    }

    /** The transform of the summed power spectra. Two chains share a transform; their cross terms are imaginary. */
    private double[] allLags() {
        int size = Integer.highestOneBit(2 * length - 1) * 2;
        double[] cos = new double[size / 2];
        double[] sin = new double[size / 2];
        for (int k = 0; k < size / 2; k++) {
            cos[k] = StrictMath.cos(2 * Math.PI * k / size);
            sin[k] = StrictMath.sin(2 * Math.PI * k / size);
        }
        double[] power = new double[size];
        for (int start = 0; start < centred.length; start += 2 * length) {
            double[] real = new double[size];
            double[] imaginary = new double[size];
            System.arraycopy(centred, start, real, 0, length);
            if (start + length < centred.length) {
                System.arraycopy(centred, start + length, imaginary, 0, length);
            }
            fourier(real, imaginary, cos, sin);
            for (int k = 0; k < size; k++) {
                power[k] += (real[k] * real[k] + imaginary[k] * imaginary[k]) / size / centred.length;
            }
        }
        fourier(power, new double[size], cos, sin);
        return power;
    }

    /** Radix-2 Cooley-Tukey, in place. Commons Math has one, but would add 2 MB to every program that embeds this. */
    private static void fourier(double[] real, double[] imaginary, double[] cos, double[] sin) {
        int size = real.length;
        int shift = Integer.numberOfLeadingZeros(size) + 1;
        for (int i = 0; i < size; i++) {
            int j = Integer.reverse(i) >>> shift;
            if (i < j) {
                OrderStatistics.swap(real, i, j);
                OrderStatistics.swap(imaginary, i, j);
            }
        }
        for (int half = 1; half < size; half *= 2) {
            int step = size / (2 * half);
            for (int block = 0; block < size; block += 2 * half) {
                for (int k = 0; k < half; k++) {
                    int a = block + k;
                    int b = a + half;
                    double re = real[b] * cos[k * step] - imaginary[b] * sin[k * step];
                    double im = real[b] * sin[k * step] + imaginary[b] * cos[k * step];
                    real[b] = real[a] - re;
                    imaginary[b] = imaginary[a] - im;
                    real[a] += re;
                    imaginary[a] += im;
                }
            }
        }
    }
}

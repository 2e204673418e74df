package dev.bindex.internal.kernel;

/** An outcome family's pass over one chunk, under the same rules as {@link Kernels}. */
@FunctionalInterface
public interface LikelihoodKernel {
    /**
     * The log likelihood at the linear predictor eta, less any constant, for a dispersion of 1.
     *
     * @param score receives each row's first derivative in eta, which is y - mu under a canonical link
     * @param weight receives each row's working weight, the expected negative second derivative
     */
    double logLikelihood(double[] y, double[] eta, int rows, double[] score, double[] weight, double[] lanes);
}

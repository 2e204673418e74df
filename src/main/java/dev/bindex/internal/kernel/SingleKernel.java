package dev.bindex.internal.kernel;

/** An outcome family's pass over a strip in single precision. It has only a vector form. */
@FunctionalInterface
public interface SingleKernel {
    /** As {@link LikelihoodKernel#logLikelihood}, from the strip's predictor to its scores and weights. Those of the padding may be anything. */
    double logLikelihood(float[] y, Strip strip);
}

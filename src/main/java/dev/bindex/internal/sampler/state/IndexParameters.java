package dev.bindex.internal.sampler.state;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.state.StateCodec;

/** The parameters of one index term, on the sampler's scale. A method that lacks tau1 and tau2 leaves them at 1. */
public final class IndexParameters {
    public final double[] beta;

    /** The coefficients of the term's curves, interleaved. */
    public final double[] gamma;

    public double tau1 = 1;
    public double tau2 = 1;

    /** With {@link #centre}, the window of the index that the knots span: u = zoom (x'beta / sd - centre). */
    public double zoom = 1;

    public double centre;

    public IndexParameters(int dimension, int coefficients) {
        beta = new double[dimension];
        gamma = new double[coefficients];
        beta[0] = 1;
    }

    public IndexParameters copy() {
        IndexParameters copy = new IndexParameters(beta.length, gamma.length);
        copy.set(this);
        return copy;
    }

    /** How sharply the curve may bend along its index. */
    public double roughness() {
        return tau2 * zoom;
    }

    public void set(IndexParameters from) {
        SmallVectors.copy(from.beta, beta);
        SmallVectors.copy(from.gamma, gamma);
        tau1 = from.tau1;
        tau2 = from.tau2;
        zoom = from.zoom;
        centre = from.centre;
    }

    /** The value of u where x'beta is 0. */
    public double shift() {
        return -zoom * centre;
    }

    boolean isFinite() {
        return Double.isFinite(SmallVectors.dot(beta, beta) + SmallVectors.dot(gamma, gamma) + tau1 + tau2);
    }

    public void sync(StateCodec codec) {
        codec.sync(beta);
        codec.sync(gamma);
        tau1 = codec.sync(tau1);
        tau2 = codec.sync(tau2);
        zoom = codec.sync(zoom);
        centre = codec.sync(centre);
    }
}

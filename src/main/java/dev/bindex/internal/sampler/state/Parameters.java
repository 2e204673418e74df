package dev.bindex.internal.sampler.state;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.state.StateCodec;

/** One point of the model, on the sampler's scale. A family or method that lacks phi or tau leaves them at 1. */
public final class Parameters {
    public final double[] beta;
    public final double[] gamma;
    public final double[] m;
    public double phi = 1;
    public double tau1 = 1;
    public double tau2 = 1;

    public Parameters(Design design) {
        this(
                new double[design.index().columns()],
                new double[design.settings().basis()],
                new double[design.main().size()]);
        beta[0] = 1;
    }

    private Parameters(double[] beta, double[] gamma, double[] m) {
        this.beta = beta;
        this.gamma = gamma;
        this.m = m;
    }

    public Parameters copy() {
        Parameters copy = new Parameters(new double[beta.length], new double[gamma.length], new double[m.length]);
        copy.set(this);
        return copy;
    }

    public void set(Parameters from) {
        SmallVectors.copy(from.beta, beta);
        SmallVectors.copy(from.gamma, gamma);
        SmallVectors.copy(from.m, m);
        phi = from.phi;
        tau1 = from.tau1;
        tau2 = from.tau2;
    }

    /** Moves to the mirror image, which has the same contrast for every patient. */
    public void mirror() {
        SmallVectors.scale(-1, beta);
        SmallVectors.reverse(gamma);
    }

    public boolean isFinite() {
        return Double.isFinite(SmallVectors.dot(beta, beta)
                + SmallVectors.dot(gamma, gamma)
                + SmallVectors.dot(m, m)
                + phi
                + tau1
                + tau2);
    }

    /** Writes these parameters into a draw, in the outcome's own units. */
    public void toDraw(DrawLayout layout, Scaling scaling, double[] draw) {
        double scale = scaling.outcomeScale();
        SmallVectors.copy(beta, draw);
        for (int j = 0; j < gamma.length; j++) {
            draw[layout.gamma() + j] = scale * gamma[j];
        }
        for (int j = 0; j < m.length; j++) {
            draw[layout.main() + j] = scale * m[j];
        }
        draw[layout.main()] += scaling.outcomeCentre();
        if (layout.hasPhi()) {
            draw[layout.phi()] = scale * scale * phi;
        }
        if (layout.hasTau()) {
            draw[layout.tau()] = scale * tau1;
            draw[layout.tau() + 1] = scale * tau2;
        }
    }

    /** The reverse of {@link #toDraw}. */
    public void fromDraw(DrawLayout layout, Scaling scaling, double[] draw) {
        double scale = scaling.outcomeScale();
        System.arraycopy(draw, 0, beta, 0, beta.length);
        System.arraycopy(draw, layout.gamma(), gamma, 0, gamma.length);
        System.arraycopy(draw, layout.main(), m, 0, m.length);
        m[0] -= scaling.outcomeCentre();
        SmallVectors.scale(1 / scale, gamma);
        SmallVectors.scale(1 / scale, m);
        phi = layout.hasPhi() ? draw[layout.phi()] / (scale * scale) : 1;
        tau1 = layout.hasTau() ? draw[layout.tau()] / scale : 1;
        tau2 = layout.hasTau() ? draw[layout.tau() + 1] / scale : 1;
    }

    public void sync(StateCodec codec) {
        codec.sync(beta);
        codec.sync(gamma);
        codec.sync(m);
        phi = codec.sync(phi);
        tau1 = codec.sync(tau1);
        tau2 = codec.sync(tau2);
    }
}

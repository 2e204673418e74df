package dev.bindex.internal.run;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.sampler.Sampler;
import dev.bindex.model.Trial;

/** The signatures of the design and the samplers, until those exist. */
public final class Pending {
    public static final int STATE_VERSION = 1;

    private Pending() {}

    public record Design(Scaling scaling, DrawLayout layout, ModelSettings settings) {
        public static Design of(Trial trial, ModelSettings settings) {
            throw new UnsupportedOperationException("There is no sampler yet.");
        }
    }

    public interface Samplers {
        static Samplers of(Design design) {
            throw new UnsupportedOperationException("There is no sampler yet.");
        }

        Sampler create(int chain);

        double[] priorDirection();
    }

    public record DirectionMarginal(Design design, double[] draw) {
        public double logDensity(double[] beta) {
            throw new UnsupportedOperationException("There is no sampler yet.");
        }
    }
}

package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;

/** Carries parameters to and from a draw, block by block. It allocates nothing, and is not thread-safe. */
final class DrawCodec {
    private final DrawLayout layout;
    private final Scaling scaling;
    private final ParameterBlock[] familyBlocks;
    private final ParameterBlock[] curveScales;
    private final double[] scratch;

    DrawCodec(Design design) {
        layout = design.layout();
        scaling = design.scaling();
        familyBlocks = layout.familyBlocks().toArray(ParameterBlock[]::new);
        curveScales = layout.curveScales().toArray(ParameterBlock[]::new);
        scratch = new double[layout.size()];
    }

    /** Writes a point, with the mean and sd of its contrast, in the outcome's units. */
    void write(Parameters point, boolean mirrored, double averageEffect, double effectSd, double[] draw) {
        IndexParameters leading = point.leading();
        layout.direction().write(leading.beta, draw);
        layout.curve().write(leading.gamma, draw);
        if (mirrored) {
            layout.leading().mirror(draw, 0);
        }
        layout.main().write(point.m, draw);
        for (int j = 0; j < familyBlocks.length; j++) {
            draw[familyBlocks[j].start()] = point.family[j];
        }
        if (curveScales.length > 0) {
            draw[curveScales[0].start()] = leading.tau1;
            draw[curveScales[1].start()] = leading.tau2;
        }
        draw[layout.averageEffect().start()] = averageEffect;
        draw[layout.effectSd().start()] = effectSd;
        layout.toOutcomeUnits(draw, scaling);
    }

    void read(double[] draw, Parameters point) {
        SmallVectors.copy(draw, scratch);
        layout.toSamplerUnits(scratch, scaling);
        IndexParameters leading = point.leading();
        layout.direction().read(scratch, leading.beta);
        layout.curve().read(scratch, leading.gamma);
        layout.main().read(scratch, point.m);
        for (int j = 0; j < familyBlocks.length; j++) {
            point.family[j] = scratch[familyBlocks[j].start()];
        }
        if (curveScales.length > 0) {
            leading.tau1 = scratch[curveScales[0].start()];
            leading.tau2 = scratch[curveScales[1].start()];
        }
    }
}

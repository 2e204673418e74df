package dev.bindex.internal.sampler;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;

/** A trial whose parameters were drawn from the prior of the model that is then fitted to it. */
interface KnownTruth {
    Trial trial();

    Prior prior();

    /** The quantities whose ranks are tested, at the truth. */
    double[] trueQuantities(DrawLayout layout);

    /** The same at a draw. */
    double[] quantities(double[] draw, DrawLayout layout);
}

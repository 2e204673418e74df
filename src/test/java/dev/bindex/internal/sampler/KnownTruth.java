package dev.bindex.internal.sampler;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.family.OutcomeShape;
import dev.bindex.model.Family;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;

/** A trial whose parameters were drawn from the prior of the model that is then fitted to it. */
interface KnownTruth {
    Trial trial();

    Prior prior();

    /** What the family would otherwise take from the trial. A prior may not depend on the data, so it is fixed. */
    default OutcomeShape shape(Family family) {
        return KnownOutcome.shape(family);
    }

    /** The quantities whose ranks are tested, at the truth. */
    double[] trueQuantities(DrawLayout layout);

    /** The same at a draw. */
    double[] quantities(double[] draw, DrawLayout layout);
}

package dev.bindex.internal.sampler.index;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.List;

/**
 * Expands the likelihood afresh about the current offset plus a frozen mean contrast. With many main effects the offset
 * wanders too far for one frozen parabola. The expansion does not depend on the term that it serves, so the correction
 * stays exact.
 */
final class Relinearisation {
    private final ChainContext context;
    private final double[][] meanContrast;

    /** It moves the likelihood. */
    Relinearisation(ChainContext context, List<Parameters> anchors) {
        this.context = context;
        meanContrast = context.design().index().newVector();
        for (Parameters anchor : anchors) {
            context.likelihood().setContrast(anchor.leading().beta, anchor.leading().gamma);
            for (int chunk = 0; chunk < meanContrast.length; chunk++) {
                SmallVectors.addScaled(
                        1.0 / anchors.size(), context.likelihood().contrast()[chunk], meanContrast[chunk]);
            }
        }
    }

    /** Leaves one chunk's weights c^2 w in {@code work.weight}, and its weighted responses in {@code work.rows}. */
    void expand(int chunk, Workspace work) {
        int rows = context.design().index().rowsIn(chunk);
        double[] arm = context.design().arm()[chunk];
        Likelihood likelihood = context.likelihood();
        context.kernels()
                .multiplyAdd(arm, meanContrast[chunk], likelihood.offsetOf(0, chunk, work.rows), rows, work.rows);
        likelihood.family().pass(chunk, work.rows, work.residual, work.weight, work.lanes);
        context.kernels()
                .workingResponse(arm, meanContrast[chunk], work.weight, work.residual, rows, work.weight, work.rows);
    }
}

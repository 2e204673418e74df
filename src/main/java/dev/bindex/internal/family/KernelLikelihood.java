package dev.bindex.internal.family;

import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.SingleKernel;
import dev.bindex.internal.kernel.Strip;

/** A likelihood whose pass needs only the outcomes. As it stands it serves a family with no parameters of its own. */
class KernelLikelihood extends FamilyLikelihood {
    private final LikelihoodKernel kernel;
    private final SingleKernel single;

    KernelLikelihood(OutcomeRows rows, LikelihoodKernel kernel, SingleKernel single) {
        super(rows);
        this.kernel = kernel;
        this.single = single;
    }

    @Override
    public double pass(int chunk, double[] eta, double[] score, double[] weight, double[] lanes) {
        return kernel.logLikelihood(rows.outcome()[chunk], eta, rows.shape().rowsIn(chunk), score, weight, lanes);
    }

    @Override
    public double pass(int number, float[] y, Strip strip) {
        return single.logLikelihood(y, strip);
    }
}

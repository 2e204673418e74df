package dev.bindex.internal.family;

import dev.bindex.internal.kernel.LikelihoodKernel;

/** A likelihood whose pass needs only the outcomes. As it stands it serves a family with no parameters of its own. */
class KernelLikelihood extends FamilyLikelihood {
    private final LikelihoodKernel kernel;

    KernelLikelihood(OutcomeRows rows, LikelihoodKernel kernel) {
        super(rows);
        this.kernel = kernel;
    }

    @Override
    public double pass(int chunk, double[] eta, double[] score, double[] weight, double[] lanes) {
        return kernel.logLikelihood(rows.outcome()[chunk], eta, rows.shape().rowsIn(chunk), score, weight, lanes);
    }
}

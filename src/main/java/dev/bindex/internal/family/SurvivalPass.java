package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;

/** The Poisson pass on the status, with each patient's cumulative baseline hazard as the exposure. */
final class SurvivalPass {
    private final Kernels kernels;

    SurvivalPass(Kernels kernels) {
        this.kernels = kernels;
    }

    double run(
            double[] status,
            double[] eta,
            double[] exposure,
            int rows,
            double[] score,
            double[] weight,
            double[] lanes) {
        kernels.exp(eta, rows, weight);
        for (int i = 0; i < rows; i++) {
            weight[i] *= exposure[i];
            score[i] = status[i] - weight[i];
        }
        return kernels.dot(status, eta, rows, lanes) - kernels.sum(weight, rows, lanes);
    }
}

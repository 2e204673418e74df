package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.random.Randomness;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;

/** Each patient's score and working weight, in the outcome's units, at any linear predictor. Not thread-safe. */
public final class RowScores {
    private final RowMatrix shape;
    private final FamilyLikelihood likelihood;
    private final OutcomeFamily family;
    private double dispersion;
    private final double[] eta = new double[RowMatrix.CHUNK];
    private final double[] chunkScore = new double[RowMatrix.CHUNK];
    private final double[] chunkWeight = new double[RowMatrix.CHUNK];
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];

    /** The family must have the trial's shape, and the parameters are its own, as a draw holds them. */
    public RowScores(OutcomeFamily family, Trial trial, double[] parameters, Kernels kernels) {
        shape = RowMatrix.of(trial.size(), 0, (row, column) -> 0);
        DoubleBuffer response = family.response(trial);

        OutcomeRows rows = new OutcomeRows(shape, shape.vectorOf(response::get), trial);
        likelihood = family.newLikelihood(rows, kernels, new Randomness(0, 0));
        this.family = family;
        use(parameters);
    }

    /** Moves to other values of the family's own parameters. */
    public void use(double[] parameters) {
        likelihood.use(parameters);
        dispersion = family.dispersion(parameters);
    }

    /**
     * Writes the first and the negative second derivative of each patient's log likelihood.
     *
     * @param linearPredictor with the logarithm of any exposure
     * @return the log likelihood, less a part that does not depend on the linear predictor
     */
    public double at(double[] linearPredictor, double[] score, double[] weight) {
        double value = 0;
        for (int chunk = 0; chunk < shape.chunks(); chunk++) {
            int first = chunk * RowMatrix.CHUNK;
            System.arraycopy(linearPredictor, first, eta, 0, shape.rowsIn(chunk));
            value += likelihood.pass(chunk, eta, chunkScore, chunkWeight, lanes);
            for (int i = 0; i < shape.rowsIn(chunk); i++) {
                score[first + i] = chunkScore[i] / dispersion;
                weight[first + i] = chunkWeight[i] / dispersion;
            }
        }
        return value / dispersion;
    }
}

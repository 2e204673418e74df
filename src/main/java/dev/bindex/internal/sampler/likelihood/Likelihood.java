package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.model.Family;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The true likelihood, at a current point and one candidate. Each row's linear predictor is kept as its two terms,
 * the offset v'm and the contrast f(u), so a move recomputes only the term that it changes. Terms are always computed
 * afresh, never updated, which lets a restored chain find the same bits. Gaussian values are for phi = 1.
 */
public final class Likelihood {
    private final Design design;
    private final Kernels kernels;
    private final ChunkTeam team;
    private final RowMatrix x;
    private final ContrastEvaluator evaluator;
    private final ChunkTeam.Task task = this::passChunk;

    private final double[] storedM;
    private final double[] storedGradient;
    private final double[][] residual;
    private final double[][] weight;
    private final double[][] chunkGradient;
    private final double[] chunkValue;

    private double[][] offset;
    private double[][] spareOffset;
    private double[][] contrast;
    private double[][] spareContrast;
    private double value;
    private double candidateValue;
    private double[] gradient;
    private double[] candidateGradient;

    private boolean newOffset;
    private boolean newContrast;
    private boolean withFamily;
    private boolean keepsRows = true;
    private double @Nullable [][] knownPositions;

    Likelihood(Design design, Kernels kernels, ChunkTeam team) {
        this.design = design;
        this.kernels = kernels;
        this.team = team;
        x = design.index();
        evaluator =
                new ContrastEvaluator(kernels, x.columns(), design.settings().basis());
        int q = design.main().size();
        storedM = new double[q];
        storedGradient = new double[q];
        gradient = new double[q];
        candidateGradient = new double[q];
        chunkGradient = new double[x.chunks()][q];
        chunkValue = new double[x.chunks()];
        residual = x.newVector();
        weight = x.newVector();
        offset = x.newVector();
        spareOffset = x.newVector();
        contrast = x.newVector();
        spareContrast = x.newVector();
    }

    /** Whether passes keep {@link #residual} and {@link #weight}. On a large trial, writing them costs memory traffic. */
    public void keepRows(boolean keep) {
        keepsRows = keep;
    }

    /** Makes these parameters the current point. */
    public double moveTo(Parameters point) {
        design.main().toStored(point.m, storedM);
        setEvaluator(point.beta, point.gamma);
        pass(true, true, true);
        accept();
        return value;
    }

    /** The log likelihood of a candidate with other main effects. */
    public double tryMain(double[] m) {
        design.main().toStored(m, storedM);
        return pass(true, false, true);
    }

    /** The log likelihood of a candidate with another contrast. */
    public double tryContrast(double[] beta, double[] gamma) {
        setEvaluator(beta, gamma);
        return pass(false, true, true);
    }

    /** As {@link #tryContrast} where the rows' positions are known, and without the gradient. */
    public double tryCurve(double[][] positions, double[] gamma) {
        evaluator.setCurve(gamma, 0);
        knownPositions = positions;
        return pass(false, true, true);
    }

    /** Changes the current offset alone; value and gradient are stale until a candidate is accepted. */
    public void setOffset(double[] m) {
        design.main().toStored(m, storedM);
        pass(true, false, false);
        accept();
    }

    /** Changes the current contrast alone; value and gradient are stale until a candidate is accepted. */
    public void setContrast(double[] beta, double[] gamma) {
        setEvaluator(beta, gamma);
        pass(false, true, false);
        accept();
    }

    /** Makes the last candidate the current point. */
    public void accept() {
        if (newOffset) {
            double[][] old = offset;
            offset = spareOffset;
            spareOffset = old;
        }
        if (newContrast) {
            double[][] old = contrast;
            contrast = spareContrast;
            spareContrast = old;
        }
        double[] old = gradient;
        gradient = candidateGradient;
        candidateGradient = old;
        value = candidateValue;
    }

    public double value() {
        return value;
    }

    /** V'(y - mu) at the current point. */
    public double[] gradient() {
        return gradient;
    }

    public double[] candidateGradient() {
        return candidateGradient;
    }

    /** v'm, with any log exposure, at the current point. */
    public double[][] offset() {
        return offset;
    }

    public double[][] contrast() {
        return contrast;
    }

    /** y - mu at the last point evaluated, accepted or not. */
    public double[][] residual() {
        return residual;
    }

    /** The working weights at the last point evaluated, accepted or not. */
    public double[][] weight() {
        return weight;
    }

    private void setEvaluator(double[] beta, double[] gamma) {
        evaluator.set(beta, gamma, design.scaling().indexSd(beta, 0));
    }

    private double pass(boolean offsetChanges, boolean contrastChanges, boolean family) {
        newOffset = offsetChanges;
        newContrast = contrastChanges;
        withFamily = family;
        team.run(task, x.chunks());
        knownPositions = null;
        candidateValue = 0;
        Arrays.fill(storedGradient, 0);
        for (int chunk = 0; chunk < chunkValue.length; chunk++) {
            candidateValue += chunkValue[chunk];
            SmallVectors.addScaled(1, chunkGradient[chunk], storedGradient);
        }
        design.main().fromStored(storedGradient, candidateGradient);
        return candidateValue;
    }

    private void passChunk(int chunk, Workspace work) {
        int rows = x.rowsIn(chunk);
        double[] rowOffset = (newOffset ? spareOffset : offset)[chunk];
        double[] rowContrast = (newContrast ? spareContrast : contrast)[chunk];
        if (newOffset) {
            design.main().times(kernels, chunk, storedM, rowOffset);
            double[][] logExposure = design.logExposure();
            if (logExposure != null) {
                SmallVectors.addScaled(1, logExposure[chunk], rowOffset);
            }
        }
        if (knownPositions != null) {
            evaluator.curveAt(knownPositions[chunk], rows, rowContrast);
        } else if (newContrast) {
            evaluator.evaluate(x, chunk, rowContrast);
        }
        if (withFamily) {
            kernels.multiplyAdd(design.arm()[chunk], rowContrast, rowOffset, rows, work.rows);
            // A short chunk needs zeros after its last row, which only its own arrays have.
            boolean inScratch = !keepsRows && rows == RowMatrix.CHUNK;
            double[] rowResidual = inScratch ? work.residual : residual[chunk];
            chunkValue[chunk] = familyPass(chunk, rowResidual, inScratch ? work.weight : weight[chunk], work);
            if (knownPositions == null) {
                design.main().transposeTimes(kernels, chunk, rowResidual, chunkGradient[chunk], work.lanes);
            }
        }
    }

    private double familyPass(int chunk, double[] rowResidual, double[] rowWeight, Workspace work) {
        int rows = x.rowsIn(chunk);
        double[] y = design.outcome()[chunk];
        Family family = design.settings().family();
        return switch (family) {
            case BINOMIAL -> kernels.binomial(y, work.rows, rows, rowResidual, rowWeight, work.lanes);
            case POISSON -> kernels.poisson(y, work.rows, rows, rowResidual, rowWeight, work.lanes);
            case GAUSSIAN -> kernels.gaussian(y, work.rows, rows, rowResidual, rowWeight, work.lanes);
        };
    }
}

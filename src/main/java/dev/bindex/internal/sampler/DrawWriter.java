package dev.bindex.internal.sampler;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.GapDesign;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.IndexTerm;
import dev.bindex.internal.term.Term;
import org.jspecify.annotations.Nullable;

/** Writes a chain's point as a draw, block by block. It allocates nothing, and is not thread-safe. */
final class DrawWriter {
    private final ChainContext context;
    private final DrawLayout layout;
    private final IndexTerm[] slots;
    private final IndexDesign[] designs;
    private final ParameterBlock[] familyBlocks;
    private final ParameterBlock[] curveScales;
    private final int contrastTerms;
    private final double[] levelAxis;
    private final double[] sd;

    /** Which of the chain's terms goes to each place in the draw. */
    private final int[] order;

    private final double[] rowSum = new double[RowMatrix.CHUNK];
    private final double[] termRows = new double[RowMatrix.CHUNK];
    private final @Nullable GapDesign gaps;
    private final Term.@Nullable Evaluator gapEffect;
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private double mean;

    DrawWriter(ChainContext context) {
        this.context = context;
        layout = context.design().layout();
        slots = layout.indexTerms().toArray(IndexTerm[]::new);
        designs = context.design().indexTerms().toArray(IndexDesign[]::new);
        familyBlocks = layout.familyBlocks().toArray(ParameterBlock[]::new);
        curveScales = layout.curveScales().toArray(ParameterBlock[]::new);
        contrastTerms = layout.extensions().indices();
        levelAxis = new CurvePrior(context.design().basis()).axis(0);
        sd = new double[slots.length];
        order = new int[slots.length];
        gaps = context.design().gaps();
        gapEffect = gaps == null ? null : gaps.evaluator(context.kernels());
    }

    /**
     * Writes the point, whose terms the likelihood must hold, in the outcome's units.
     *
     * @param mirrored whether to write the mirror image of the chain's leading term
     */
    void write(Parameters point, boolean mirrored, double[] draw) {
        if (slots.length > 1) {
            sortTerms();
        }
        double level = SmallVectors.dot(levelAxis, point.leading().gamma) * levelAxis[0];
        double gapMean = 0;
        if (gaps != null && gapEffect != null) {
            gaps.write(point.m, draw);
            gapEffect.set(draw, 0, Double.NaN);
            gapMean = gaps.meanEffect(point.m);
        }
        for (int slot = 0; slot < slots.length; slot++) {
            int term = order[slot];
            // The level goes with the largest term.
            writeTerm(
                    point.indices[term],
                    designs[term],
                    slots[slot],
                    (slot == 0 ? level - gapMean : 0) - (term == 0 ? level : 0),
                    draw);
            if (term == 0 && mirrored) {
                slots[slot].mirror(draw, 0);
            }
        }
        layout.main().write(point.m, draw);
        for (int j = 0; j < familyBlocks.length; j++) {
            draw[familyBlocks[j].start()] = point.family[j];
        }
        if (curveScales.length > 0) {
            draw[curveScales[0].start()] = point.indices[order[0]].tau1;
            draw[curveScales[1].start()] = point.indices[order[0]].tau2;
        }
        draw[layout.effectSd().start()] = sdOfSum(0, contrastTerms, true);
        draw[layout.averageEffect().start()] = mean - gapMean;
        ParameterBlock termSd = layout.termSd();
        for (int slot = 0; termSd != null && slot < contrastTerms; slot++) {
            draw[termSd.start() + slot] = sd[order[slot]];
        }
        ParameterBlock mainScale = layout.mainScale();
        if (mainScale != null) {
            draw[mainScale.start()] = point.mainSd;
        }
        ParameterBlock groupSd = layout.groupSd();
        if (groupSd != null) {
            groupSd.write(point.groupSd, draw);
        }
        layout.toOutcomeUnits(draw, context.design().scaling());
    }

    /** The contrast's terms from the largest down, and then the prognostic ones likewise. */
    private void sortTerms() {
        for (int term = 0; term < order.length; term++) {
            sd[term] = sdOfSum(term, term + 1, false);
            int slot = term;
            for (int first = term < contrastTerms ? 0 : contrastTerms;
                    slot > first && sd[order[slot - 1]] < sd[term];
                    slot--) {
                order[slot] = order[slot - 1];
            }
            order[slot] = term;
        }
    }

    private static void writeTerm(
            IndexParameters term, IndexDesign design, IndexTerm slot, double addedLevel, double[] draw) {
        slot.direction().write(term.beta, draw);
        for (int j = 0; j < term.gamma.length; j++) {
            draw[slot.curve().start() + j] = term.gamma[j] + addedLevel;
        }
        ParameterBlock window = slot.window();
        if (window == null) {
            return;
        }
        int first = slot.direction().start();
        double squares = 0;
        for (int j = 0; j < term.beta.length; j++) {
            draw[first + j] *= design.toDrawScale(j);
            squares += draw[first + j] * draw[first + j];
        }
        double length = Math.sqrt(squares);
        for (int j = 0; j < term.beta.length; j++) {
            draw[first + j] /= length;
        }
        draw[window.start()] = length * term.zoom / design.indexSd(term.beta);
        draw[window.start() + 1] = term.shift();
    }

    /** The sd over the trial's patients of the sum of a range of terms. It leaves their mean in {@link #mean}. */
    private double sdOfSum(int from, int to, boolean withGaps) {
        RowMatrix shape = context.design().index();
        double meanSquare = 0;
        mean = 0;
        for (int chunk = 0; chunk < shape.chunks(); chunk++) {
            int rows = shape.rowsIn(chunk);
            boolean startsWithGaps = withGaps && evaluateGaps(chunk);
            double[] values = startsWithGaps ? rowSum : context.likelihood().values(from, chunk, rowSum);
            for (int term = startsWithGaps ? from : from + 1; term < to; term++) {
                double[] more = context.likelihood().values(term, chunk, termRows);
                for (int i = 0; i < rows; i++) {
                    rowSum[i] = values[i] + more[i];
                }
                values = rowSum;
            }
            mean += context.kernels().sum(values, rows, lanes) / shape.rows();
            meanSquare += context.kernels().dot(values, values, rows, lanes) / shape.rows();
        }
        return Math.sqrt(Math.max(0, meanSquare - mean * mean));
    }

    /** Writes one chunk of the gaps' effects to {@link #rowSum}, if the trial has gaps. */
    private boolean evaluateGaps(int chunk) {
        if (gaps == null || gapEffect == null) {
            return false;
        }
        gapEffect.evaluate(gaps.columns(), chunk, rowSum);
        return true;
    }
}

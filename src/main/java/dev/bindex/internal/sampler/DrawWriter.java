package dev.bindex.internal.sampler;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.ContrastTerms;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.IndexRole;
import dev.bindex.internal.term.IndexTerm;
import dev.bindex.internal.term.Multiplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a chain's point as a draw, block by block. It allocates nothing, and is not thread-safe. */
final class DrawWriter {
    private final ChainContext context;
    private final DrawLayout layout;
    private final IndexTerm[] slots;
    private final IndexDesign[] designs;
    private final ParameterBlock[] familyBlocks;
    private final ParameterBlock[] curveScales;
    private final ContrastTerms[] contrasts;
    /** The terms of each contrast, and then the prognostic ones. Only the terms within one set can change places. */
    private final int[][] sets;

    private final TermWriter[] fixedTerms;

    /** The values of each index term, as a sum of one, and those of all the terms of the contrast that the layout describes. */
    private final TermWriter.Rows[][] indexRows;

    private final TermWriter.Rows[] contrastRows;

    private final double[] levelAxis;
    private final double[] sd;

    /** Which of the chain's terms goes to each place in the draw. */
    private final int[] order;

    private final double[] rowSum = new double[RowMatrix.CHUNK];
    private final double[] termRows = new double[RowMatrix.CHUNK];

    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private double mean;

    DrawWriter(ChainContext context) {
        this.context = context;
        layout = context.design().layout();
        slots = layout.indexTerms().toArray(IndexTerm[]::new);
        designs = context.design().indexTerms().toArray(IndexDesign[]::new);
        familyBlocks = layout.familyBlocks().toArray(ParameterBlock[]::new);
        curveScales = layout.curveScales().toArray(ParameterBlock[]::new);
        contrasts = ContrastTerms.of(context.design()).toArray(ContrastTerms[]::new);
        int[] prognostic = IntStream.range(0, designs.length)
                .filter(term -> designs[term].role() == IndexRole.PROGNOSTIC)
                .toArray();
        sets = Stream.concat(Stream.of(contrasts).map(ContrastTerms::terms), Stream.of(prognostic))
                .toArray(int[][]::new);
        levelAxis = new CurvePrior(context.design().basis()).axis(0);
        sd = new double[slots.length];
        order = IntStream.range(0, slots.length).toArray();
        fixedTerms = TermWriter.of(context).toArray(TermWriter[]::new);
        indexRows = IntStream.range(0, slots.length)
                .mapToObj(term -> new TermWriter.Rows[] {TermWriter.held(context, term)})
                .toArray(TermWriter.Rows[][]::new);
        contrastRows = Stream.concat(
                        Stream.of(fixedTerms)
                                .filter(term -> term.multiplier() == Multiplier.CENTRED_ARM)
                                .map(TermWriter::rows),
                        IntStream.of(sets[0]).mapToObj(term -> TermWriter.held(context, term)))
                .toArray(TermWriter.Rows[]::new);
    }

    /**
     * Writes the point, whose terms the likelihood must hold, in the outcome's units.
     *
     * @param mirrored for each of the chain's terms, whether to write its mirror image
     */
    void write(Parameters point, boolean[] mirrored, double[] draw) {
        for (int[] set : sets) {
            sort(set);
        }
        // What the other terms gain in being written, the contrast's level gives up.
        double lift = 0;
        for (TermWriter term : fixedTerms) {
            lift += term.write(point, draw);
        }
        for (int slot = 0; slot < slots.length; slot++) {
            int term = order[slot];
            writeTerm(point.indices[term], designs[term], slots[slot], draw);
            if (mirrored[term]) {
                slots[slot].mirror(draw, 0);
            }
        }
        for (int k = 0; k < contrasts.length; k++) {
            moveLevel(point, contrasts[k].leading(), sets[k], draw);
        }
        // The layout has blocks that describe one contrast.
        int[] described = sets[0];
        addLevel(-lift, slots[described[0]], draw);
        layout.main().write(point.m, draw);
        for (int j = 0; j < familyBlocks.length; j++) {
            draw[familyBlocks[j].start()] = point.family[j];
        }
        if (curveScales.length > 0) {
            draw[curveScales[0].start()] = point.indices[order[described[0]]].tau1;
            draw[curveScales[1].start()] = point.indices[order[described[0]]].tau2;
        }
        draw[layout.effectSd().start()] = sdOfSum(contrastRows);
        draw[layout.averageEffect().start()] = mean - lift;
        ParameterBlock termSd = layout.termSd();
        for (int k = 0; termSd != null && k < described.length; k++) {
            draw[termSd.start() + k] = sd[order[described[k]]];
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

    /** Gives the places of a set of terms to those terms, from the largest sd down. */
    private void sort(int[] set) {
        for (int k = 0; set.length > 1 && k < set.length; k++) {
            int term = set[k];
            sd[term] = sdOfSum(indexRows[term]);
            int place = k;
            for (; place > 0 && sd[order[set[place - 1]]] < sd[term]; place--) {
                order[set[place]] = order[set[place - 1]];
            }
            order[set[place]] = term;
        }
    }

    /** In a draw a contrast's level belongs to its largest term, which need not be the chain's leading one. */
    private void moveLevel(Parameters point, int leading, int[] set, double[] draw) {
        for (int k = 1; k < set.length; k++) {
            if (order[set[k]] == leading) {
                double level = SmallVectors.dot(levelAxis, point.indices[leading].gamma) * levelAxis[0];
                addLevel(-level, slots[set[k]], draw);
                addLevel(level, slots[set[0]], draw);
            }
        }
    }

    private static void addLevel(double level, IndexTerm slot, double[] draw) {
        for (int j = slot.curve().start(); j < slot.curve().end(); j++) {
            draw[j] += level;
        }
    }

    private static void writeTerm(IndexParameters term, IndexDesign design, IndexTerm slot, double[] draw) {
        slot.direction().write(term.beta, draw);
        slot.curve().write(term.gamma, draw);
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

    /** The sd over the trial's patients of the sum of some terms. It leaves their mean in {@link #mean}. */
    private double sdOfSum(TermWriter.Rows[] terms) {
        RowMatrix shape = context.design().index();
        double meanSquare = 0;
        mean = 0;
        for (int chunk = 0; chunk < shape.chunks(); chunk++) {
            int rows = shape.rowsIn(chunk);
            double[] values = terms[0].values(chunk, rowSum);
            for (int k = 1; k < terms.length; k++) {
                double[] more = terms[k].values(chunk, termRows);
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
}

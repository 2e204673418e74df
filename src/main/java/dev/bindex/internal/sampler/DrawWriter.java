package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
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
import dev.bindex.internal.term.ArmCoding;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.IndexRole;
import dev.bindex.internal.term.IndexTerm;
import dev.bindex.internal.term.Multiplier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a chain's point as a draw, block by block. It allocates nothing, and is not thread-safe. */
final class DrawWriter {
    private static final double[] WHOLE = {1};

    private final ChainContext context;
    private final DrawLayout layout;
    private final Comparison[] comparisons;
    private final IndexDesign[] designs;
    private final ParameterBlock[] familyBlocks;
    private final ParameterBlock[] curveScales;
    private final int[] drawnGroups;

    /** The terms of the contrast, and the prognostic ones. Only the terms within one set can change places. */
    private final int[] ofContrast;

    private final int[] prognostic;
    private final int leading;

    private final CurvePrior prior;
    private final double[] sd;
    /** Each term's curves, with their ends tied. */
    private final double[][] tied;

    /** Which of the chain's terms goes to each place in the draw. */
    private final int[] order;

    /** For each index term, the values of each of its curves, as a sum of one. */
    private final TermWriter.Rows[][][] curveRows;

    private final double[] rowSum = new double[RowMatrix.CHUNK];
    private final double[] termRows = new double[RowMatrix.CHUNK];

    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private double mean;

    /** One arm's contrast with the control: its weights on the chain's curves, and its places in a draw. */
    private static final class Comparison {
        final double[] code;
        final DrawLayout layout;
        final IndexTerm[] slots;
        final TermWriter[] fixedTerms;

        /** The values of all the terms of the contrast. */
        final TermWriter.Rows[] rows;

        Comparison(ChainContext context, DrawLayout layout, double[] code, int[] indexTerms) {
            this.code = code;
            this.layout = layout;
            slots = layout.indexTerms().toArray(IndexTerm[]::new);
            fixedTerms = TermWriter.of(context, layout, code).toArray(TermWriter[]::new);
            rows = Stream.concat(
                            Stream.of(fixedTerms)
                                    .filter(term -> term.multiplier() == Multiplier.CENTRED_ARM)
                                    .map(TermWriter::rows),
                            IntStream.of(indexTerms).mapToObj(term -> TermWriter.ofIndex(context, term, code)))
                    .toArray(TermWriter.Rows[]::new);
        }
    }

    DrawWriter(ChainContext context) {
        this.context = context;
        Design design = context.design();
        layout = design.layout();
        designs = design.indexTerms().toArray(IndexDesign[]::new);
        familyBlocks = layout.familyBlocks().toArray(ParameterBlock[]::new);
        curveScales = layout.curveScales().toArray(ParameterBlock[]::new);
        drawnGroups = design.scaling().effectBy().stream()
                .flatMap(groups -> groups.drawn().stream())
                .mapToInt(Integer::intValue)
                .toArray();
        ContrastTerms contrast = ContrastTerms.of(design).get(0);
        leading = contrast.leading();
        ofContrast = contrast.terms();
        prognostic = IntStream.range(ofContrast.length, designs.length).toArray();
        List<DrawLayout> layouts = layout.comparisons();
        comparisons = new Comparison[layouts.size()];
        Arrays.setAll(
                comparisons,
                k -> new Comparison(context, layouts.get(k), ArmCoding.of(k + 1, layouts.size()), ofContrast));
        prior = new CurvePrior(design.basis(), IndexRole.LEADING, comparisons.length);
        tied = Stream.of(designs)
                .map(term -> new double[layout.basis() * term.curves()])
                .toArray(double[][]::new);
        sd = new double[designs.length];
        order = IntStream.range(0, designs.length).toArray();
        curveRows = new TermWriter.Rows[designs.length][][];
        Arrays.setAll(
                curveRows,
                term -> Stream.of(ArmCoding.singles(designs[term].curves()))
                        .map(code -> new TermWriter.Rows[] {TermWriter.ofIndex(context, term, code)})
                        .toArray(TermWriter.Rows[][]::new));
    }

    /**
     * Writes the point, whose terms the likelihood must hold, in the outcome's units.
     *
     * @param mirrored for each of the chain's terms, whether to write its mirror image
     */
    void write(Parameters point, boolean[] mirrored, double[] draw) {
        sort(point, ofContrast);
        sort(point, prognostic);
        for (int slot = 0; slot < order.length; slot++) {
            int term = order[slot];
            IndexTerm place = comparisons[0].slots[slot];
            writeIndex(point.indices[term], designs[term], place, draw);
            SmallVectors.copy(point.indices[term].gamma, tied[term]);
            designs[term].ends().tie(tied[term], designs[term].curves());
            for (int k = 0; k < designs[term].curves(); k++) {
                double[] code = designs[term].curves() == 1 ? WHOLE : comparisons[k].code;
                ArmCoding.combine(
                        code, tied[term], 0, draw, place.curves().get(k).start(), layout.basis());
            }
            if (mirrored[term]) {
                place.mirror(draw, 0);
            }
        }
        for (Comparison comparison : comparisons) {
            writeComparison(point, comparison, draw);
        }
        layout.main().write(point.m, draw);
        for (int j = 0; j < familyBlocks.length; j++) {
            draw[familyBlocks[j].start()] = point.family[j];
        }
        if (curveScales.length > 0) {
            draw[curveScales[0].start()] = point.indices[order[0]].tau1;
            draw[curveScales[1].start()] = point.indices[order[0]].tau2;
        }
        ParameterBlock termSd = layout.termSd();
        for (int k = 0; termSd != null && k < ofContrast.length; k++) {
            draw[termSd.start() + k] = sd[order[k]];
        }
        ParameterBlock mainScale = layout.mainScale();
        if (mainScale != null) {
            draw[mainScale.start()] = point.mainSd;
        }
        ParameterBlock groupSd = layout.groupSd();
        if (groupSd != null) {
            groupSd.write(point.groupSd, draw);
        }
        ParameterBlock groupEffectSd = layout.groupEffectSd();
        if (groupEffectSd != null) {
            draw[groupEffectSd.start()] = point.groupSd[point.groupSd.length - 1];
        }
        layout.toOutcomeUnits(draw, context.design().scaling());
    }

    /** Writes what one arm has besides its curves, and settles their levels. */
    private void writeComparison(Parameters point, Comparison arm, double[] draw) {
        // What the other terms gain in being written, the contrast's level gives up.
        double lift = 0;
        for (TermWriter term : arm.fixedTerms) {
            lift += term.write(point, draw);
        }
        moveLevel(point, arm, draw);
        addLevel(-lift, arm.slots[0], draw);
        draw[arm.layout.effectSd().start()] = sdOfSum(point, arm.rows);
        draw[arm.layout.averageEffect().start()] = mean - lift;
        ParameterBlock ofGroups = arm.layout.groupEffects();
        for (int k = 0; ofGroups != null && k < drawnGroups.length; k++) {
            draw[ofGroups.start() + k] = point.groupEffect(arm.code, drawnGroups[k]);
        }
    }

    /** Gives the places of a set of terms to those terms, from the largest sd down. */
    private void sort(Parameters point, int[] set) {
        for (int k = 0; set.length > 1 && k < set.length; k++) {
            int term = set[k];
            sd[term] = sdOfTerm(point, term);
            int place = k;
            for (; place > 0 && sd[order[set[place - 1]]] < sd[term]; place--) {
                order[set[place]] = order[set[place - 1]];
            }
            order[set[place]] = term;
        }
    }

    /** In a draw a contrast's level belongs to its largest term, which need not be the chain's leading one. */
    private void moveLevel(Parameters point, Comparison arm, double[] draw) {
        for (int slot = 1; slot < ofContrast.length; slot++) {
            for (int k = 0; order[slot] == leading && k < arm.code.length; k++) {
                double level = arm.code[k] * prior.level(point.indices[leading].gamma, k);
                addLevel(-level, arm.slots[slot], draw);
                addLevel(level, arm.slots[0], draw);
            }
        }
    }

    private static void addLevel(double level, IndexTerm slot, double[] draw) {
        for (int j = slot.curve().start(); j < slot.curve().end(); j++) {
            draw[j] += level;
        }
    }

    private static void writeIndex(IndexParameters term, IndexDesign design, IndexTerm slot, double[] draw) {
        slot.direction().write(term.beta, draw);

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

    /** The root of the mean variance of a term's curves, which is also that over all the pairs of arms. */
    private double sdOfTerm(Parameters point, int term) {
        double variance = 0;
        for (TermWriter.Rows[] curve : curveRows[term]) {
            variance += Math.pow(sdOfSum(point, curve), 2);
        }
        return Math.sqrt(variance / curveRows[term].length);
    }

    /** The sd over the trial's patients of the sum of some terms. It leaves their mean in {@link #mean}. */
    private double sdOfSum(Parameters point, TermWriter.Rows[] terms) {
        RowMatrix shape = context.design().index();
        double meanSquare = 0;
        mean = 0;
        for (int chunk = 0; chunk < shape.chunks(); chunk++) {
            int rows = shape.rowsIn(chunk);
            double[] values = terms[0].values(point, chunk, rowSum);
            for (int k = 1; k < terms.length; k++) {
                double[] more = terms[k].values(point, chunk, termRows);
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

package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.GapDesign;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.AdditiveTerm;
import dev.bindex.internal.term.ArmCoding;
import dev.bindex.internal.term.GapTerm;
import dev.bindex.internal.term.Multiplier;
import dev.bindex.internal.term.Term;
import java.util.ArrayList;
import java.util.List;

/** Writes one arm's part of a term that keeps its place from draw to draw, as the index terms do not. Writing allocates nothing. */
interface TermWriter {
    /** A term's values over the trial's rows. */
    @FunctionalInterface
    interface Rows {
        /** One chunk, before the multiplier: {@code scratch}, or an array not to be changed. */
        double[] values(Parameters point, int chunk, double[] scratch);
    }

    Multiplier multiplier();

    /** Writes the term's blocks, and returns by how much that lifts its values above those of the chain. */
    double write(Parameters point, double[] draw);

    /** Its values in the draw that was last written. */
    Rows rows();

    /** One for each such term of a comparison with the control, but for the linear main effects. */
    static List<TermWriter> of(ChainContext context, DrawLayout comparison, double[] code) {
        Design design = context.design();
        List<TermWriter> writers = new ArrayList<>();
        GapDesign gaps = design.gaps();
        GapTerm ofGaps = comparison.gaps();
        if (gaps != null && ofGaps != null) {
            writers.add(new OfGaps(gaps, ofGaps, code, ofGaps.evaluator(context.kernels())));
        }
        for (int k = 0; k < design.additiveTerms().size(); k++) {
            AdditiveTerm term = comparison.additiveTerms().get(k);
            writers.add(new OfAdditive(
                    context,
                    term,
                    k,
                    term.multiplier() == Multiplier.ONE ? new double[] {1} : code,
                    new double[term.values().size()]));
        }
        return writers;
    }

    /** An index term's curves under a code. The likelihood holds the values of one curve, but of several only their sum. */
    static Rows ofIndex(ChainContext context, int term, double[] code) {
        if (code.length == 1) {
            return held(context, term);
        }
        IndexDesign index = context.design().indexTerms().get(term);
        double[] curve = new double[context.design().basis().size()];
        ContrastEvaluator evaluator = new ContrastEvaluator(context.kernels(), index.dimension(), curve.length);
        return (point, chunk, scratch) -> {
            IndexParameters at = point.indices[term];
            ArmCoding.combine(code, at.gamma, curve);
            index.ends().tie(curve, 1);
            evaluator.setDirection(at.beta, 0, at.zoom / index.indexSd(at.beta), at.shift());
            evaluator.setCurve(curve, 0);
            evaluator.evaluate(index.covariates(), chunk, scratch);
            return scratch;
        };
    }

    private static Rows held(ChainContext context, int term) {
        return (point, chunk, scratch) -> context.likelihood().values(term, chunk, scratch);
    }

    /** A chain's columns for the gaps are centred, and a draw's are not. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record OfGaps(GapDesign gaps, GapTerm term, double[] code, Term.Evaluator evaluator) implements TermWriter {
        @Override
        public Multiplier multiplier() {
            return Multiplier.CENTRED_ARM;
        }

        @Override
        public double write(Parameters point, double[] draw) {
            gaps.write(term, code, point.m, draw);
            evaluator.set(draw, 0, Double.NaN);
            return gaps.meanEffect(term, draw);
        }

        @Override
        public Rows rows() {
            return (point, chunk, scratch) -> {
                evaluator.evaluate(gaps.columns(), chunk, scratch);
                return scratch;
            };
        }
    }

    /** The additive term at this position among them, with room for its values. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record OfAdditive(ChainContext context, AdditiveTerm term, int position, double[] code, double[] values)
            implements TermWriter {
        @Override
        public Multiplier multiplier() {
            return term.multiplier();
        }

        @Override
        public double write(Parameters point, double[] draw) {
            ArmCoding.combine(code, point.additive[position].values, values);
            term.values().write(values, draw);
            return 0;
        }

        @Override
        public Rows rows() {
            Design design = context.design();
            if (code.length == 1) {
                return held(context, design.indexTerms().size() + position);
            }
            return (point, chunk, scratch) -> {
                design.additiveTerms()
                        .get(position)
                        .sum(context.kernels(), values, chunk, design.index().rowsIn(chunk), scratch);
                return scratch;
            };
        }
    }
}

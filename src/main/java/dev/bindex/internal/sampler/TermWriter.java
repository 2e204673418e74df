package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.GapDesign;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.AdditiveTerm;
import dev.bindex.internal.term.Multiplier;
import dev.bindex.internal.term.Term;
import java.util.ArrayList;
import java.util.List;

/** Writes a term that keeps its place from draw to draw, as the index terms do not. Writing allocates nothing. */
interface TermWriter {
    /** A term's values over the trial's rows. */
    @FunctionalInterface
    interface Rows {
        /** One chunk, before the multiplier: {@code scratch}, or an array not to be changed. */
        double[] values(int chunk, double[] scratch);
    }

    Multiplier multiplier();

    /** Writes the term's blocks, and returns by how much that lifts its values above those of the chain. */
    double write(Parameters point, double[] draw);

    /** Its values in the draw that was last written. */
    Rows rows();

    /** One for each such term of a model, but for the linear main effects. */
    static List<TermWriter> of(ChainContext context) {
        Design design = context.design();
        List<TermWriter> writers = new ArrayList<>();
        GapDesign gaps = design.gaps();
        if (gaps != null) {
            writers.add(new OfGaps(gaps, gaps.evaluator(context.kernels())));
        }
        for (int k = 0; k < design.additiveTerms().size(); k++) {
            writers.add(new OfAdditive(
                    design.additiveTerms().get(k).term(),
                    k,
                    held(context, design.indexTerms().size() + k)));
        }
        return writers;
    }

    /** The values that the likelihood holds for the term with this number. */
    static Rows held(ChainContext context, int term) {
        return (chunk, scratch) -> context.likelihood().values(term, chunk, scratch);
    }

    /** A chain's columns for the gaps are centred, and a draw's are not. */
    record OfGaps(GapDesign gaps, Term.Evaluator evaluator) implements TermWriter {
        @Override
        public Multiplier multiplier() {
            return Multiplier.CENTRED_ARM;
        }

        @Override
        public double write(Parameters point, double[] draw) {
            gaps.write(point.m, draw);
            evaluator.set(draw, 0, Double.NaN);
            return gaps.meanEffect(point.m);
        }

        @Override
        public Rows rows() {
            return (chunk, scratch) -> {
                evaluator.evaluate(gaps.columns(), chunk, scratch);
                return scratch;
            };
        }
    }

    /** The additive term at this position among them. */
    record OfAdditive(AdditiveTerm term, int position, Rows rows) implements TermWriter {
        @Override
        public Multiplier multiplier() {
            return term.multiplier();
        }

        @Override
        public double write(Parameters point, double[] draw) {
            term.values().write(point.additive[position].values, draw);
            return 0;
        }
    }
}

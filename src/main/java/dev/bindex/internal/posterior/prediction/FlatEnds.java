package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.term.IndexTerm;
import dev.bindex.internal.term.Multiplier;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the patients who lie where a curve of the contrast is held flat, since their intervals do not widen as they
 * should. Terms change places between draws, so each of some draws has a vote. Immutable.
 */
public final class FlatEnds implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MOST_VOTES = 51;
    private static final int QUADRATURE_POINTS = 25;

    /**
     * The part of one term's index that its curve follows, or that most patients are in.
     *
     * @param weights of the standardised covariates, for an index whose sd is 1
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Span(double[] weights, double low, double high) implements Serializable {
        boolean excludes(double[] patient) {
            double index = SmallVectors.dot(weights, patient);
            return index < low || index > high;
        }
    }

    private final Scaling scaling;
    private final Span[][] votes;

    /** A term counts if it varies over the patients by more than the average effect's posterior sd, in some arm. */
    public FlatEnds(DrawSample sample, Scaling scaling) {
        this.scaling = scaling;
        DrawLayout layout = sample.layout();
        List<DrawLayout> comparisons = layout.comparisons();
        double[] least = comparisons.stream()
                .mapToDouble(each -> Math.sqrt(
                        Moments.variance(sample.column(each.averageEffect().start()))))
                .toArray();
        votes = new Span[layout.extensions().hasOneIndex() ? 0 : Math.min(MOST_VOTES, sample.size())][];
        for (int vote = 0; vote < votes.length; vote++) {
            double[] draw = sample.draw((int) ((vote + 0.5) * sample.size() / votes.length));
            votes[vote] = layout.indexTerms().stream()
                    .filter(term -> term.multiplier() == Multiplier.CENTRED_ARM)
                    .flatMap(term -> IntStream.range(0, least.length)
                            .boxed()
                            .flatMap(k -> span(term.in(k), draw, scaling, least[k]).stream())
                            .limit(1))
                    .toArray(Span[]::new);
        }
    }

    /** For each voting draw, the terms that count. There are none with one term, whose mean index says it all. */
    public List<List<Span>> votes() {
        return Arrays.stream(votes).map(List::of).toList();
    }

    /** Whether a patient, with this mean index in the leading term, is past the end of a curve that counts. */
    public boolean holds(double[][] index, int row, double meanIndex) {
        if (votes.length == 0 || !(Math.abs(meanIndex) <= SplineBasis.REACH)) {
            return Math.abs(meanIndex) > SplineBasis.REACH;
        }
        double[] patient = new double[scaling.index().size()];
        Arrays.setAll(patient, j -> scaling.index().get(j).standardise(index[j][row]));
        int past = 0;
        for (Span[] spans : votes) {
            for (Span span : spans) {
                if (span.excludes(patient)) {
                    past++;
                    break;
                }
            }
        }
        return 2 * past > votes.length;
    }

    /** A narrow window is flat within the data's range too, but there the data chose it so. */
    private static Optional<Span> span(IndexTerm term, double[] draw, Scaling scaling, double least) {
        ParameterBlock direction = term.direction();
        ParameterBlock window = term.window();
        double sd = scaling.indexSd(draw, direction.start());
        double zoom = window == null ? 1 : draw[window.start()] * sd;
        double shift = window == null ? 0 : draw[window.start() + 1];
        if (!(spread(term.curve(), draw, zoom, shift) > least)) {
            return Optional.empty();
        }
        double reach = SplineBasis.REACH;
        return Optional.of(new Span(
                direction.positions().mapToDouble(at -> draw[at] / sd).toArray(),
                Math.min(-reach, (-reach - shift) / zoom),
                Math.max(reach, (reach - shift) / zoom)));
    }

    /** The curve's sd over a normal index, which needs no patients. */
    private static double spread(ParameterBlock curve, double[] draw, double zoom, double shift) {
        SplineBasis basis = new SplineBasis(curve.size());
        double[] pieces = basis.newPieces();
        basis.toPieces(draw, curve.start(), pieces);
        double[] values = new double[RowMatrix.padded(QUADRATURE_POINTS)];
        Arrays.setAll(values, i -> basis.positionShift() + basis.positionScale() * (zoom * node(i) + shift));
        Kernels.scalar().spline(values, QUADRATURE_POINTS, pieces, basis.intervals(), values);
        double total = 0;
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < QUADRATURE_POINTS; i++) {
            double weight = StrictMath.exp(-node(i) * node(i) / 2);
            total += weight;
            sum += weight * values[i];
            squares += weight * values[i] * values[i];
        }
        return Math.sqrt(squares / total - (sum / total) * (sum / total));
    }

    private static double node(int i) {
        return SplineBasis.REACH * (2.0 * i / (QUADRATURE_POINTS - 1) - 1);
    }
}

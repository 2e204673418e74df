package dev.bindex.internal.report;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.term.IndexTerm;
import dev.bindex.internal.term.Multiplier;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * The contrast's terms as the calculator reads them: little-endian floats, term after term of draw after draw. A term
 * is the covariates' weights in its index, the index's shift if there are several terms, and then gamma. In a sparse
 * fit the weights are their count, and then the position and the value of each that is not 0.
 */
final class PackedDraws {
    /** 2.7 MB of text, which holds every draw of a default fit with 50 index covariates. */
    private static final int MOST_VALUES = 500_000;
    /** 3.7 MB, which holds every draw of three terms with five covariates each. */
    private static final int MOST_VALUES_OF_SEVERAL = 700_000;

    private final DrawSample sample;
    private final Scaling scaling;
    private final List<IndexTerm> terms;
    private final int count;

    PackedDraws(DrawSample sample, Scaling scaling) {
        this.sample = sample;
        this.scaling = scaling;
        DrawLayout layout = sample.layout();
        terms = layout.indexTerms().stream()
                .filter(term -> term.multiplier() == Multiplier.CENTRED_ARM)
                .toList();
        long values = size(IntStream.range(0, sample.size()));
        long most = terms.size() > 1 ? MOST_VALUES_OF_SEVERAL : MOST_VALUES;
        count = (int) Math.min(sample.size(), most * sample.size() / values);
    }

    /** How many of the sample's draws go into the page. */
    int count() {
        return count;
    }

    String base64() {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * (int) size(kept())).order(ByteOrder.LITTLE_ENDIAN);
        kept().mapToObj(sample::draw)
                .forEach(draw -> write(draw, scaling.indexSd(draw, 0), value -> bytes.putFloat((float) value)));
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    private IntStream kept() {
        return IntStream.range(0, count).map(i -> (int) ((long) i * sample.size() / count));
    }

    private long size(IntStream draws) {
        long[] values = {0};
        draws.forEach(draw -> write(sample.draw(draw), 1, unused -> values[0]++));
        return values[0];
    }

    private void write(double[] draw, double indexSd, DoubleConsumer out) {
        for (IndexTerm term : terms) {
            ParameterBlock window = term.window();
            ParameterBlock direction = term.direction();
            double slope = window == null ? 1 / indexSd : draw[window.start()];
            if (sample.layout().extensions().sparse()) {
                int[] used = direction.positions().filter(at -> draw[at] != 0).toArray();
                out.accept(used.length);
                for (int at : used) {
                    out.accept(at - direction.start());
                    out.accept(slope * draw[at]);
                }
            } else {
                direction.positions().forEach(at -> out.accept(slope * draw[at]));
            }
            if (window != null) {
                out.accept(draw[window.start() + 1]);
            }
            term.curve().positions().forEach(at -> out.accept(draw[at]));
        }
    }
}

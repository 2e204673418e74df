package dev.bindex.internal.report;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.prediction.GroupEffectDraws;
import dev.bindex.internal.term.AdditiveTerm;
import dev.bindex.internal.term.BrokenLine;
import dev.bindex.internal.term.GapTerm;
import dev.bindex.internal.term.IndexTerm;
import dev.bindex.internal.term.Multiplier;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The contrast's terms as the calculator reads them: little-endian floats, term after term of draw after draw. A term
 * is the covariates' weights in its index, the index's shift if there are several terms, and then gamma. In a sparse
 * fit the weights are their count, and then the position and the value of each that is not 0. The additive lines follow the
 * terms: the count of those present, and each one's covariate and values. Then come any gaps' coefficients. All that is repeated for each comparison. For an
 * {@link ArmCalculator}, each draw goes on with m, the prognostic terms and their lines, and the baseline.
 */
final class PackedDraws {
    /** 2.7 MB of text, which holds every draw of a default fit with 50 index covariates. */
    private static final int MOST_VALUES = 500_000;
    /** 3.7 MB, which holds every draw of three terms with five covariates each. */
    private static final int MOST_VALUES_OF_SEVERAL = 700_000;

    /** 4.8 MB. */
    private static final int MOST_VALUES_WITH_ARMS = 900_000;

    private final DrawSample sample;
    private final Scaling scaling;
    private final List<DrawLayout> comparisons;
    private final @Nullable UnaryOperator<double[]> baseline;
    private final @Nullable GroupEffectDraws groupEffects;
    private final int count;

    PackedDraws(DrawSample sample, Scaling scaling) {
        this.sample = sample;
        this.scaling = scaling;
        DrawLayout layout = sample.layout();
        comparisons = layout.comparisons();
        groupEffects = GroupEffectDraws.of(sample, scaling).orElse(null);
        OutcomeFamily family = layout.outcomeFamily();
        baseline = ArmCalculator.isWanted(layout) ? ArmCalculator.baseline(family) : null;
        long values = size(IntStream.range(0, sample.size()));
        long most = baseline != null
                ? MOST_VALUES_WITH_ARMS
                : layout.extensions().hasOneIndex() ? MOST_VALUES : MOST_VALUES_OF_SEVERAL;
        count = (int) Math.min(sample.size(), most * sample.size() / values);
    }

    /** How many of the sample's draws go into the page. */
    int count() {
        return count;
    }

    String base64() {
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * (int) size(kept())).order(ByteOrder.LITTLE_ENDIAN);
        kept().forEach(draw -> write(draw, value -> bytes.putFloat((float) value)));
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    private IntStream kept() {
        return IntStream.range(0, count).map(i -> (int) ((long) i * sample.size() / count));
    }

    private long size(IntStream draws) {
        long[] values = {0};
        draws.forEach(draw -> write(draw, unused -> values[0]++));
        return values[0];
    }

    private void write(int number, DoubleConsumer out) {
        double[] draw = sample.draw(number);
        for (int k = 0; k < comparisons.size(); k++) {
            DrawLayout comparison = comparisons.get(k);
            // The page is for a new group. The splines add up to 1, so a curve can carry that group's effect.
            double ofGroup = groupEffects == null ? 0 : groupEffects.ofNewGroup(k, number);
            comparison.curve().positions().forEach(at -> draw[at] += ofGroup);
            writeTerms(comparison, draw, Multiplier.CENTRED_ARM, out);
            GapTerm gaps = comparison.gaps();
            if (gaps != null) {
                gaps.coefficients().positions().forEach(at -> out.accept(draw[at]));
            }
        }
        if (baseline != null) {
            sample.layout().main().positions().forEach(at -> out.accept(draw[at]));
            writeTerms(sample.layout(), draw, Multiplier.ONE, out);
            Arrays.stream(baseline.apply(sample.familyParameters(number))).forEach(out);
        }
    }

    private void writeTerms(DrawLayout layout, double[] draw, Multiplier multiplier, DoubleConsumer out) {
        for (IndexTerm term : layout.indexTerms()) {
            if (term.multiplier() != multiplier) {
                continue;
            }
            ParameterBlock window = term.window();
            ParameterBlock direction = term.direction();
            double slope = window == null ? 1 / scaling.indexSd(draw, 0) : draw[window.start()];
            if (layout.extensions().sparse()) {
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
        writeLines(layout, draw, multiplier, out);
    }

    private static void writeLines(DrawLayout layout, double[] draw, Multiplier multiplier, DoubleConsumer out) {
        AdditiveTerm term = layout.additiveTerms().stream()
                .filter(each -> each.multiplier() == multiplier)
                .findAny()
                .orElse(null);
        int start = term == null ? 0 : term.values().start();
        List<BrokenLine> present = term == null
                ? List.of()
                : term.lines().stream()
                        .filter(line -> !line.isAbsent(draw, start))
                        .toList();
        out.accept(present.size());
        for (BrokenLine line : present) {
            out.accept(line.covariate());
            Arrays.stream(draw, start + line.first(), start + line.first() + line.size())
                    .forEach(out);
        }
    }
}

package dev.bindex.internal.report;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.text.Numbers;
import dev.bindex.table.Encoding;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the page needs to score a patient as {@code predict} does.
 *
 * @param draws base 64 of little-endian floats: for each draw, beta / sd(x'beta) and then gamma
 */
record Calculator(List<InputField> fields, List<IndexCovariate> covariates, int basis, double reach, String draws) {
    /** 2.7 MB of text, which holds every draw of a default fit with 50 index covariates. */
    private static final int MOST_VALUES = 500_000;

    /**
     * One column of the user's file.
     *
     * @param levels its labels; empty for numbers
     * @param binary whether it is a column of numbers that held only 0 and 1
     */
    record InputField(String name, List<String> levels, boolean binary) {}

    /** The number in a field if {@code level} is -1, or else whether the field has that level. */
    record FieldLevel(int field, int level) {}

    record IndexCovariate(String name, List<FieldLevel> factors, double centre, double scale, double min, double max) {}

    static Calculator of(Analysis analysis) {
        Encoding encoding = analysis.manifest().encoding();
        List<Encoding.Covariate> index = encoding.index();
        List<ColumnScale> scales = analysis.model().scaling().index();
        List<Encoding.Source> sources = index.stream()
                .flatMap(covariate -> covariate.factors().stream())
                .map(factor -> analysis.wording().source(factor.column()))
                .distinct()
                .toList();
        List<IndexCovariate> covariates = new ArrayList<>();
        for (int j = 0; j < index.size(); j++) {
            List<FieldLevel> factors = new ArrayList<>();
            for (Encoding.Factor factor : index.get(j).factors()) {
                Encoding.Source source = analysis.wording().source(factor.column());
                int level = factor.level() == null ? -1 : source.levels().indexOf(factor.level());
                factors.add(new FieldLevel(sources.indexOf(source), level));
            }
            ColumnScale scale = scales.get(j);
            covariates.add(new IndexCovariate(
                    Display.label(name(index.get(j), encoding)),
                    factors,
                    scale.centre(),
                    scale.scale(),
                    scale.min(),
                    scale.max()));
        }
        return new Calculator(
                sources.stream().map(source -> field(source, encoding, scales)).toList(),
                covariates,
                analysis.layout().basis(),
                SplineBasis.REACH,
                pack(analysis.sample(), analysis.model().scaling()));
    }

    /** As {@code predict} names it in its notes, but by the columns' labels. */
    private static String name(Encoding.Covariate covariate, Encoding encoding) {
        return new Encoding.Covariate(covariate.factors().stream()
                        .map(factor -> new Encoding.Factor(encoding.label(factor.column()), factor.level()))
                        .toList())
                .name();
    }

    private static InputField field(Encoding.Source source, Encoding encoding, List<ColumnScale> scales) {
        boolean binary = scales.stream().anyMatch(scale -> scale.name().equals(source.name()) && isBinary(scale));
        return new InputField(
                Display.label(encoding.label(source.name())),
                source.levels().stream().map(Display::label).toList(),
                binary);
    }

    /** Of all columns from 0 to 1, only one with nothing in between has this variance. */
    private static boolean isBinary(ColumnScale scale) {
        double variance = scale.centre() * (1 - scale.centre());
        return scale.min() == 0 && scale.max() == 1 && Math.abs(scale.scale() * scale.scale() - variance) < 1e-10;
    }

    /** The sample's draws that go into the page, evenly spaced. */
    private static int[] kept(DrawSample sample) {
        int most = MOST_VALUES / (sample.layout().indexCount() + sample.layout().basis());
        int count = Math.min(most, sample.size());
        return IntStream.range(0, count)
                .map(i -> (int) ((long) i * sample.size() / count))
                .toArray();
    }

    private static String pack(DrawSample sample, Scaling scaling) {
        DrawLayout layout = sample.layout();
        int[] kept = kept(sample);
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * kept.length * (layout.indexCount() + layout.basis()))
                .order(ByteOrder.LITTLE_ENDIAN);
        for (int number : kept) {
            double[] draw = sample.draw(number);
            double indexSd = scaling.indexSd(draw, 0);
            for (int j = 0; j < layout.indexCount(); j++) {
                bytes.putFloat((float) (draw[j] / indexSd));
            }
            for (int k = 0; k < layout.basis(); k++) {
                bytes.putFloat((float) draw[layout.curve().start() + k]);
            }
        }
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    static String note(Analysis analysis) {
        DrawSample sample = analysis.sample();
        int kept = kept(sample).length;
        String draws = kept == sample.total()
                ? "all " + Numbers.count(kept) + " posterior draws"
                : Numbers.count(kept) + " of the " + Numbers.count(sample.total()) + " posterior draws";
        if (kept == sample.size()) {
            return "The calculator uses " + draws + ", as bindex predict does, and gives the same results.";
        }
        return "To keep this page small, the calculator uses " + draws + ". bindex predict uses "
                + Numbers.count(sample.size()) + ", so its TBI can differ by about "
                + Display.number(1 / Math.sqrt(kept), 3) + ".";
    }
}

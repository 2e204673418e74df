package dev.bindex.internal.report;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.GapFacts;
import dev.bindex.internal.design.NormalScores;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.prediction.FlatEnds;
import dev.bindex.internal.text.Numbers;
import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the page needs to score a patient as {@code predict} does.
 *
 * @param terms the contrast's number of terms
 * @param spans as {@link FlatEnds#votes}
 * @param arms null where the contrast is all that the calculator gives
 * @param draws base 64 of {@link PackedDraws}
 */
record Calculator(
        List<InputField> fields,
        List<PageCovariate> covariates,
        List<PageGap> gaps,
        int basis,
        double reach,
        int terms,
        boolean sparse,
        List<List<FlatEnds.Span>> spans,
        @Nullable ArmCalculator arms,
        String draws) {
    /**
     * One column of the user's file.
     *
     * @param levels its labels; empty for numbers
     * @param binary whether it is a column of numbers that held only 0 and 1
     * @param standIns as {@link IncompleteRows#standIns}; empty if the field must be filled in
     * @param optional whether only the main effects need it
     * @param hadGaps whether any patient of the trial lacked it
     */
    record InputField(
            String name,
            List<String> levels,
            boolean binary,
            List<Double> standIns,
            boolean optional,
            boolean hadGaps) {}

    /** The number in a field if {@code level} is -1, whether that number is missing if it is -2, or else whether the field has that level. */
    record FieldLevel(int field, int level) {}

    /** A gap with an effect of its own, whose indicator is the product of the factors. */
    record PageGap(List<FieldLevel> factors, List<GapFacts.Slope> slopes) {}

    /** {@code knots} are those of any additive line, on the model's scale. */
    record PageCovariate(
            String name,
            List<FieldLevel> factors,
            double centre,
            double scale,
            double min,
            double max,
            @Nullable ScoreTable scores,
            List<Double> knots) {}

    /** As {@link NormalScores}. */
    record ScoreTable(List<Double> quantiles, List<Double> scores, double centre, double scale) {
        static @Nullable ScoreTable of(@Nullable NormalScores table) {
            return table == null
                    ? null
                    : new ScoreTable(
                            Arrays.stream(table.quantiles()).boxed().toList(),
                            Arrays.stream(table.scores()).boxed().toList(),
                            table.centre(),
                            table.scale());
        }
    }

    static Calculator of(Analysis analysis) {
        Encoding encoding = analysis.manifest().encoding();
        List<Encoding.Covariate> index = encoding.index();
        List<Encoding.Covariate> contrast =
                Stream.concat(index.stream(), encoding.gaps().stream()).toList();
        Scaling scaling = analysis.model().scaling();
        boolean arms = ArmCalculator.isWanted(analysis.layout());
        List<Encoding.Source> required = sources(analysis, contrast.stream());
        List<Encoding.Source> sources =
                arms ? sources(analysis, Stream.concat(contrast.stream(), encoding.main().stream())) : required;
        List<ColumnScale> scales =
                Stream.concat(scaling.index().stream(), scaling.main().stream()).toList();
        return new Calculator(
                sources.stream()
                        .map(source -> field(source, encoding, scales, !required.contains(source)))
                        .toList(),
                covariates(analysis, index, scaling.index(), sources),
                IntStream.range(0, scaling.gaps().size())
                        .mapToObj(k -> new PageGap(
                                factors(analysis, encoding.gaps().get(k), sources),
                                scaling.gaps().get(k).slopes()))
                        .toList(),
                analysis.layout().basis(),
                SplineBasis.REACH,
                analysis.layout().extensions().indices(),
                analysis.layout().extensions().sparse(),
                new FlatEnds(analysis.sample(), scaling).votes(),
                arms
                        ? ArmCalculator.of(
                                analysis,
                                covariates(analysis, encoding.main(), scaling.main(), sources),
                                encoding.stratumIndicators().stream()
                                        .map(stratum -> factors(analysis, stratum, sources))
                                        .toList())
                        : null,
                new PackedDraws(analysis.sample(), scaling).base64());
    }

    private static List<Encoding.Source> sources(Analysis analysis, Stream<Encoding.Covariate> covariates) {
        return covariates
                .flatMap(covariate -> covariate.factors().stream())
                .map(factor -> analysis.wording().source(factor.column()))
                .distinct()
                .toList();
    }

    private static List<PageCovariate> covariates(
            Analysis analysis,
            List<Encoding.Covariate> encoded,
            List<ColumnScale> scales,
            List<Encoding.Source> sources) {
        Encoding encoding = analysis.manifest().encoding();
        List<PageCovariate> covariates = new ArrayList<>();
        for (int j = 0; j < encoded.size(); j++) {

            ColumnScale scale = scales.get(j);
            covariates.add(new PageCovariate(
                    Display.label(name(encoded.get(j), encoding)),
                    factors(analysis, encoded.get(j), sources),
                    scale.centre(),
                    scale.scale(),
                    scale.min(),
                    scale.max(),
                    ScoreTable.of(scale.normalScores()),
                    scale.knots().stream().map(scale::standardise).toList()));
        }
        return covariates;
    }

    private static List<FieldLevel> factors(
            Analysis analysis, Encoding.Covariate covariate, List<Encoding.Source> sources) {
        List<FieldLevel> factors = new ArrayList<>();
        for (Encoding.Factor factor : covariate.factors()) {
            Encoding.Source source = analysis.wording().source(factor.column());
            int level = factor.level() == null
                    ? -1
                    : source.categorical() ? source.levels().indexOf(factor.level()) : -2;
            factors.add(new FieldLevel(sources.indexOf(source), level));
        }
        return factors;
    }

    /** As {@code predict} names it in its notes, but by the columns' labels. */
    private static String name(Encoding.Covariate covariate, Encoding encoding) {
        return new Encoding.Covariate(covariate.factors().stream()
                        .map(factor -> new Encoding.Factor(encoding.label(factor.column()), factor.level()))
                        .toList())
                .name();
    }

    private static InputField field(
            Encoding.Source source, Encoding encoding, List<ColumnScale> scales, boolean optional) {
        boolean binary = scales.stream().anyMatch(scale -> scale.name().equals(source.name()) && isBinary(scale));
        return new InputField(
                Display.label(encoding.label(source.name())),
                source.levels().stream().map(Display::label).toList(),
                binary,
                encoding.incomplete()
                        .map(kept -> kept.standIns().get(source.name()))
                        .orElse(List.of()),
                optional,
                encoding.incomplete()
                        .filter(kept -> kept.gaps().containsKey(source.name()))
                        .isPresent());
    }

    /** Of all columns from 0 to 1, only one with nothing in between has this variance. */
    private static boolean isBinary(ColumnScale scale) {
        double variance = scale.centre() * (1 - scale.centre());
        return scale.min() == 0 && scale.max() == 1 && Math.abs(scale.scale() * scale.scale() - variance) < 1e-10;
    }

    static String note(Analysis analysis) {
        DrawSample sample = analysis.sample();
        int kept = new PackedDraws(sample, analysis.model().scaling()).count();
        String gaps = analysis.manifest().encoding().incomplete().isPresent()
                ? "Leave a field empty if its value is unknown. "
                : "";
        String draws = kept == sample.total()
                ? "all " + Numbers.count(kept) + " posterior draws"
                : Numbers.count(kept) + " of the " + Numbers.count(sample.total()) + " posterior draws";
        if (kept == sample.size()) {
            return gaps + "The calculator uses " + draws + ", as bindex predict does, and gives the same results.";
        }
        return gaps + "To keep this page small, the calculator uses " + draws + ". bindex predict uses "
                + Numbers.count(sample.size()) + ", so its TBI can differ by about "
                + Display.number(1 / Math.sqrt(kept), 3) + ".";
    }
}

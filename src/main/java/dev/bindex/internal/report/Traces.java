package dev.bindex.internal.report;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.family.FamilyParameter;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The trace and rank plots of a few telling parameters, at a size that does not grow with the chains. */
final class Traces {
    private static final int MOST_CHAINS = 8;
    private static final int MOST_POINTS = 400;
    private static final int RANK_BINS = 20;

    record Trace(String name, List<TracedChain> chains) {}

    /**
     * One chain's part of both plots.
     *
     * @param number counted from 1
     * @param step the number of draws from one value to the next
     * @param rankShares the share of its draws in each equal part of all chains' ranks
     */
    record TracedChain(int number, long step, List<Double> values, List<Double> rankShares) {}

    private Traces() {}

    static List<Trace> of(Analysis analysis) {
        return Arrays.stream(parameters(analysis))
                .mapToObj(parameter -> trace(analysis, parameter))
                .toList();
    }

    /** The effect's mean and spread, the largest index coefficient, the main effect that mixes worst, and the family's own. */
    static int[] parameters(Analysis analysis) {
        DrawLayout layout = analysis.layout();
        IntStream.Builder chosen = IntStream.builder();
        layout.comparisons()
                .forEach(each -> chosen.add(each.averageEffect().start())
                        .add(each.effectSd().start()));
        if (hasCoefficients(layout)) {
            chosen.add(greatest(analysis, layout.direction().positions(), beta -> Math.abs(beta.mean())));
        }
        chosen.add(greatest(analysis, layout.main().positions(), Marginal::rhat));
        List<FamilyParameter> own = layout.outcomeFamily().parameters();
        for (FamilyParameter kind : oneOfEachKind(layout.outcomeFamily())) {
            IntStream positions = IntStream.range(0, own.size())
                    .filter(k -> own.get(k).title().equals(kind.title()))
                    .map(k -> layout.familyBlocks().get(k).start());
            chosen.add(greatest(analysis, positions, Marginal::rhat));
        }
        ParameterBlock groupSd = layout.groupSd();
        if (groupSd != null) {
            chosen.add(greatest(analysis, groupSd.positions(), Marginal::rhat));
        }
        return chosen.build().toArray();
    }

    /** The first of the family's parameters with each title, which all the cut points share, for example. */
    static List<FamilyParameter> oneOfEachKind(OutcomeFamily family) {
        Map<String, FamilyParameter> first = new LinkedHashMap<>();
        family.parameters().forEach(parameter -> first.putIfAbsent(parameter.title(), parameter));
        return List.copyOf(first.values());
    }

    private static boolean hasCoefficients(DrawLayout layout) {
        return layout.indexCount() > 1 && layout.extensions().hasOneIndex();
    }

    private static int greatest(Analysis analysis, IntStream positions, ToDoubleFunction<Marginal> measure) {
        List<Marginal> all = analysis.findings().parameters();
        return positions
                .boxed()
                .max(Comparator.comparing(all::get, Comparator.comparingDouble(measure)))
                .orElseThrow();
    }

    static String note(DrawSample sample) {
        OutcomeFamily family = sample.layout().outcomeFamily();
        String note = "Shown are the mean and spread of the effect, "
                + (hasCoefficients(sample.layout()) ? "the largest index coefficient, " : "")
                + oneOfEachKind(family).stream()
                        .map(parameter -> "the " + parameter.title()
                                + (family.hasBaseline() ? " with the highest R-hat, " : ", "))
                        .collect(Collectors.joining())
                + (sample.layout().groupSd() == null ? "" : "the groups' standard deviation, ")
                + "and the main effect with the highest R-hat.";
        long step = step(sample) * sample.stride();
        return note
                + (step > 1 ? " The traces show 1 draw in " + Numbers.count(step) + "." : "")
                + (sample.chains() > MOST_CHAINS ? " Only " + MOST_CHAINS + " of the chains are drawn." : "");
    }

    private static int step(DrawSample sample) {
        int longest =
                IntStream.range(0, sample.chains()).map(sample::length).max().orElseThrow();
        return (longest + MOST_POINTS - 1) / MOST_POINTS;
    }

    private static Trace trace(Analysis analysis, int parameter) {
        DrawSample sample = analysis.sample();
        double[] values = sample.column(parameter);
        Ranking ranking = Ranking.of(values);
        double[] edges = new double[RANK_BINS - 1];
        Arrays.setAll(edges, bin -> ranking.quantile((bin + 1.0) / RANK_BINS));
        int step = step(sample);
        List<TracedChain> chains = new ArrayList<>();
        for (int chain = 0; chain < sample.chains() && chains.size() < MOST_CHAINS; chain++) {
            double[] own = Arrays.copyOfRange(values, sample.start(chain), sample.start(chain) + sample.length(chain));
            if (own.length > 0) {
                List<Double> shown = IntStream.iterate(0, i -> i < own.length, i -> i + step)
                        .mapToObj(i -> Display.plotted(own[i]))
                        .toList();
                int number = analysis.manifest().chains().get(chain).chain() + 1;
                chains.add(new TracedChain(number, step * sample.stride(), shown, rankShares(own, edges)));
            }
        }
        return new Trace(Display.label(analysis.layout().names().get(parameter)), chains);
    }

    private static List<Double> rankShares(double[] values, double[] edges) {
        int[] counts = new int[RANK_BINS];
        for (double value : values) {
            int found = Arrays.binarySearch(edges, value);
            counts[found < 0 ? -found - 1 : found]++;
        }
        return Arrays.stream(counts)
                .mapToObj(count -> Display.plotted((double) count / values.length))
                .toList();
    }
}

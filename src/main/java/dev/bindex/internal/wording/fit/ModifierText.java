package dev.bindex.internal.wording.fit;

import dev.bindex.ArmEffect;
import dev.bindex.EffectModifier;
import dev.bindex.Estimate;
import dev.bindex.Summary;
import dev.bindex.internal.posterior.modifiers.Modifiers;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.TextTable;
import dev.bindex.internal.wording.Variation;
import java.io.PrintWriter;
import java.util.List;

/** The part of a summary that says which covariates change the effect, and how. */
final class ModifierText {
    private static final int LEAST_LISTED = 10;
    private static final int MOST_DIVIDED = 5;

    private ModifierText() {}

    static void print(Summary summary, PrintWriter out) {
        summary.effects().forEach(effect -> print(summary, effect, out));
    }

    private static void print(Summary summary, ArmEffect effect, PrintWriter out) {
        List<EffectModifier> all = effect.effectModifiers();
        if (all.isEmpty()) {
            return;
        }
        List<EffectModifier> likely = all.stream()
                .filter(each -> each.probability() >= Modifiers.LIKELY)
                .toList();
        int decimals = Numbers.decimalsFor(effect.averageEffect().sd());
        out.println("\nCovariates that change the effect" + SummaryText.of(summary, effect));
        if (!summary.effectVaries()) {
            out.println("  " + Variation.modifiersNotShown());
        }
        int listed = Math.min(all.size(), Math.max(LEAST_LISTED, likely.size()));
        TextTable table = new TextTable("", "probability", "influence", SummaryText.INTERVAL);
        for (EffectModifier each : all.subList(0, listed)) {
            addRow(table, each.name(), Numbers.probability(each.probability()), each.influence(), decimals);
        }
        table.print(out);
        if (listed < all.size()) {
            out.println("  and " + Numbers.count(all.size() - listed) + " more, none more probable than these");
        }
        out.println("  Influence is the sd of the effect as one covariate varies. The probability is that it passes");
        out.println("  " + Numbers.fixed(effect.leastInfluence().orElseThrow(), decimals)
                + ", which is three standard errors of the average effect.");
        if (summary.effectVaries()) {
            printSubgroups(
                    likely.stream()
                            .filter(each -> !each.subgroups().isEmpty())
                            .limit(MOST_DIVIDED)
                            .toList(),
                    decimals,
                    out);
        }
    }

    private static void printSubgroups(List<EffectModifier> modifiers, int decimals, PrintWriter out) {
        if (modifiers.isEmpty()) {
            return;
        }
        out.println("\nAverage effect in groups of the trial's patients");
        TextTable table = new TextTable("", "patients", "estimate", SummaryText.INTERVAL);
        for (EffectModifier modifier : modifiers) {
            for (EffectModifier.Subgroup group : modifier.subgroups()) {
                addRow(
                        table,
                        modifier.name() + ": " + group.label(),
                        Numbers.count(group.patients()),
                        group.effect(),
                        decimals);
            }
        }
        table.print(out);
    }

    private static void addRow(TextTable table, String label, String figure, Estimate estimate, int decimals) {
        table.row(label, figure, Numbers.fixed(estimate.mean(), decimals), SummaryText.interval(estimate, decimals));
    }
}

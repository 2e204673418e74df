package dev.bindex;

import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.modifiers.Modifiers;
import java.util.List;
import java.util.stream.IntStream;

/** Puts a fit's modifiers in the API's types. */
final class EffectModifiers {
    private static final int RANGES = 5;

    private EffectModifiers() {}

    static List<EffectModifier> of(Modifiers modifiers) {
        List<Modifiers.Influence> influences = modifiers.influences();
        List<List<Modifiers.Group>> groups = modifiers.groups(influences, RANGES);
        return IntStream.range(0, influences.size())
                .mapToObj(k -> modifier(influences.get(k), groups.get(k)))
                .toList();
    }

    private static EffectModifier modifier(Modifiers.Influence influence, List<Modifiers.Group> groups) {
        return new EffectModifier(
                influence.name(),
                influence.probability(),
                estimate(influence.size()),
                groups.stream()
                        .map(group ->
                                new EffectModifier.Subgroup(group.label(), group.patients(), estimate(group.effect())))
                        .toList());
    }

    private static Estimate estimate(DrawSpread spread) {
        return new Estimate(spread.mean(), spread.sd(), spread.lower(), spread.upper());
    }
}

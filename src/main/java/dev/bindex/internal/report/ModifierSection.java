package dev.bindex.internal.report;

import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.modifiers.Modifiers;
import dev.bindex.internal.posterior.modifiers.Modifiers.Influence;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.wording.Variation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The table of the characteristics that change the effect, and the figure of the effect against each.
 *
 * @param reading what the table says, and how far to trust it
 * @param margin the least influence that matters
 * @param scale what an influence is measured in
 * @param others the characteristics that the table has no room for; or empty
 */
record ModifierSection(
        String reading,
        String margin,
        String scale,
        List<ModifierRow> rows,
        String others,
        List<Panel> panels,
        String panelNote) {
    private static final int LEAST_PANELS = 6;
    private static final int MOST_PANELS = 12;
    private static final int LEAST_ROWS = 12;
    private static final int MOST_RANGES = 16;
    /** In a smaller range, the other characteristics of its patients make the line jagged. */
    private static final int PATIENTS_A_RANGE = 80;

    private static final int LEAST_RANGES = 5;

    /** {@code percent} is the length of the probability's bar. */
    record ModifierRow(String name, String probability, long percent, String influence, boolean matters) {}

    /** On the scale of the contrast; {@code x} is 0 for a level. */
    record GroupPoint(String label, double x, double mean, double lower, double upper) {}

    /** {@code ranges} says whether the groups are ranges of a number. */
    record Panel(String name, String verdict, boolean matters, boolean ranges, List<GroupPoint> groups) {}

    static ModifierSection of(Analysis analysis, Modifiers modifiers) {
        List<Influence> all = modifiers.influences();
        int likely =
                analysis.findings().heterogeneity().shown() ? modifiers.likely().size() : 0;
        int decimals = Numbers.decimalsFor(modifiers.margin());
        List<ModifierRow> rows = new ArrayList<>();
        for (Influence each : all) {
            DrawSpread size = each.size();
            rows.add(new ModifierRow(
                    name(analysis, each),
                    Numbers.probability(each.probability()),
                    Math.round(100 * each.probability()),
                    Display.number(size.mean(), decimals) + " (" + Display.number(size.lower(), decimals) + " to "
                            + Display.number(size.upper(), decimals) + ")",
                    rows.size() < likely));
        }
        int shown = Math.min(all.size(), Math.max(LEAST_ROWS, likely));
        int drawn = Math.min(all.size(), Math.max(LEAST_PANELS, Math.min(MOST_PANELS, likely)));
        return new ModifierSection(
                reading(analysis, likely),
                Display.number(modifiers.margin(), decimals),
                analysis.wording().family().words().contrast(),
                rows.subList(0, shown),
                rows.stream()
                        .skip(shown)
                        .map(row -> row.name() + " (" + row.probability() + ")")
                        .collect(Collectors.joining(", ")),
                panels(analysis, modifiers, rows.subList(0, drawn)),
                panelNote(analysis, drawn < all.size()));
    }

    private static String name(Analysis analysis, Influence influence) {
        return Display.label(influence.columns().stream()
                .map(analysis.manifest().encoding()::label)
                .collect(Collectors.joining(" × ")));
    }

    boolean hasPanels() {
        return !panels.isEmpty();
    }

    private static String reading(Analysis analysis, int likely) {
        if (!analysis.findings().heterogeneity().shown()) {
            return Variation.modifiersNotShown();
        }
        return (likely == 0
                        ? Variation.explainedBy("", false) + " "
                        : "The characteristics in bold are more likely than not to change the effect. ")
                + "A low probability does not rule a characteristic out: its part may be too small for this trial to "
                + "show, or another that goes with it may stand in for it.";
    }

    private static List<Panel> panels(Analysis analysis, Modifiers modifiers, List<ModifierRow> rows) {
        int ranges = Math.max(LEAST_RANGES, Math.min(MOST_RANGES, analysis.run().patients() / PATIENTS_A_RANGE));
        List<List<Modifiers.Group>> groups =
                modifiers.groups(modifiers.influences().subList(0, rows.size()), ranges);
        List<Panel> panels = new ArrayList<>();
        for (int k = 0; k < rows.size(); k++) {
            if (!groups.get(k).isEmpty()) {
                ModifierRow row = rows.get(k);
                boolean ranged = groups.get(k).size() > 1
                        && !Double.isNaN(groups.get(k).get(0).position());
                // Patients who lack a number have no place on its axis, and their gap has a panel of its own.
                List<GroupPoint> points = groups.get(k).stream()
                        .filter(group -> !ranged || !Double.isNaN(group.position()))
                        .map(ModifierSection::point)
                        .toList();
                panels.add(new Panel(row.name(), "Probability: " + row.probability(), row.matters(), ranged, points));
            }
        }
        return panels;
    }

    private static GroupPoint point(Modifiers.Group group) {
        return new GroupPoint(
                Display.label(group.label()),
                Double.isNaN(group.position()) ? 0 : Display.plotted(group.position()),
                Display.plotted(group.effect().mean()),
                Display.plotted(group.effect().lower()),
                Display.plotted(group.effect().upper()));
    }

    private static String panelNote(Analysis analysis, boolean someLeftOut) {
        return "Groups of fewer than " + Modifiers.LEAST_GROUP + " patients are left out."
                + (someLeftOut ? " Only the most probable characteristics are drawn." : "")
                + (analysis.run().patients() > Modifiers.MOST_PATIENTS
                        ? " The groups are drawn from a random " + Numbers.count(Modifiers.MOST_PATIENTS) + " patients."
                        : "");
    }
}

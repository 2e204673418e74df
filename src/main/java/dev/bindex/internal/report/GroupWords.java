package dev.bindex.internal.report;

import dev.bindex.internal.design.GroupFacts;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.term.GroupPrior;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** What the page says of random intercepts. It gives no group's intercept. */
final class GroupWords {
    private GroupWords() {}

    static boolean any(Analysis analysis) {
        return !groupings(analysis).isEmpty();
    }

    /** What the analysis counts. */
    static String unit(Analysis analysis) {
        return any(analysis) ? "row" : "patient";
    }

    /** Such as "72 by site:id, each in one arm"; empty without groups. */
    static String counts(Analysis analysis) {
        return groupings(analysis).stream()
                .map(groups -> Numbers.count(groups.count()) + " by " + name(analysis, groups)
                        + (groups.randomisedWhole() ? ", each in one arm" : ""))
                .collect(Collectors.joining("; "));
    }

    /** The finding's paragraph, for a fit with groups. */
    static String paragraph(Analysis analysis) {
        int first = Objects.requireNonNull(analysis.layout().groupSd()).start();
        List<String> spreads = new ArrayList<>();
        for (GroupFacts groups : groupings(analysis)) {
            Marginal sd = analysis.findings().parameters().get(first + spreads.size());
            int decimals = Numbers.decimalsFor(sd.sd());
            spreads.add(Display.number(sd.mean(), decimals) + " (95% interval " + Display.number(sd.lower(), decimals)
                    + " to " + Display.number(sd.upper(), decimals) + ") between the "
                    + Labels.count(groups.count(), "group") + " by " + name(analysis, groups));
        }
        return Display.label("The results allow for rows of one group being alike. The standard deviation of the"
                + " groups' intercepts"
                + (analysis.wording().family().link().givesRatio() ? ", on the log scale," : "") + " is "
                + Display.list(spreads) + ". Where this report counts patients, it counts rows."
                + ownEffects(analysis));
    }

    /** Starts with a space, unless it is empty. */
    private static String ownEffects(Analysis analysis) {
        ParameterBlock block = analysis.layout().groupEffectSd();
        if (block == null) {
            return "";
        }
        Marginal sd = analysis.findings().parameters().get(block.start());
        int decimals = Numbers.decimalsFor(sd.sd());
        return " Each " + name(analysis, analysis.model().scaling().effectBy().orElseThrow())
                + " also has a treatment effect of its own, and their standard deviation is "
                + Display.number(sd.mean(), decimals) + " (" + Display.number(sd.lower(), decimals) + " to "
                + Display.number(sd.upper(), decimals)
                + "). The average effect and each patient's are for a new one, and a patient's interval and TBI allow for that spread.";
    }

    static String prior(Analysis analysis) {
        return any(analysis)
                ? "normal, with a standard deviation that is " + GroupPrior.describe()
                        + (analysis.layout().groupEffectSd() == null ? "" : "; and likewise the groups' own effects")
                : "";
    }

    /** Ends in a space, unless it is empty. */
    static String inCalculator(Analysis analysis) {
        if (!any(analysis)) {
            return "";
        }
        if (analysis.layout().groupEffectSd() != null) {
            return "The effect differs between groups, and these results are for a new one. For a group of the trial, use bindex predict. ";
        }
        return "The effect is the same in every group"
                + (ArmCalculator.isWanted(analysis.layout())
                        ? ". The outcomes in each arm are for a typical group, as bindex predict gives for a new one. "
                        : ", so none is asked for. ");
    }

    /**
     * How many people some rows may stand for, which decides whether their outcomes can be shown. Any grouping into enough
     * groups might be of patients.
     */
    static int people(Trial trial, int[] rows) {
        return trial.groups().stream()
                .max(Comparator.comparingInt(Groups::count))
                .filter(groups -> groups.count() >= 2 * GroupTable.LEAST_SHOWN)
                .map(groups ->
                        (int) Arrays.stream(rows).map(groups::of).distinct().count())
                .orElse(rows.length);
    }

    private static List<GroupFacts> groupings(Analysis analysis) {
        return analysis.model().scaling().groups();
    }

    private static String name(Analysis analysis, GroupFacts groups) {
        return analysis.manifest().encoding().label(groups.name());
    }
}

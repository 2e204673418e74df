package dev.bindex.internal.report;

import dev.bindex.internal.encoding.DroppedRows;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.posterior.checks.Verdict;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.modifiers.Modifiers;
import dev.bindex.internal.posterior.prediction.ArmAverages;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.wording.FlagWording;
import dev.bindex.internal.wording.RefitCommand;
import dev.bindex.internal.wording.Remarks;
import dev.bindex.internal.wording.Unconverged;
import dev.bindex.internal.wording.Variation;
import dev.bindex.model.Advice;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The sentences that open the page.
 *
 * @param caveat why the results should not be acted on as they stand; empty if there is no such reason
 */
record Finding(String caveat, List<String> paragraphs, List<Warning> warnings) {
    /** @param command the refit that the text advises; or empty */
    record Warning(String text, String command) {}

    private static final int MOST_NAMED = 5;

    /** {@code modifiers} and {@code patients} have one for each comparison, or are empty. */
    static Finding of(Analysis analysis, List<PatientScores> patients, List<Modifiers> modifiers) {
        List<String> paragraphs = new ArrayList<>();
        List<Analysis> comparisons = analysis.comparisons();
        paragraphs.add("On average over the " + Labels.count(analysis.run().patients(), GroupWords.unit(analysis))
                + " analysed, " + comparisons.stream().map(Finding::average).collect(Collectors.joining(" Meanwhile, "))
                + observed(analysis) + convention(analysis.wording()));
        List<ArmAverages> arms = analysis.findings().arms();
        for (int k = 0; k < arms.size(); k++) {
            paragraphs.add(ArmSection.sentence(comparisons.get(k).wording(), arms.get(k)));
        }
        if (GroupWords.any(analysis)) {
            paragraphs.add(GroupWords.paragraph(analysis));
        }
        paragraphs.add(variation(analysis, patients, modifiers));
        if (!patients.isEmpty()) {
            paragraphs.add(recommendations(analysis.wording(), patients.get(0)));
        }
        return new Finding(caveat(analysis), paragraphs, warnings(analysis));
    }

    private static String caveat(Analysis analysis) {
        if (analysis.run().partial()) {
            return "Provisional: the computation has not finished. Do not base decisions on these results yet.";
        }
        if (!analysis.findings().convergence().converged()) {
            return "Provisional: the computation has not converged. " + Unconverged.consequence(analysis.findings());
        }
        List<String> faults = analysis.findings().checks().causes().stream()
                .map(Verdict::fault)
                .toList();
        if (!faults.isEmpty()) {
            return Display.label((analysis.findings().averageInDoubt()
                            ? "Do not rely on these results, the average included, as they stand: "
                            : "Take care with the results for single patients: ")
                    + String.join("; ", faults) + ". The warnings say what to do.");
        }
        return analysis.layout().method() == Method.PAPER
                ? "These results are too confident: the paper method that made them gives intervals that are too narrow."
                : "";
    }

    private static String average(Analysis analysis) {
        Wording wording = analysis.wording();
        Marginal effect = analysis.averageEffect();
        String estimate = wording.effect() + " " + wording.shown(effect.mean(), effect.upper() - effect.lower())
                + ", 95% interval " + wording.interval(effect.lower(), effect.upper());
        String result;
        if (effect.lower() <= 0 && effect.upper() >= 0) {
            result = "there was no clear difference in " + wording.measure() + " between " + wording.treated() + " and "
                    + wording.control() + " (" + estimate + ").";
        } else {
            boolean raised = effect.lower() > 0;
            String favoured = raised == analysis.model().higherIsBetter() ? wording.treated() : wording.control();
            result = wording.treated() + (raised ? " raised " : " lowered ") + wording.measure() + " compared with "
                    + wording.control() + " (" + estimate + "). This favours " + favoured + ".";
        }
        return result;
    }

    /** A ratio alone does not say how much is at stake. Arms randomised in varying ratios cannot be compared so. */
    private static String observed(Analysis analysis) {
        Trial trial = analysis.trial();
        if (trial == null
                || analysis.model().scaling().propensityVaries()
                || !analysis.findings().arms().isEmpty()) {
            return "";
        }
        Wording wording = analysis.wording();
        int[] all = IntStream.range(0, trial.size()).toArray();
        List<String> places = wording.several()
                ? wording.names().stream().map(name -> " with " + name).toList()
                : List.of(" in the control arm", " in the treated arm");
        return " The observed " + wording.observed() + " was "
                + Display.list(wording.columns()
                        .mapToObj(arm ->
                                GroupTable.observed(wording, trial, all, arm).value() + places.get(arm))
                        .toList())
                + ".";
    }

    private static String convention(Wording wording) {
        String threshold =
                wording.hasThreshold() ? ", and a benefit counts only if it is more than " + wording.threshold() : "";
        return " In this report " + wording.preference() + threshold + ".";
    }

    private static String variation(Analysis analysis, List<PatientScores> patients, List<Modifiers> modifiers) {
        Wording wording = analysis.wording();
        List<Encoding.Covariate> index = analysis.manifest().encoding().index();
        if (!analysis.variation().ranksPatients()) {
            return analysis.variation()
                    .unranked(index.size() == 1 ? Optional.of(wording.covariate(index.get(0))) : Optional.empty());
        }
        if (modifiers.isEmpty() && analysis.variation().severalTerms()) {
            return Variation.verdict(true);
        }
        List<String> clearest = (modifiers.isEmpty()
                        ? clearInIndex(analysis)
                        : modifiers.stream()
                                .flatMap(each -> each.likely().stream())
                                .flatMap(each -> each.columns().stream()))
                .map(column -> Display.label(analysis.manifest().encoding().label(column)))
                .distinct()
                .limit(MOST_NAMED)
                .toList();
        String text = Variation.explainedBy(clearest.isEmpty() ? "" : Display.list(clearest), index.size() == 1);
        List<String> ranges = new ArrayList<>();
        for (PatientScores each : patients) {
            double[] contrasts = each.contrast().clone();
            Arrays.sort(contrasts);
            int tenth = contrasts.length / 10;
            ranges.add("from " + wording.interval(contrasts[tenth], contrasts[contrasts.length - 1 - tenth])
                    + (wording.several() ? " with " + wording.names().get(ranges.size() + 1) : ""));
        }
        return ranges.isEmpty()
                ? text
                : text + " For the middle 80% of them, the estimated " + wording.effect() + " runs "
                        + Display.list(ranges) + ".";
    }

    /** The columns whose coefficients' intervals exclude 0, the largest first. */
    private static Stream<String> clearInIndex(Analysis analysis) {
        List<Encoding.Covariate> index = analysis.manifest().encoding().index();
        List<Marginal> beta = analysis.findings().parameters();
        return IntStream.range(0, index.size())
                .filter(j -> beta.get(j).lower() > 0 || beta.get(j).upper() < 0)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -Math.abs(beta.get(j).mean())))
                .flatMap(j -> index.get(j).factors().stream())
                .map(Encoding.Factor::column);
    }

    private static String recommendations(Wording wording, PatientScores patients) {
        int all = patients.trial().size();
        List<String> choices = new ArrayList<>();
        wording.columns().forEach(arm -> {
            int count = patients.recommended(arm).length;
            if (count > 0) {
                choices.add(wording.names().get(arm) + " for " + (count == all ? "all" : share(count, all))
                        + (choices.isEmpty() ? " of these patients" : ""));
            }
        });
        int last = choices.size() - 1;
        String choice =
                last == 0 ? choices.get(0) : String.join(", ", choices.subList(0, last)) + ", and " + choices.get(last);
        long sure = patients.sure();
        return "The model recommends " + choice + ". It is at least 95% sure of its choice for "
                + (sure == 0 ? "none" : sure == all ? "all" : Display.percent(sure, all)) + " of the patients.";
    }

    private static String share(long part, long all) {
        return Numbers.count(part) + " (" + Display.percent(part, all) + ")";
    }

    private static List<Warning> warnings(Analysis analysis) {
        List<Advice> warnings =
                new ArrayList<>(Remarks.warnings(analysis.findings(), analysis.sample(), analysis.run()));
        int dropped = analysis.run().dropped();
        // The summary has its own warning of a larger loss.
        if (dropped > 0 && !DroppedRows.areMany(dropped, analysis.run().patients())) {
            warnings.add(new Advice(
                    "The analysis leaves out " + Labels.count(dropped, GroupWords.unit(analysis)) + " ("
                            + Display.percent(
                                    dropped, (long) dropped + analysis.run().patients())
                            + ") with a missing value.",
                    "Results can mislead if they differ from the rest.",
                    ""));
        }
        if (analysis.trial() == null) {
            warnings.add(new Advice(
                    "The trial's patients are not kept with this fit, so this report leaves out "
                            + (!analysis.layout().extensions().hasOneIndex()
                                    ? "the characteristics that change the effect (Table 1), "
                                    : "")
                            + (analysis.wording().family().hasBaseline() ? "the outcomes in each arm, " : "")
                            + "the effect "
                            + "across patients (Figure 1), the groups by TBI (Table 2) and the numbers recommended each arm.",
                    "",
                    ""));
        }
        RefitCommand refit = new RefitCommand(analysis.manifest().origin().arguments(), "refitted-fit");
        return warnings.stream()
                .map(advice -> new Warning(
                        Display.label(FlagWording.ANY_FOLDER.apply(advice.text())),
                        refit.following(advice).map(RepeatCommand::typed).orElse("")))
                .toList();
    }
}

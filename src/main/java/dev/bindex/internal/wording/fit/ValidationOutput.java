package dev.bindex.internal.wording.fit;

import dev.bindex.Model;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.output.Json;
import dev.bindex.internal.study.Measured;
import dev.bindex.internal.study.Validation;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.text.TextTable;
import dev.bindex.model.Groups;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Encoding;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The result of a cross-validation, for people and for programs. R and Python show the same. */
public record ValidationOutput(Validation result, EncodedTrial trial, Model model, int folds) {
    public void printText(PrintWriter out) {
        Encoding encoding = trial.encoding();
        out.println("Trial    " + Numbers.count(trial.trial().size())
                + (trial.trial().groups().isEmpty() ? " patients" : " rows") + " in " + folds + " folds");
        for (Groups groups : trial.trial().groups()) {
            out.println("Groups   " + Numbers.count(groups.count()) + " by " + groups.name()
                    + (isWhole(groups) ? ", each kept in one fold" : "") + "; the standard errors allow for them");
        }
        SummaryText.choices(encoding, model).forEach(out::println);
        int decimals = Numbers.decimalsFor(result.rule().se());
        out.println();
        TextTable table = new TextTable(
                        "Policy", OutcomeText.meanName(model.family(), family().horizon()), "SE", "rule's gain", "SE")
                .row(cells("the fitted rule", decimals, result.rule()));
        List<String> arms = encoding.arms();
        boolean two = arms.size() == 2;
        List<String> given = new ArrayList<>();
        for (int k = 1; k <= arms.size(); k++) {
            int arm = k % arms.size();
            Validation.SingleArm single = result.arms().get(arm);
            String policy =
                    two ? (arm == 1 ? "treat everyone" : "treat no one") : "'" + arms.get(arm) + "' for everyone";
            table.row(cells(policy, decimals, single.value(), single.gain()));
            if (!two || arm == 1) {
                given.add("'" + arms.get(arm) + "' to " + Numbers.percent(single.share()));
            }
        }
        table.print(out);
        String better = two ? "better" : "best";
        String rate = Numbers.fixed(100 * Validation.ERROR_RATE, 0) + "%";
        String verdict = result.gainShown()
                ? "It does better than the " + better
                        + " single arm. Where there is no such gain, this is claimed at most " + rate + " of the time."
                : "It is not shown to do better than the " + better + " single arm (one-sided test at " + rate
                        + "). Either there is no such gain, or the trial is too small to show it.";
        out.println("\n" + Text.wrap("The rule gives " + String.join(", ", given) + " of the patients. " + verdict));
    }

    private boolean isWhole(Groups groups) {
        return groups.fixes(trial.trial().arm());
    }

    private OutcomeFamily family() {
        return Validation.shaped(model, trial.trial());
    }

    private static String[] cells(String policy, int decimals, Measured... figures) {
        String[] cells = new String[1 + 2 * figures.length];
        cells[0] = policy;
        for (int k = 0; k < figures.length; k++) {
            cells[1 + 2 * k] = Numbers.fixed(figures[k].mean(), decimals);
            cells[2 + 2 * k] = Numbers.fixed(figures[k].se(), decimals);
        }
        return cells;
    }

    public void printJson(PrintWriter out) throws IOException {
        Map<String, @Nullable Object> all = new LinkedHashMap<>();
        all.put("n", trial.trial().size());
        all.put("n_dropped", trial.dropped());
        all.put("folds", folds);
        // The keys that speak of one treated arm are null where there are several.
        Validation.SingleArm control = result.arms().get(0);
        Validation.SingleArm treated = result.arms().size() == 2 ? result.arms().get(1) : null;
        all.put("treated", treated == null ? null : trial.encoding().treated());
        all.put("control", trial.encoding().control());
        all.put("higher_is_better", model.higherIsBetter());
        all.put("rule", result.rule());
        all.put("treat_all", treated == null ? null : treated.value());
        all.put("treat_none", control.value());
        all.put("gain_over_treat_all", treated == null ? null : treated.gain());
        all.put("gain_over_treat_none", control.gain());
        all.put("share_treated", treated == null ? null : treated.share());
        all.put("gain_shown", result.gainShown());
        all.put("error_rate", Validation.ERROR_RATE);
        OutcomeFamily family = family();
        family.horizon().ifPresent(horizon -> all.put("horizon", horizon));
        if (!family.levels().isEmpty()) {
            all.put("levels", family.levels());
        }
        List<Map<String, Object>> groupings = new ArrayList<>();
        for (Groups groups : trial.trial().groups()) {
            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("name", groups.name());
            fields.put("count", groups.count());
            fields.put("randomised_whole", isWhole(groups));
            groupings.add(fields);
        }
        all.put("groups", groupings);
        all.put(
                "arms",
                IntStream.range(0, result.arms().size())
                        .mapToObj(this::fieldsOf)
                        .toList());
        Json.print(out, all);
    }

    private Map<String, Object> fieldsOf(int arm) {
        Validation.SingleArm single = result.arms().get(arm);
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", trial.encoding().arms().get(arm));
        fields.put("value", single.value());
        fields.put("gain", single.gain());
        fields.put("share_recommended", single.share());
        return fields;
    }
}

package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.model.Method;
import dev.bindex.table.Encoding;
import java.util.List;
import java.util.function.Predicate;

/** The refits that the checks advise, each with whatever else must change for it to run. */
public record Refits(FittedModel model, Encoding encoding) {
    /** Starts a remedy that needs something which only the exact method has. */
    Remedy exact(String words) {
        Remedy remedy = new Remedy(words);
        return model.settings().method() == Method.EXACT
                ? remedy
                : remedy.with(Setting.METHOD, Method.EXACT).implying("proposal_concentration", List.of());
    }

    /** The flexible model, without any count of terms that would override it. */
    Remedy flexible() {
        return exact("")
                .with(Setting.FLEXIBLE)
                .implying(Setting.INDICES, List.of())
                .implying(Setting.PROGNOSTIC_INDICES, List.of());
    }

    /** Gives a column random intercepts, and takes it out of the covariates. */
    Remedy grouping(String words, String column) {
        return leavingOut(column, exact(words).with(Setting.GROUP, column));
    }

    /** Takes a column out of the covariates, which the remedy's words must say. If that empties the index, no refit is advised. */
    Remedy leavingOut(String column, Remedy remedy) {
        Predicate<String> goes = name -> Labels.key(name).equals(Labels.key(column));
        if (encoding.sources().stream().map(Encoding.Source::name).noneMatch(goes)) {
            return remedy;
        }
        List<String> index = terms(encoding.index(), goes);
        if (index.isEmpty()) {
            return remedy.withoutCommand();
        }
        List<String> scores = model.settings().extensions().normalScores();
        if (scores.stream().anyMatch(goes)) {
            remedy.implying(
                    "normal_scores", scores.stream().filter(goes.negate()).toList());
        }
        return remedy.implying(Setting.INDEX, index).implying(Setting.MAIN, terms(encoding.main(), goes));
    }

    /** For a fit of a 0/1 outcome with an exposure, which become the status and the time. */
    public Remedy survival() {
        Remedy remedy = exact(
                        "For a hazard that may change with time, make the exposure the outcome, and the 0/1 column its "
                                + Setting.STATUS + ".")
                .with(Setting.FAMILY, Families.usualFor(OutcomeKind.TIME_TO_EVENT));
        return encoding.exposure()
                .map(time -> remedy.implying("outcome", List.of(time.name()))
                        .implying(Setting.STATUS, List.of(encoding.outcome()))
                        .implying(Setting.EXPOSURE, List.of()))
                .orElse(remedy);
    }

    /** The terms as the user named them, but for those that use some columns. */
    static List<String> terms(List<Encoding.Covariate> covariates, Predicate<String> leftOut) {
        return covariates.stream()
                .map(covariate -> covariate.factors().stream()
                        .map(Encoding.Factor::column)
                        .toList())
                .filter(columns -> columns.stream().noneMatch(leftOut))
                .map(columns -> String.join(":", columns))
                .distinct()
                .toList();
    }
}

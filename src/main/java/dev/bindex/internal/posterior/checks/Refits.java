package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.model.Method;
import dev.bindex.model.Stratification;
import dev.bindex.table.Encoding;
import dev.bindex.table.TableFindings;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The refits that the checks advise, each with whatever else must change for it to run. */
public record Refits(FittedModel model, Encoding encoding) {
    /** Strata with fewer rows than this on average are better as groups than as main effects. */
    private static final int SMALL_STRATUM = 30;

    /** Starts a remedy that needs something which only the exact method has. */
    Remedy exact(String words) {
        Remedy remedy = new Remedy(words);
        return model.settings().method() == Method.EXACT
                ? remedy
                : remedy.with(Setting.METHOD, Method.EXACT).implying("proposal_concentration", List.of());
    }

    /** The flexible model, without any choice of terms that would override it. */
    Remedy flexible() {
        return exact("")
                .with(Setting.FLEXIBLE)
                .implying(Setting.INDICES, List.of())
                .implying(Setting.PROGNOSTIC_INDICES, List.of())
                .implying(Setting.ADDITIVE, List.of());
    }

    /** Gives a column random intercepts, and takes it out of the covariates. */
    Remedy grouping(String words, String column) {
        return leavingOut(column, exact(words).with(Setting.GROUP, column));
    }

    /** Adds some columns to the strata. */
    Remedy withStrata(String words, List<String> columns) {
        List<String> all = Stream.concat(encoding.strata().stream(), columns.stream())
                .distinct()
                .toList();
        return new Remedy(words).with(Setting.STRATA, String.join(",", all)).implying(Setting.STRATA, all);
    }

    /** Gives each value of some strata an intercept, as a group or else as a main effect, and none a place in the index. */
    public Remedy stratifying(List<TableFindings.Strata> strata, int rows) {
        List<String> columns = strata.stream().map(TableFindings.Strata::name).toList();
        // Strata are crossed, so only the first is sure to leave each arm in every one.
        if (strata.size() == 1
                && encoding.strata().isEmpty()
                && strata.get(0).haveEachArm()
                && strata.get(0).count()
                        <= Math.min(Stratification.LIMIT, Math.max(Strata.FEWEST_SITES, rows / SMALL_STRATUM))) {
            boolean used = encoding.sources().stream().anyMatch(source -> columns.contains(source.name()));
            return withStrata(
                    "If it was measured after randomisation, " + (used ? "leave it out" : "do not adjust for it")
                            + ". If it was fixed before, as a study, site or period is, compare the arms within each of its values.",
                    columns);
        }
        List<String> groups = strata.stream()
                .filter(each -> each.count() >= Strata.FEWEST_SITES
                        && (each.count() > rows / SMALL_STRATUM || ColumnHint.of(each.name()) == ColumnHint.SITE))
                .map(TableFindings.Strata::name)
                .toList();
        List<String> index = terms(encoding.index(), columns::contains);
        boolean inIndex = !index.equals(terms(encoding.index(), column -> false));
        String words = "If it was measured after randomisation, " + (inIndex ? "leave it out" : "do not adjust for it")
                + ". If it was fixed before, as a study, site or period is, "
                + (encoding.arms().size() > 2
                        ? ""
                        : "give each patient's probability of treatment with " + Setting.PROPENSITY + ", or ")
                + "compare the arms within each of its values"
                + (inIndex ? " and keep it out of the index." : ".");
        List<String> effects =
                columns.stream().filter(name -> !groups.contains(name)).toList();
        Remedy remedy = groups.isEmpty() ? new Remedy(words) : exact(words);
        groups.forEach(group -> remedy.with(Setting.GROUP, group));
        if (index.isEmpty()) {
            return new Remedy(words);
        }
        columns.forEach(column -> leavingOut(column, remedy));
        if (groups.size() > 1) {
            remedy.implying(Setting.GROUP, groups);
        }
        if (effects.isEmpty()) {
            return remedy.implying(Setting.MAIN, terms(encoding.main(), columns::contains));
        }
        List<String> main = Stream.concat(terms(encoding.main(), columns::contains).stream(), effects.stream())
                .toList();
        Stream<String> labelled = encoding.sources().stream()
                .filter(source -> source.categorical() && !columns.contains(source.name()))
                .map(Encoding.Source::name);
        return remedy.with(Setting.MAIN, String.join(",", main))
                .implying(Setting.MAIN, main)
                .with(Setting.CATEGORICAL, String.join(",", effects))
                .implying(
                        Setting.CATEGORICAL,
                        Stream.concat(labelled, effects.stream()).toList());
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
        if (encoding.strata().stream().anyMatch(goes)) {
            remedy.implying(
                    Setting.STRATA,
                    encoding.strata().stream().filter(goes.negate()).toList());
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

package dev.bindex.table;

import static dev.bindex.table.TrialColumns.lists;

import dev.bindex.internal.encoding.ArmLabels;
import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnChecks;
import dev.bindex.internal.encoding.CompleteCases;
import dev.bindex.internal.encoding.Endings;
import dev.bindex.internal.encoding.Gaps;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Levels;
import dev.bindex.internal.encoding.Outcome;
import dev.bindex.internal.encoding.OutcomeRequest;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding.Covariate;
import dev.bindex.table.Encoding.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One encoding of one table: finds the columns, keeps the complete cases, and builds the trial. */
final class TrialEncoder {
    private final Roles roles;
    private final Table table;
    private final TrialColumns columns;
    private final List<String> notes;
    private final Map<String, SourceValues> sources = new LinkedHashMap<>();
    private final Trial.Builder trial = Trial.builder().noMainEffects();

    TrialEncoder(TrialColumns columns) {
        roles = columns.roles();
        this.columns = columns;
        table = columns.table();
        notes = columns.notes();
    }

    EncodedTrial encode() {
        if (roles.index.isEmpty()) {
            throw new BadInputException("Name at least one index covariate with " + Setting.INDEX + ".");
        }
        if (table.size() == 0) {
            throw new BadInputException("There are no rows of data in " + table.description() + ".");
        }
        if (Labels.key(roles.outcome).equals(Labels.key(roles.treatment))) {
            throw new BadInputException(Labels.quote(roles.outcome) + " cannot be both the outcome and the treatment.");
        }
        if (isStatus(roles.outcome) || isStatus(roles.treatment)) {
            throw new BadInputException(
                    "The status must be a column of its own. Give the time as the outcome, and with " + Setting.STATUS
                            + " the column that says whether it ended in the event.");
        }
        Column outcomeColumn = roles.status == null ? columns.events(roles.outcome) : columns.column(roles.outcome);
        Column status = roles.status == null ? null : columns.events(roles.status);
        Column treatment = columns.column(roles.treatment);
        List<List<Column>> indexTerms = terms(roles.index, Setting.INDEX);
        List<List<Column>> mainTerms = terms(roles.mainTerms(), Setting.MAIN);
        Column exposure = roles.exposure == null ? null : columns.column(roles.exposure);
        Column propensity = roles.propensityColumn == null ? null : columns.column(roles.propensityColumn);
        Column entry = entryColumn();
        List<Column> strataColumns = StratumCells.columns(columns);
        List<GroupLabels> groups = GroupLabels.ofTrial(roles, columns);
        checkFlags(status == null ? outcomeColumn : status, treatment, indexTerms, mainTerms);

        ArmLabels arms = ArmLabels.of(
                treatment,
                Levels.of(treatment, treatment.presentRows()),
                new ArmLabels.Request(roles.control, roles.treated, roles.arms));
        CompleteCases cases =
                new CompleteCases(roles.keepIncomplete ? columns.indispensable() : columns.inUse(), treatment, arms);
        cases.note(columns.indispensable(), notes);
        int[] rows = cases.rows();
        Outcome outcome = Outcome.of(
                outcomeColumn,
                status,
                status == null ? "" : table.label(status.name()),
                rows,
                new OutcomeRequest(roles.family, roles.endings, exposure != null, status != null, roles.levels),
                notes);
        outcome.addTo(trial, rows);
        if (entry != null) {
            addEntry(entry, outcomeColumn, rows);
        }
        int[] arm = arms.code(treatment);
        trial.source(table.origin().sourceOf(rows))
                .arms(
                        Arrays.stream(rows).map(row -> arm[row]).toArray(),
                        arms.names().toArray(String[]::new));
        if (roles.propensity != null) {
            trial.propensity(roles.propensity);
        }
        for (int k = 0; k < groups.size(); k++) {
            groups.get(k).addTo(trial, rows, notes);
            if (roles.effectBy != null
                    && lists(List.of(roles.effectBy), roles.groupTerms().get(k))) {
                trial.effectBy(groups.get(k).group().name());
            }
        }
        Source exposureSource = addPositive(
                exposure, Double.POSITIVE_INFINITY, rows, trial::exposure, "is not positive, as an exposure must be.");
        Source propensitySource = addPositive(
                propensity, 1, rows, trial::propensity, "is not strictly between 0 and 1, as a propensity must be.");

        GapFilling gaps = new GapFilling(
                rows,
                indexTerms.stream().flatMap(List::stream).map(Column::name).collect(Collectors.toSet()));
        List<Covariate> index = new ArrayList<>(gaps.withoutRepeats(
                gaps.withoutGapLevels(Terms.expand(describe(indexTerms, rows, gaps), Setting.INDEX)), sources));
        for (SourceValues values : sources.values()) {
            if (values.source.levels().size() == 1) {
                throw values.column.error("it is constant (always " + Labels.list(values.source.levels())
                        + ") in the rows used, so it cannot be an index covariate. Remove it from " + Setting.INDEX
                        + ".");
            }
        }
        List<Covariate> main = new ArrayList<>(gaps.withoutRepeats(
                gaps.withIndicators(Terms.expand(describe(mainTerms, rows, gaps), Setting.MAIN)), sources));
        strataColumns.forEach(column -> source(column, rows, gaps));
        List<Covariate> strata = StratumCells.of(
                strataColumns.stream().map(column -> sources.get(column.name())).toList(), rows);
        requireReferencesUsed();
        requireMemory(Stream.concat(index.stream(), main.stream()).distinct().count(), rows.length);
        List<RedundantCovariate> redundant = RedundantCovariate.in(index, gaps.gapsIn(index, sources), sources, rows);
        redundant.forEach(each -> leaveOut(each, index, main));
        index.forEach(covariate -> trial.index(covariate.name(), SourceValues.evaluate(covariate, sources, rows)));
        List<Covariate> indexGaps = gaps.gapsIn(index, sources);
        for (Covariate gap : indexGaps) {
            trial.gap(gap.name(), SourceValues.evaluate(gap, sources, rows), GapFilling.filledBy(gap, index));
        }
        StratumCells.addTo(trial, strata, main);
        List<Covariate> varying = addMain(main, rows);

        Endings endings = outcome.endings();
        Encoding encoding = new Encoding(new Encoding.State(
                outcomeColumn.name(),
                endings.events().stream().findFirst().orElse(null),
                endings.censored().stream().findFirst().orElse(null),
                status == null ? null : status.name(),
                outcome.levels(),
                treatment.name(),
                arms.names().get(1),
                arms.names().get(0),
                roles.arms.isEmpty() ? List.of() : arms.names(),
                exposureSource,
                propensitySource,
                sourcesOf(Stream.concat(index.stream(), varying.stream())),
                List.copyOf(index),
                varying,
                groups.stream().map(GroupLabels::group).toList(),
                columns.describe(),
                roles.keepIncomplete ? gaps.result(notes) : null,
                indexGaps,
                redundant,
                new StudyRoles(
                        endings.events().size() > 1 ? endings.events() : List.of(),
                        endings.competing(),
                        entry == null ? null : entry.name(),
                        strata)));
        Trial built = trial.build();
        return new EncodedTrial(
                built,
                outcome.family(),
                new TableSearch(built, encoding, columns, rows)
                        .run(new LossSearch(built, cases, arm).run(status, groups)),
                cases.dropped(),
                cases.droppedByColumn(),
                notes);
    }

    private @Nullable Column entryColumn() {
        if (roles.entry == null) {
            return null;
        }
        if (roles.status == null || lists(List.of(roles.outcome, roles.status, roles.treatment), roles.entry)) {
            throw new BadInputException(Setting.ENTRY
                    + " belongs to a time to an event, and needs a column of its own. Give the time at which"
                    + " each row ended as the outcome, and how it ended with " + Setting.STATUS + ".");
        }
        return columns.column(roles.entry);
    }

    private void addEntry(Column entry, Column exit, int[] rows) {
        ColumnChecks.requireNumbers(entry);
        for (int row : rows) {
            if (entry.number(row) < 0 || entry.number(row) > exit.number(row)) {
                throw entry.error(
                        row,
                        "the entry, " + entry.text(row) + ", is "
                                + (entry.number(row) < 0 ? "negative" : "after the exit, " + exit.text(row))
                                + ". It and "
                                + Labels.quote(exit.name())
                                + " must be times from one origin, such as randomisation or birth. Correct the row or, if "
                                + Labels.quote(exit.name()) + " is the time since entry, leave out " + Setting.ENTRY
                                + ".");
            }
        }
        trial.entry(Arrays.stream(rows).mapToDouble(entry::number).toArray());
    }

    /** A column that is Y or blank would lose its blank rows, and be constant in the rest. */
    private void checkFlags(Column outcome, Column treatment, List<List<Column>> index, List<List<Column>> main) {
        List<Column> mustVary = new ArrayList<>(List.of(outcome, treatment));
        // Kept as missing, the blanks among labels are a level.
        index.stream()
                .flatMap(List::stream)
                .filter(column -> !roles.keepIncomplete || column.labelCount() == 0)
                .forEach(mustVary::add);
        for (Column column : mustVary) {
            Gaps.explainFlag(column, column == outcome && roles.endings.events().isEmpty())
                    .ifPresent(problem -> {
                        throw column.error(problem);
                    });
        }
        main.stream()
                .flatMap(List::stream)
                .distinct()
                .filter(column -> !roles.keepIncomplete)
                .forEach(column -> Gaps.explainFlag(column, false)
                        .ifPresent(problem -> notes.add("Column " + Labels.quote(column.name()) + ": " + problem)));
    }

    private List<List<Column>> terms(List<String> terms, Setting setting) {
        List<List<Column>> resolved = new ArrayList<>();
        for (String term : terms) {
            List<String> parts = table.lookup().parts(term);
            if (parts.stream().anyMatch(this::isStatus)) {
                throw new BadInputException(
                        "The status is part of the outcome, so it cannot also be a covariate. Remove "
                                + Labels.quote(term) + " from " + setting + ".");
            }
            if (lists(parts, roles.outcome) || lists(parts, roles.treatment)) {
                throw new BadInputException((lists(parts, roles.outcome)
                                ? "The outcome " + Labels.quote(roles.outcome) + " cannot also be a covariate."
                                : "The treatment " + Labels.quote(roles.treatment)
                                        + " cannot also be a covariate: the model already has its effect.")
                        + " Remove " + Labels.quote(term) + " from " + setting + ".");
            }
            resolved.add(parts.stream().map(columns::covariate).toList());
        }
        return resolved;
    }

    private boolean isStatus(String column) {
        return roles.status != null && lists(List.of(roles.status), column);
    }

    private @Nullable Source addPositive(
            @Nullable Column column, double bound, int[] rows, Consumer<double[]> setter, String problem) {
        if (column == null) {
            return null;
        }
        ColumnChecks.requireNumbers(column);
        double[] values = Arrays.stream(rows).mapToDouble(column::number).toArray();
        for (int i = 0; i < rows.length; i++) {
            if (values[i] <= 0 || values[i] >= bound) {
                throw column.error(rows[i], "the value " + Labels.of(values[i]) + " " + problem);
            }
        }
        setter.accept(values);
        return columns.source(column.name(), List.of());
    }

    private List<List<Source>> describe(List<List<Column>> terms, int[] rows, GapFilling gaps) {
        return terms.stream()
                .map(term ->
                        term.stream().map(column -> source(column, rows, gaps)).toList())
                .toList();
    }

    private Source source(Column column, int[] rows, GapFilling gaps) {
        return sources.computeIfAbsent(column.name(), name -> {
                    int[] present = roles.keepIncomplete ? gaps.present(column) : rows;
                    Source source = columns.source(name, levels(column, present));
                    SourceValues values = roles.keepIncomplete
                            ? gaps.fill(source, column)
                            : new SourceValues(source, column, List.of());
                    if (values.source.levels().size() == 1) {
                        notes.add("Left " + Labels.quote(name)
                                + " out of the main effects: it is constant in the rows used.");
                    }
                    return values;
                })
                .source;
    }

    /** The levels with the reference first, or none for a column of numbers. */
    private List<String> levels(Column column, int[] rows) {
        boolean declared = columns.isDeclaredCategorical(column.name());
        if (lists(roles.numeric, column.name())) {
            if (declared) {
                throw column.error(
                        "it is listed under both " + Setting.CATEGORICAL + " and " + Setting.NUMERIC + ". Choose one.");
            }
            ColumnChecks.requireNumbers(column);
            return List.of();
        }
        if (!declared && !ColumnChecks.isCategorical(column, rows)) {
            ColumnChecks.noteMissingCode(column, rows, notes);
            return List.of();
        }
        Levels levels = Levels.of(column, rows);
        levels.note(column, rows, notes);
        return levels.startingWith(reference(column, levels));
    }

    private String reference(Column column, Levels levels) {
        for (Map.Entry<String, String> given : roles.references.entrySet()) {
            if (lists(List.of(given.getKey()), column.name())) {
                return levels.find(given.getValue())
                        .orElseThrow(() ->
                                column.error("no row in use has the reference level " + Labels.quote(given.getValue())
                                        + ". Its levels are " + Labels.list(levels.labels()) + "."));
            }
        }
        return Optional.ofNullable(roles.earlier).stream()
                .flatMap(earlier -> earlier.sources().stream())
                .filter(source -> source.categorical() && lists(List.of(source.name()), column.name()))
                .flatMap(source -> levels.find(source.levels().get(0)).stream())
                .findFirst()
                .orElseGet(levels::defaultReference);
    }

    private void requireReferencesUsed() {
        List<String> categorical = sources.values().stream()
                .map(values -> values.source)
                .filter(Source::categorical)
                .map(Source::name)
                .toList();
        for (String name : roles.references.keySet()) {
            if (!lists(categorical, name)) {
                throw new BadInputException(
                        Setting.REFERENCE + " names " + Labels.quote(name) + ", which is not a categorical covariate.");
            }
        }
    }

    private void leaveOut(RedundantCovariate redundant, List<Covariate> index, List<Covariate> main) {
        index.remove(redundant.covariate());
        boolean alsoInMain = redundant.isRedundantInBoth(index, main);
        if (alsoInMain) {
            main.remove(redundant.covariate());
        }
        notes.add(redundant.noteOnTrial(alsoInMain));
    }

    /** A constant main effect, such as an empty cell of an interaction, would only repeat the intercept. */
    private List<Covariate> addMain(List<Covariate> main, int[] rows) {
        List<Covariate> varying = new ArrayList<>();
        List<String> constant = new ArrayList<>();
        for (Covariate covariate : main) {
            double[] values = SourceValues.evaluate(covariate, sources, rows);
            if (Arrays.stream(values).allMatch(value -> value == values[0])) {
                constant.add(covariate.name());
            } else {
                trial.main(covariate.name(), values);
                varying.add(covariate);
            }
        }
        if (!constant.isEmpty()) {
            notes.add("Left " + Labels.list(constant) + " out of the main effects: constant in the rows used.");
        }
        return List.copyOf(varying);
    }

    private List<Source> sourcesOf(Stream<Covariate> covariates) {
        List<String> used = covariates
                .flatMap(covariate -> covariate.factors().stream())
                .map(Encoding.Factor::column)
                .distinct()
                .toList();
        return sources.values().stream()
                .map(values -> values.source)
                .filter(source -> used.contains(source.name()))
                .toList();
    }

    private static void requireMemory(long covariates, int rows) {
        long megabytes = (covariates * rows * Double.BYTES) >> 20;
        long heap = Runtime.getRuntime().maxMemory() >> 20;
        if (megabytes > heap) {
            throw new BadInputException(
                    Labels.count(covariates, "covariate") + " for " + Labels.count(rows, "row") + " need " + megabytes
                            + " MB, and Java may use " + heap + " MB. Group rare levels, or raise Java's -Xmx.");
        }
    }
}

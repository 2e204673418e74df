package dev.bindex.table;

import dev.bindex.internal.design.Redundancy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.encoding.Relation;
import dev.bindex.internal.encoding.TwoArms;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How named columns became a trial's numbers, so that new patients can be encoded alike. It holds no patient rows.
 * Immutable and thread-safe.
 */
public final class Encoding implements Serializable {
    private static final long serialVersionUID = 1L;

    private final State state;

    /** A finding about the table, which is no part of the rules and so none of their equality. Null from release 0.1.0. */
    private final RepeatedRows @Nullable [] repeats;

    private final @Nullable TableFindings findings;

    Encoding(State state) {
        this(state, List.of(), null);
    }

    Encoding(State state, List<RepeatedRows> repeats, @Nullable TableFindings findings) {
        this.findings = findings;
        this.state = state;
        this.repeats = repeats.toArray(RepeatedRows[]::new);
    }

    Encoding with(List<RepeatedRows> repeated, TableFindings found) {
        return new Encoding(state, repeated, found);
    }

    /**
     * A column of the table.
     *
     * @param name its name
     * @param levels its labels, the reference first; empty for a column of numbers
     * @param missingCodes values that mean missing, besides the usual ones
     * @param byCode whether its numbers are the codes behind its value labels, even where a label spells a number
     */
    public record Source(String name, List<String> levels, List<String> missingCodes, boolean byCode)
            implements Serializable {
        /**
         * A column in which a value label that spells a number is that number.
         *
         * @param name its name
         * @param levels its labels, the reference first; empty for a column of numbers
         * @param missingCodes values that mean missing, besides the usual ones
         */
        public Source(String name, List<String> levels, List<String> missingCodes) {
            this(name, levels, missingCodes, false);
        }

        /** Copies the lists. */
        public Source {
            levels = List.copyOf(levels);
            missingCodes = List.copyOf(missingCodes);
        }

        /** {@return whether the column holds labels} */
        public boolean categorical() {
            return !levels.isEmpty();
        }
    }

    /**
     * A column's number, or 1 where the column has a given label and 0 elsewhere.
     *
     * @param column the name of a {@link Source}
     * @param level the label, or null for a column of numbers; with {@link IncompleteRows#LEVEL}, 1 where a number is missing
     */
    public record Factor(String column, @Nullable String level) implements Serializable {}

    /**
     * One of the trial's covariates: the product of its factors.
     *
     * @param factors one factor, or several for an interaction
     */
    public record Covariate(List<Factor> factors) implements Serializable {
        /** Copies the list. */
        public Covariate {
            factors = List.copyOf(factors);
        }

        boolean uses(String column) {
            return factors.stream().anyMatch(factor -> factor.column().equals(column));
        }

        /** {@return its name in the trial, such as {@code age}, {@code sex=M} or {@code age:sex=M}} */
        public String name() {
            return factors.stream()
                    .map(factor -> factor.level() == null ? factor.column() : factor.column() + "=" + factor.level())
                    .collect(Collectors.joining(":"));
        }
    }

    /**
     * The columns that together name a row's group. The groups' own labels are not kept, since they may identify
     * patients: a column's levels are only those texts, such as NA, that would otherwise mean missing.
     *
     * @param columns one, or several for an identifier that is unique only within another
     * @param asWritten whether labels keep their spelling, as they do if the trial wrote one number in two ways
     */
    public record GroupColumns(List<Source> columns, boolean asWritten) implements Serializable {
        /**
         * Columns whose numbers compare by value.
         *
         * @param columns one or several
         */
        public GroupColumns(List<Source> columns) {
            this(columns, false);
        }

        /** Copies the list. */
        public GroupColumns {
            columns = List.copyOf(columns);
        }

        /** {@return its name in the trial, such as {@code site} or {@code site:id}} */
        public String name() {
            return columns.stream().map(Source::name).collect(Collectors.joining(":"));
        }
    }

    /**
     * The rows of the table that the trial was narrowed to.
     *
     * @param conditions the value that each column had to have; an empty one is a blank
     * @param rowsRead the table's rows
     * @param rowsKept those that met every condition, before any was left out for its arm or a missing value
     * @param comparisons the conditions other than equality
     */
    public record Filter(Map<String, String> conditions, int rowsRead, int rowsKept, List<Comparison> comparisons)
            implements Serializable {
        /** Copies the conditions, in their order. */
        public Filter {
            conditions = Collections.unmodifiableMap(new LinkedHashMap<>(conditions));
            // An object that release 0.2.0 serialised has none.
            comparisons = List.copyOf(Objects.requireNonNullElse(comparisons, List.of()));
        }

        /**
         * A filter with no comparisons.
         *
         * @param conditions the value that each column had to have; an empty one is a blank
         * @param rowsRead the table's rows
         * @param rowsKept those that met every condition
         */
        public Filter(Map<String, String> conditions, int rowsRead, int rowsKept) {
            this(conditions, rowsRead, rowsKept, List.of());
        }

        /** {@return a phrase such as "153 of 730 rows, where AVISIT is 'Week 24'"} */
        public String describe() {
            return Stream.concat(
                            conditions.entrySet().stream()
                                    .map(each -> Relation.EQUAL.describe(each.getKey(), each.getValue())),
                            comparisons.stream()
                                    .map(each -> Relation.of(each.operator()).describe(each.column(), each.value())))
                    .collect(Collectors.joining(
                            " and ",
                            String.format(Locale.ROOT, "%,d of %s, where ", rowsKept, Labels.count(rowsRead, "row")),
                            ""));
        }
    }

    /**
     * A condition on the rows, such as that age is at least 65.
     *
     * @param column the column's name
     * @param operator one of {@code !=}, {@code <}, {@code <=}, {@code >} and {@code >=}
     * @param value what the column was compared with
     */
    public record Comparison(String column, String operator, String value) implements Serializable {}

    /** What is told to the reader of a fit, and changes none of its predictions. */
    record Description(Map<String, String> labels, @Nullable Filter filter) implements Serializable {
        static final Description NONE = new Description(Map.of(), null);
    }

    record State(
            String outcome,
            @Nullable String event,
            @Nullable String nonEvent,
            @Nullable String status,
            List<String> levels,
            String treatment,
            String treated,
            String control,
            List<String> listedArms,
            @Nullable Source exposure,
            @Nullable Source propensity,
            List<Source> sources,
            List<Covariate> index,
            List<Covariate> main,
            List<GroupColumns> groups,
            Description description,
            @Nullable IncompleteRows incomplete,
            List<Covariate> gaps,
            List<RedundantCovariate> redundant,
            StudyRoles study)
            implements Serializable {
        State {
            // An object that an earlier release serialised may have none of these.
            listedArms = List.copyOf(Objects.requireNonNullElse(listedArms, List.of()));
            gaps = Objects.requireNonNullElse(gaps, List.of());
            redundant = Objects.requireNonNullElse(redundant, List.of());
            study = Objects.requireNonNullElse(study, StudyRoles.NONE);
            description = Objects.requireNonNullElse(description, Description.NONE);
            levels = List.copyOf(Objects.requireNonNullElse(levels, List.of()));
            groups = Objects.requireNonNullElse(groups, List.of());
        }
    }

    /**
     * {@return the encoding of a trial built from arrays} Each covariate is the column of its own name, the arms have
     * their own names, and the other columns are {@code outcome}, {@code treated}, {@code exposure} and {@code propensity}. The last two gain a {@code _} if a covariate has their name.
     *
     * @param trial the trial
     */
    public static Encoding identity(Trial trial) {
        List<Source> sources = Stream.concat(trial.contrastNames().stream(), trial.mainNames().stream())
                .distinct()
                .map(Encoding::numbers)
                .toList();
        boolean ownPropensities = trial.propensity()
                .map(values -> values.slice(0, trial.size() - 1).compareTo(values.slice(1, trial.size() - 1)) != 0)
                .orElse(false);
        return new Encoding(new State(
                "outcome",
                null,
                null,
                trial.status().isPresent() ? "status" : null,
                trial.levels(),
                "treated",
                trial.arms().get(1),
                trial.arms().get(0),
                trial.arms().size() == 2 ? List.of() : trial.arms(),
                trial.exposure().isPresent() ? unusedName("exposure", sources) : null,
                ownPropensities ? unusedName("propensity", sources) : null,
                sources,
                plain(trial.indexNames()),
                plain(trial.mainNames()),
                trial.groups().stream()
                        .map(groups -> new GroupColumns(List.of(numbers(groups.name()))))
                        .toList(),
                Description.NONE,
                null,
                plain(trial.gaps().stream().map(Trial.Gap::name).toList()),
                List.of(),
                new StudyRoles(List.of(), List.of(), trial.entry().isPresent() ? "entry" : null, List.of())));
    }

    /**
     * {@return the encoding that {@link #toJson} wrote}
     *
     * @param json a JSON object
     * @throws BadInputException if it is not an encoding
     */
    public static Encoding fromJson(String json) {
        return EncodingJson.read(json);
    }

    /** {@return this encoding as a JSON object} */
    public String toJson() {
        return EncodingJson.write(state, repeats(), findings);
    }

    /** {@return the name of the outcome's column} */
    public String outcome() {
        return state.outcome();
    }

    /** {@return the label coded 1 in a two-valued outcome, or a status, that came from a table} */
    public Optional<String> event() {
        return Optional.ofNullable(state.event());
    }

    /** {@return every label that is the event, of which {@link #event} is the first} */
    public List<String> events() {
        return state.study().events().isEmpty()
                ? event().stream().toList()
                : state.study().events();
    }

    /** {@return the status's labels that rule the event out, if it came from a table} */
    public List<String> competing() {
        return state.study().competing();
    }

    /** {@return the column of times at which rows came under observation, if there is one} */
    public Optional<String> entry() {
        return Optional.ofNullable(state.study().entry());
    }

    /** {@return the columns whose combinations are the strata, if those came from a table} */
    public List<String> strata() {
        return StratumCells.columnsOf(stratumIndicators());
    }

    /** {@return each of those strata's indicator, in the trial's order} All but the first are main effects. */
    public List<Covariate> stratumIndicators() {
        return state.study().strata();
    }

    /** {@return the label coded 0 in a two-valued outcome, or a status, that came from a table} */
    public Optional<String> nonEvent() {
        return Optional.ofNullable(state.nonEvent());
    }

    /** {@return the column that says how each time ended, if the outcome is the time to an event} */
    public Optional<String> status() {
        return Optional.ofNullable(state.status());
    }

    /** {@return the labels of an ordinal outcome's levels, lowest first; otherwise nothing} */
    public List<String> levels() {
        return state.levels();
    }

    /** {@return the name of the treatment's column} */
    public String treatment() {
        return state.treatment();
    }

    /** {@return the arms' labels, the control's first} One that pools several has them all, such as {@code low or high}. */
    public List<String> arms() {
        return listsArms() ? state.listedArms() : List.of(state.control(), state.treated());
    }

    /** {@return whether the arms were given as a list, so that predictions have columns for each by name} */
    public boolean listsArms() {
        return !state.listedArms().isEmpty();
    }

    /**
     * {@return the treated arm's label}
     *
     * @throws BadInputException if there are more than two arms
     */
    public String treated() {
        TwoArms.require(arms().size(), "Encoding.treated", "Encoding.arms");
        return state.treated();
    }

    /** {@return the control arm's label} */
    public String control() {
        return state.control();
    }

    /** {@return the exposure's column, if there is one} */
    public Optional<Source> exposure() {
        return Optional.ofNullable(state.exposure());
    }

    /** {@return the column of probabilities of treatment, if there is one} */
    public Optional<Source> propensity() {
        return Optional.ofNullable(state.propensity());
    }

    /** {@return the columns from which the covariates are made, those of the index first} */
    public List<Source> sources() {
        return state.sources();
    }

    /** {@return the index covariates, in the trial's order} */
    public List<Covariate> index() {
        return state.index();
    }

    /** {@return the main-effect covariates, in the trial's order and without the intercept} */
    public List<Covariate> main() {
        return state.main();
    }

    /**
     * {@return the indicator of each gap in the index that has an effect of its own, in the trial's order} Columns that were
     * always missing together have one, the product of theirs. A fit that release 0.2.0 began has none.
     */
    public List<Covariate> gaps() {
        return state.gaps();
    }

    /**
     * {@return every column that {@link #encode} looks for} They are those of the groups, the exposure, the propensity, any
     * covariate that was left out as redundant, and the {@link #sources}. One with two roles is listed for each.
     */
    public List<Source> columnsRead() {
        return Stream.of(
                        groups().stream().flatMap(group -> group.columns().stream()),
                        exposure().stream(),
                        propensity().stream(),
                        redundant().stream().flatMap(each -> each.sources().stream()),
                        sources().stream())
                .flatMap(columns -> columns)
                .toList();
    }

    List<RedundantCovariate> redundant() {
        return state.redundant();
    }

    /**
     * {@return a prior in this encoding's covariates} Whatever it says of a covariate that was left out as redundant passes
     * to those from which that one follows. A gap has no weight in the index, so any is dropped.
     *
     * @param prior may name those covariates
     */
    public Prior adapt(Prior prior) {
        List<String> index = index().stream().map(Covariate::name).toList();
        Prior adapted = prior;
        for (RedundantCovariate each : redundant()) {
            adapted = each.relation().outOfDirection(adapted, index);
            adapted = main().contains(each.covariate())
                    ? adapted
                    : each.relation().outOfMainEffects(adapted);
        }
        for (Covariate gap : gaps()) {
            for (Factor factor : gap.factors()) {
                String name = new Covariate(List.of(factor)).name();
                adapted = new Redundancy(name, 0, Map.of(), 0).outOfDirection(adapted, index);
            }
        }
        return adapted;
    }

    /** {@return the columns of each grouping, in the trial's order} */
    public List<GroupColumns> groups() {
        return state.groups();
    }

    /** {@return the filter that chose the trial's rows, if there was one} */
    public Optional<Filter> filter() {
        return Optional.ofNullable(state.description().filter());
    }

    /** {@return how missing covariates are filled, if the trial kept its incomplete rows} */
    public Optional<IncompleteRows> incomplete() {
        return Optional.ofNullable(state.incomplete());
    }

    /** {@return the patients, and then the clusters, that had several rows in the table and that no group allows for} */
    public List<RepeatedRows> repeats() {
        return repeats == null ? List.of() : List.of(repeats);
    }

    /** {@return what else the table showed; nothing for a trial built from arrays, or encoded before release 0.3.0} */
    public Optional<TableFindings> findings() {
        return Optional.ofNullable(findings);
    }

    List<Double> standIns(String column) {
        return incomplete().map(kept -> kept.standIns().get(column)).orElse(List.of());
    }

    /**
     * {@return what the report calls a column: its label, or else its name}
     *
     * @param column a name that this encoding gives, such as that of a {@link Source}
     */
    public String label(String column) {
        return state.description().labels().getOrDefault(column, column);
    }

    /** {@return the reference level of each categorical column, in the order of {@link #sources}} */
    public Map<String, String> references() {
        Map<String, String> references = new LinkedHashMap<>();
        sources().stream()
                .filter(Source::categorical)
                .forEach(source -> references.put(source.name(), source.levels().get(0)));
        return Collections.unmodifiableMap(references);
    }

    /**
     * {@return the covariate that a user means by a name} Letter case does not count, and a column with two levels
     * stands for its one indicator. It may be one that was left out as redundant: see {@link #adapt}.
     *
     * @param name such as {@code AGE}, {@code sex=m} or {@code sex}
     * @throws BadInputException if there is no such covariate
     */
    public Covariate covariate(String name) {
        String key = Labels.key(name);
        List<Covariate> all = Stream.of(
                        index().stream(), main().stream(), redundant().stream().map(RedundantCovariate::covariate))
                .flatMap(covariates -> covariates)
                .distinct()
                .toList();
        List<Covariate> found =
                all.stream().filter(c -> Labels.key(c.name()).equals(key)).toList();
        if (found.isEmpty()) {
            found = all.stream()
                    .filter(c -> Labels.key(
                                    c.factors().stream().map(Factor::column).collect(Collectors.joining(":")))
                            .equals(key))
                    .toList();
        }
        if (found.size() == 1) {
            return found.get(0);
        }
        throw new BadInputException(
                found.isEmpty()
                        ? "There is no covariate " + Labels.quote(name) + ". "
                                + Names.suggest(
                                        name, all.stream().map(Covariate::name).toList())
                        : Labels.quote(name) + " has several levels. Name one of "
                                + Labels.list(
                                        found.stream().map(Covariate::name).toList()) + ".");
    }

    /**
     * Encodes new patients, finding columns by name. A value that cannot be used becomes NaN, as does a missing one unless
     * the trial kept its {@link #incomplete} rows.
     *
     * @param table the patients; it must have the index's columns, and may lack the others
     * @return the covariates of every row, with the reason for each NaN
     * @throws BadInputException if a column of the index is absent
     */
    public EncodedRows encode(Table table) {
        return new EncodedRows(this, table);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Encoding encoding && state.equals(encoding.state);
    }

    @Override
    public int hashCode() {
        return Objects.hash(state);
    }

    private static Source numbers(String name) {
        return new Source(name, List.of(), List.of());
    }

    private static Source unusedName(String name, List<Source> covariates) {
        boolean taken =
                covariates.stream().anyMatch(source -> Labels.key(source.name()).equals(name));
        return taken ? unusedName(name + "_", covariates) : numbers(name);
    }

    private static List<Covariate> plain(List<String> names) {
        return names.stream()
                .map(name -> new Covariate(List.of(new Factor(name, null))))
                .toList();
    }
}

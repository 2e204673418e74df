package dev.bindex.table;

import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.encoding.Endings;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.encoding.Relation;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Which columns of a table play which part in a trial. Immutable and thread-safe: each setter returns a changed copy.
 *
 * <pre>{@code
 * EncodedTrial encoded = Columns.of("died", "arm").index("age", "sex").main("age", "sex", "site").encode(table);
 * }</pre>
 *
 * <p>Each setter matches the {@code fit} flag of the same name.
 */
public final class Columns {
    private final Roles roles;

    private Columns(Roles roles) {
        this.roles = roles;
    }

    /**
     * {@return roles with no covariates yet}
     *
     * @param outcome the outcome's column
     * @param treatment the column that gives each patient's arm
     */
    public static Columns of(String outcome, String treatment) {
        return new Columns(new Roles(Labels.trim(outcome), Labels.trim(treatment)));
    }

    /**
     * {@return a copy with these index covariates, on which the treatment's effect may depend}
     *
     * @param terms columns, or interactions written {@code a:b}
     */
    public Columns index(String... terms) {
        return with(copy -> copy.index = List.of(terms));
    }

    /**
     * {@return a copy with these main effects in place of the default, which is the index covariates}
     *
     * @param terms columns, or interactions written {@code a:b}; none leaves only the intercept
     */
    @SuppressWarnings("IncorrectMainMethod") // Main effects, not an entry point.
    public Columns main(String... terms) {
        return with(copy -> copy.main = List.of(terms));
    }

    /**
     * {@return a copy with this family} The default is survival when there is a status, ordinal when there are levels, Poisson
     * when there is an exposure, binomial for a two-valued outcome, and otherwise Gaussian.
     *
     * @param family the outcome's distribution
     */
    public Columns family(Family family) {
        return with(copy -> copy.family = Objects.requireNonNull(family, "family"));
    }

    /**
     * {@return a copy with an exposure for a count}
     *
     * @param column the time at risk
     */
    public Columns exposure(String column) {
        return with(copy -> copy.exposure = Labels.trim(column));
    }

    /**
     * {@return a copy with random intercepts for these groups, such as sites, clusters or the patients in a table of
     * visits} A row that lacks its group is dropped.
     *
     * @param terms columns; {@code site:id} names an identifier that is unique only within a site
     */
    public Columns group(String... terms) {
        return with(copy -> copy.groups = List.of(terms));
    }

    /**
     * {@return a copy that names the treated arm} It is needed unless the labels settle it.
     *
     * @param level a value of the treatment column
     */
    public Columns treated(String level) {
        return treated(new String[] {level});
    }

    /**
     * {@return a copy that pools some arms as the treated one}
     *
     * @param levels values of the treatment column
     */
    public Columns treated(String... levels) {
        return with(copy -> copy.treated = Stream.of(levels).map(Labels::trim).toList());
    }

    /**
     * {@return a copy that names the control arm} Patients in neither arm are left out.
     *
     * @param level a value of the treatment column
     */
    public Columns control(String level) {
        return control(new String[] {level});
    }

    /**
     * {@return a copy that pools some arms as the control}
     *
     * @param levels values of the treatment column
     */
    public Columns control(String... levels) {
        return with(copy -> copy.control = Stream.of(levels).map(Labels::trim).toList());
    }

    /**
     * {@return a copy that fits several arms at once} Patients in any other arm are left out.
     *
     * @param levels up to {@link Trial#MOST_ARMS} values of the treatment column, the control first; or {@code all}, with {@link #control}
     */
    public Columns arms(String... levels) {
        return with(copy -> copy.arms = Stream.of(levels).map(Labels::trim).toList());
    }

    /**
     * {@return a copy that names the event, in a binomial outcome or in a status} It is needed unless the labels settle it.
     *
     * @param level a value of the outcome column, or of the status column if there is one
     */
    public Columns event(String level) {
        return event(new String[] {level});
    }

    /**
     * {@return a copy in which each of these values of the status is the event}
     *
     * @param levels their labels
     */
    public Columns event(String... levels) {
        return with(copy ->
                copy.endings = new Endings(trimmed(levels), roles.endings.competing(), roles.endings.censored()));
    }

    /**
     * {@return a copy in which these values of the status rule the event out, as a death rules out discharge} The effect
     * is then Fine and Gray's, and risks are cumulative incidences. Given two of this, {@link #event} and {@link #censored},
     * the status's other values take the third role.
     *
     * @param levels their labels
     */
    public Columns competing(String... levels) {
        return with(
                copy -> copy.endings = new Endings(roles.endings.events(), trimmed(levels), roles.endings.censored()));
    }

    /**
     * {@return a copy in which these values of the status are censoring} If no other role is named, the rest are the event.
     *
     * @param levels their labels
     */
    public Columns censored(String... levels) {
        return with(
                copy -> copy.endings = new Endings(roles.endings.events(), roles.endings.competing(), trimmed(levels)));
    }

    /**
     * {@return a copy in which each row came under observation at a time of its own} Rows that are pieces of one patient's
     * follow-up are joined.
     *
     * @param column those times, on the outcome's scale
     */
    public Columns entry(String column) {
        return with(copy -> copy.entry = Labels.trim(column));
    }

    /**
     * {@return a copy in which each of these groups, such as trials or sites, has a treatment effect of its own} It is normal
     * around the model's, with a learned sd. They get random intercepts too, as from {@link #group}.
     *
     * @param term a column, or {@code trial:site} for a site within a trial
     */
    public Columns effectBy(String term) {
        return with(copy -> copy.effectBy = Labels.trim(term));
    }

    /** * {@return a copy in which each stratum has its own share of each arm, and its own intercept or baseline hazard} These
     * columns hold labels, wherever else they are used.
     *
     * @param columns each combination of their values is a stratum
     */
    public Columns strata(String... columns) {
        return with(copy -> copy.strata = List.of(columns));
    }

    /**
     * {@return a copy whose outcome is the time to an event} A status that is coded 1 and 2, or whose name suggests
     * censoring, also needs {@link #event}.
     *
     * @param column says whether each time ended in the event or was censored
     */
    public Columns status(String column) {
        return with(copy -> copy.status = Labels.trim(column));
    }

    /**
     * {@return a copy whose outcome is ordinal, with these levels} The ordinal family needs them unless the labels are
     * numbers, begin with numbers that give their order, or are value labels.
     *
     * @param labels every level, lowest first
     */
    public Columns levels(String... labels) {
        return with(copy -> copy.levels = trimmed(labels));
    }

    /**
     * {@return a copy with one probability of treatment for all, in place of the treated share of the sample}
     *
     * @param probability strictly between 0 and 1
     */
    public Columns propensity(double probability) {
        return with(copy -> {
            copy.propensity = probability;
            copy.propensityColumn = null;
        });
    }

    /**
     * {@return a copy with a probability of treatment for each patient}
     *
     * @param column the probabilities
     */
    public Columns propensity(String column) {
        return with(copy -> {
            copy.propensity = null;
            copy.propensityColumn = Labels.trim(column);
        });
    }

    /**
     * {@return a copy in which these columns hold labels} Columns of text do anyway.
     *
     * @param columns columns whose numbers are codes
     */
    public Columns categorical(String... columns) {
        return with(copy -> copy.categorical = List.of(columns));
    }

    /**
     * {@return a copy in which these columns hold measurements}
     *
     * @param columns columns that would otherwise be refused because they look like identifiers or dates, or be read by
     *     their value labels
     */
    public Columns numeric(String... columns) {
        return with(copy -> copy.numeric = List.of(columns));
    }

    /**
     * {@return a copy in which these values mean missing} The encoding keeps them, so they hold for predictions too.
     *
     * @param codes such as {@code 999} for every column, or {@code age=999} for one
     */
    public Columns missing(String... codes) {
        return with(copy -> copy.missing = List.of(codes));
    }

    /**
     * {@return a copy in which these texts are labels, though they usually mean missing} They hold for predictions too.
     *
     * @param texts each written {@code column=text}, such as {@code region=NA}; {@code column=} keeps blank cells, as the
     *     label {@code (blank cell)}
     */
    public Columns notMissing(String... texts) {
        List<Map.Entry<String, String>> kept = new ArrayList<>();
        for (String text : texts) {
            int equals = text.lastIndexOf('=');
            if (equals <= 0) {
                throw new BadInputException(Setting.NOT_MISSING + " takes a column and a text, such as region=NA, not "
                        + Labels.quote(text) + ".");
            }
            kept.add(entry(text.substring(0, equals), text.substring(equals + 1)));
        }
        return with(copy -> copy.notMissing = List.copyOf(kept));
    }

    /**
     * {@return a copy that uses only the rows that meet one more condition} Predictions are made for every row.
     *
     * @param column any column of the table
     * @param value a label or a number; empty for a blank cell
     */
    public Columns where(String column, String value) {
        return with(copy -> copy.where = plus(roles.where, entry(column, value)));
    }

    /**
     * {@return a copy that uses only the rows that meet one more condition, which may be a comparison} A missing value
     * meets no comparison. Numbers and ISO dates have their own order, and value labels that of their codes.
     *
     * @param column any column of the table
     * @param operator one of {@code =}, {@code !=}, {@code <}, {@code <=}, {@code >} and {@code >=}
     * @param value a number, a label, or a date such as {@code 2021-03-01}
     */
    public Columns where(String column, String operator, String value) {
        if (Relation.of(operator) == Relation.EQUAL) {
            return where(column, value);
        }
        Encoding.Comparison comparison = new Encoding.Comparison(Labels.trim(column), operator, Labels.trim(value));
        return with(copy -> copy.comparisons = plus(roles.comparisons, comparison));
    }

    /**
     * {@return a copy that keeps the rows that lack a covariate} A number takes its column's mean and gains an indicator
     * among the main effects, and a missing label is a level. Predictions fill gaps alike. A row that lacks anything else,
     * such as its outcome or arm, is still dropped.
     *
     * @param keep false by default
     */
    public Columns keepIncomplete(boolean keep) {
        return with(copy -> copy.keepIncomplete = keep);
    }

    /**
     * {@return a copy with a name for one more column in the report}
     *
     * @param column any column of the table
     * @param text its name there, in place of any variable label; empty for the column's own name
     */
    public Columns label(String column, String text) {
        return with(copy -> copy.labels = plus(roles.labels, entry(column, text)));
    }

    /**
     * {@return a copy with a reference level for one more column}
     *
     * @param column a categorical covariate
     * @param level the level with which the others are compared
     */
    public Columns reference(String column, String level) {
        Map<String, String> references = new LinkedHashMap<>(roles.references);
        references.put(Labels.trim(column), Labels.trim(level));
        return with(copy -> copy.references = references);
    }

    /**
     * {@return a copy that takes an earlier trial's reference levels, where the table has them} Coefficients of the
     * same name then mean the same in both trials, as a prior from the earlier fit requires.
     *
     * @param earlier the earlier trial's encoding
     */
    public Columns like(Encoding earlier) {
        return with(copy -> copy.earlier = Objects.requireNonNull(earlier, "earlier"));
    }

    /**
     * {@return the columns that these roles name, each once} A caller with wide data need load no others.
     *
     * @param available the names of all the columns, which tell an interaction from a name with a colon
     */
    public List<String> needed(List<String> available) {
        Names names = new Names(available, "the table");
        List<String> named = new ArrayList<>(List.of(roles.outcome, roles.treatment));
        Stream.concat(roles.index.stream(), roles.mainTerms().stream())
                .forEach(term -> named.addAll(names.parts(term)));
        Stream.of(roles.status, roles.entry, roles.exposure, roles.propensityColumn)
                .filter(Objects::nonNull)
                .forEach(named::add);
        roles.groupTerms().forEach(term -> named.addAll(names.parts(term)));
        named.addAll(roles.strataColumns(names));
        named.addAll(roles.categorical);
        named.addAll(roles.numeric);
        Stream.of(roles.where, roles.notMissing, roles.labels)
                .flatMap(List::stream)
                .forEach(entry -> named.add(entry.getKey()));
        roles.comparisons.forEach(comparison -> named.add(comparison.column()));
        Map<String, String> distinct = new LinkedHashMap<>();
        named.forEach(name -> distinct.putIfAbsent(Labels.key(name), name));
        return List.copyOf(distinct.values());
    }

    /**
     * {@return those of the {@link #needed} columns that name groups} Give them as text where there is a choice, since
     * two spellings of a number, such as 1.1 and 1.10, are two groups.
     *
     * @param available the names of all the columns
     */
    public List<String> identifiers(List<String> available) {
        Names names = new Names(available, "the table");
        return roles.groupTerms().stream()
                .flatMap(term -> names.parts(term).stream())
                .distinct()
                .toList();
    }

    /**
     * {@return a few more columns that are worth loading} By them a fit notices that a patient has several rows, or that
     * the ratio of allocation varied.
     *
     * @param available the names of all the columns, in order
     */
    public List<String> watched(List<String> available) {
        return ColumnHint.worthWatching(available, needed(available));
    }

    /**
     * Encodes the complete cases, or those that {@link #keepIncomplete} keeps. The result does not refer to the table.
     *
     * @param table the data
     * @return the trial, how it was encoded and what was left out
     * @throws BadInputException if a column is absent, or does not suit its part
     */
    public EncodedTrial encode(Table table) {
        needed(table.names()).forEach(table.lookup()::require);
        return new TrialEncoder(FollowUpPieces.joined(new TrialColumns(roles, table))).encode();
    }

    private static List<String> trimmed(String[] labels) {
        return Stream.of(labels).map(Labels::trim).toList();
    }

    private static Map.Entry<String, String> entry(String column, String text) {
        return Map.entry(Labels.trim(column), Labels.trim(text));
    }

    private static <T> List<T> plus(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }

    private Columns with(Consumer<Roles> change) {
        Roles copy = roles.clone();
        change.accept(copy);
        return new Columns(copy);
    }
}

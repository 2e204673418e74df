package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks for a column, in the model or not, whose repeated values are one patient or one randomised cluster. A name is
 * not enough, since site numbers repeat too and so do identifiers that start again at each site. Rows that share a value
 * must also agree in their arm or covariates, as randomised patients would not.
 */
final class RepeatSearch {
    /** Fewer values than this may be the arms' own codes or doses. */
    private static final int FEWEST_PATIENTS = 10;

    private static final int FEWEST_CLUSTERS = 6;

    /** Agreement means nothing unless chance would give this many mismatches. */
    private static final double FEWEST_EXPECTED = 7;

    /** The share of those mismatches that may remain, as slips in the data. */
    private static final double SLIPS = 0.05;

    /** A dose has one value, 0, for a whole arm. No patient or cluster has such a share of the rows. */
    private static final double LARGEST_SHARE = 0.25;

    private static final int MOST_COVARIATES = 20;

    /** Groups allow for an identifier if they keep this share of its repeats together. */
    private static final double COVERED = 0.9;

    /** A larger trial is judged on a sample, so that the search needs no more memory than its columns. */
    private static final int MOST_ROWS = 100_000;

    private record Candidate(List<Column> parts, ColumnHint hint, Partition values) {
        Candidate within(Candidate outer) {
            return new Candidate(
                    Stream.concat(outer.parts.stream(), parts.stream()).toList(), hint, values.and(outer.values));
        }
    }

    private final Trial trial;
    /** The rows that are searched, by their places in the trial and in the table. */
    private final int[] sample;

    private final int[] rows;
    private final List<Column> columns;
    private final List<Column> covariateColumns;
    private final Map<Column, Candidate> parted = new HashMap<>();
    private final Partition arms;

    private RepeatSearch(Trial trial, int[] sample, int[] trialRows, List<Column> columns, List<Column> covariates) {
        this.trial = trial;
        this.sample = sample;
        this.columns = columns;
        rows = Arrays.stream(sample).map(patient -> trialRows[patient]).toArray();
        covariateColumns = covariates.subList(0, Math.min(MOST_COVARIATES, covariates.size()));
        arms = Partition.of(Arrays.stream(sample).mapToDouble(trial.arm()::get).toArray());
    }

    /**
     * At most one finding of patients, and then one of clusters.
     *
     * @param rows those of the table that are in the trial
     * @param columns those that may be identifiers
     */
    static List<RepeatedRows> run(Trial trial, int[] rows, List<Column> columns, List<Column> covariates) {
        List<RepeatedRows> found = new ArrayList<>();
        for (ColumnHint hint : List.of(ColumnHint.PATIENT, ColumnHint.KEY, ColumnHint.NONE, ColumnHint.SITE)) {
            boolean clusters = hint == ColumnHint.SITE;
            for (Column column : columns) {
                if (ColumnHint.of(column.name()) == hint
                        && found.stream().noneMatch(each -> each.clusters() == clusters)) {
                    new RepeatSearch(trial, sample(column, rows, clusters), rows, columns, covariates)
                            .judge(column, rows)
                            .ifPresent(found::add);
                }
            }
        }
        return found;
    }

    /** Every row of some patients, since their repeats must stay together; or some rows of every cluster. */
    private static int[] sample(Column column, int[] rows, boolean clusters) {
        int oneIn = (rows.length + MOST_ROWS - 1) / MOST_ROWS;
        return IntStream.range(0, rows.length)
                .filter(i -> Partition.scramble(clusters ? i : column.identifierKey(rows[i])) % oneIn == 0)
                .limit(MOST_ROWS)
                .toArray();
    }

    private Optional<RepeatedRows> judge(Column column, int[] trialRows) {
        return identifier(part(column))
                .filter(units -> !isCovered(units))
                .map(units -> new RepeatedRows(
                        units.parts.stream().map(Column::name).collect(Collectors.joining(":")),
                        count(units.parts, trialRows),
                        units.hint == ColumnHint.SITE,
                        visit(units)));
    }

    /** Equal for rows that have the same identifier in each of these columns. */
    static long[] keys(List<Column> parts, int[] rows) {
        long[] keys = new long[rows.length];
        for (Column part : parts) {
            Arrays.setAll(keys, i -> Partition.scramble(keys[i] + part.identifierKey(rows[i])));
        }
        return keys;
    }

    private static int count(List<Column> parts, int[] rows) {
        long[] keys = keys(parts, rows);
        Arrays.sort(keys);
        return 1
                + (int) IntStream.range(1, keys.length)
                        .filter(i -> keys[i] != keys[i - 1])
                        .count();
    }

    /** The column, or the column within a site, if that identifies whole units with several rows. */
    private Optional<Candidate> identifier(Candidate column) {
        if (column.values.repeats() == 0) {
            return Optional.empty();
        }
        if (column.hint == ColumnHint.NONE || column.hint == ColumnHint.SITE || isCertain(column)) {
            return Optional.of(column).filter(this::agrees);
        }
        for (Column site : withHint(ColumnHint.SITE)) {
            Candidate within = column.within(part(site));
            if (within.values.count() > column.values.count() && (within.values.repeats() == 0 || agrees(within))) {
                return Optional.of(within).filter(each -> each.values.repeats() > 0);
            }
        }
        if (agrees(column)) {
            return Optional.of(column);
        }
        Optional<Candidate> withinAny = withHint(ColumnHint.NONE).stream()
                .map(other -> column.within(part(other)))
                .filter(this::sharesArm)
                .findFirst();
        return withinAny.or(() -> Optional.of(column).filter(this::hasOneRowAVisit));
    }

    /** Identifiers that start again at each site would not agree in a covariate without a single slip. */
    private boolean isCertain(Candidate column) {
        return covariates(column).stream()
                .anyMatch(covariate -> isFixed(covariate, column) && column.values.mismatches(covariate::partOf) == 0);
    }

    private boolean agrees(Candidate units) {
        if (sharesArm(units)) {
            return true;
        }
        if (units.hint != ColumnHint.PATIENT || units.values.count() < FEWEST_PATIENTS) {
            return false;
        }
        List<Partition> covariates = covariates(units);
        int changes = units.values.mismatches(arms::partOf);
        boolean enteredTwice =
                changes == 0 && covariates.stream().allMatch(each -> units.values.mismatches(each::partOf) == 0);
        boolean crossedOver = changes == units.values.repeats() && changes >= 2 * FEWEST_EXPECTED;
        long fixed = covariates.stream().filter(each -> isFixed(each, units)).count();
        return enteredTwice || crossedOver || (fixed > 0 && 2 * fixed >= covariates.size());
    }

    private boolean sharesArm(Candidate units) {
        return units.values.count() >= (units.hint == ColumnHint.SITE ? FEWEST_CLUSTERS : FEWEST_PATIENTS)
                && units.values.largest() <= LARGEST_SHARE * rows.length
                && isFixed(arms, units);
    }

    /** Where nothing else agrees, as when each visit is randomised, the layout of the file still tells. */
    private boolean hasOneRowAVisit(Candidate units) {
        return units.hint == ColumnHint.PATIENT
                && units.values.count() >= FEWEST_PATIENTS
                && withHint(ColumnHint.VISIT).stream()
                        .map(this::part)
                        .anyMatch(visit -> visit.values.count() <= 2 * units.values.largest()
                                && units.within(visit).values.repeats() == 0);
    }

    /** Whether a feature is the same in the rows of a unit, beyond chance. */
    private boolean isFixed(Partition feature, Candidate units) {
        double expected = units.values.repeats() * (1 - feature.pairs() / (rows.length * (rows.length - 1.0)));
        return expected >= FEWEST_EXPECTED && units.values.mismatches(feature::partOf) <= SLIPS * expected;
    }

    /** Wider groups, such as sites, explain why rows share an arm, but not why they share a patient. */
    private boolean isCovered(Candidate units) {
        boolean patients = units.hint == ColumnHint.PATIENT || (units.hint != ColumnHint.SITE && isCertain(units));
        for (Groups groups : trial.groups()) {
            boolean together =
                    units.values.mismatches(i -> groups.of(sample[i])) <= (1 - COVERED) * units.values.repeats();
            if (together
                    && (Arrays.stream(sample).map(groups::of).distinct().count() >= COVERED * units.values.count()
                            || (!patients && groups.fixes(trial.arm())))) {
                return true;
            }
        }
        return false;
    }

    private String visit(Candidate units) {
        return withHint(ColumnHint.VISIT).stream()
                .filter(visit -> 2 * units.within(part(visit)).values.repeats() <= units.values.repeats())
                .map(Column::name)
                .findFirst()
                .orElse("");
    }

    /** But for identifiers and sites, which agree whatever the rows are. */
    private List<Partition> covariates(Candidate units) {

        return covariateColumns.stream()
                .filter(column -> !units.parts.contains(column) && ColumnHint.of(column.name()) == ColumnHint.NONE)
                .map(column -> part(column).values)
                .toList();
    }

    private List<Column> withHint(ColumnHint hint) {
        return columns.stream()
                .filter(column -> ColumnHint.of(column.name()) == hint)
                .toList();
    }

    private Candidate part(Column column) {
        return parted.computeIfAbsent(column, unused -> {
            boolean isIdentifier = columns.contains(column);
            long[] keys = Arrays.stream(rows)
                    .mapToLong(isIdentifier ? column::identifierKey : column::valueKey)
                    .toArray();
            return new Candidate(List.of(column), ColumnHint.of(column.name()), Partition.of(keys));
        });
    }
}

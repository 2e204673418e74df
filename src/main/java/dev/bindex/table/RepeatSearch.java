package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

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

    private record Candidate(String name, ColumnHint hint, Partition values) {
        Candidate within(Candidate outer) {
            return new Candidate(outer.name + ":" + name, hint, values.and(outer.values));
        }
    }

    private final Trial trial;
    private final int[] rows;
    private final List<Column> columns;
    private final List<Column> covariateColumns;
    private final Map<Column, Candidate> parted = new HashMap<>();
    private final Partition arms;

    /**
     * @param rows those of the table that are in the trial
     * @param columns those that may be identifiers
     */
    RepeatSearch(Trial trial, int[] rows, List<Column> columns, List<Column> covariates) {
        this.trial = trial;
        this.rows = rows;
        this.columns = columns;
        covariateColumns = covariates.subList(0, Math.min(MOST_COVARIATES, covariates.size()));
        double[] treated = new double[rows.length];
        trial.treated().get(treated);
        arms = Partition.of(treated);
    }

    /** At most one finding of patients, and then one of clusters. */
    List<RepeatedRows> run() {
        List<RepeatedRows> found = new ArrayList<>();
        first(ColumnHint.PATIENT)
                .or(() -> first(ColumnHint.KEY))
                .or(() -> first(ColumnHint.NONE))
                .ifPresent(found::add);
        first(ColumnHint.SITE).ifPresent(found::add);
        return found;
    }

    private Optional<RepeatedRows> first(ColumnHint hint) {
        for (Column column : withHint(hint)) {
            Optional<Candidate> units = identifier(part(column)).filter(each -> !isCovered(each));
            if (units.isPresent()) {
                Candidate found = units.get();
                return Optional.of(
                        new RepeatedRows(found.name, found.values.count(), hint == ColumnHint.SITE, visit(found)));
            }
        }
        return Optional.empty();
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
            boolean together = units.values.mismatches(groups::of) <= (1 - COVERED) * units.values.repeats();
            if (together
                    && (groups.count() >= COVERED * units.values.count()
                            || (!patients && groups.fixes(trial.treated())))) {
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
        List<String> own = List.of(units.name.split(":", -1));
        return covariateColumns.stream()
                .filter(column -> !own.contains(column.name()) && ColumnHint.of(column.name()) == ColumnHint.NONE)
                .map(column -> part(column).values)
                .toList();
    }

    private List<Column> withHint(ColumnHint hint) {
        return columns.stream()
                .filter(column -> ColumnHint.of(column.name()) == hint)
                .toList();
    }

    /** Rows that lack an identifier are each a unit of their own, while a covariate's gaps are alike. */
    private Candidate part(Column column) {
        return parted.computeIfAbsent(column, unused -> {
            boolean gapsDiffer = columns.contains(column);
            long[] keys = new long[rows.length];
            for (int i = 0; i < keys.length; i++) {
                int row = rows[i];
                keys[i] = column.code(row) >= 0
                        ? Partition.scramble(1L + column.code(row))
                        : gapsDiffer && column.isMissing(row)
                                ? Partition.scramble(-1L - i)
                                : Double.doubleToLongBits(column.number(row));
            }
            return new Candidate(column.name(), ColumnHint.of(column.name()), Partition.of(keys));
        });
    }
}

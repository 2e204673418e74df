package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Searches the table behind a trial for what the model's checks need to know, and the trial does not keep. */
final class TableSearch {
    private final Trial trial;
    private final Encoding encoding;
    private final TrialColumns columns;
    private final int[] rows;
    private final List<String> used;

    /** @param rows those of the table that are in the trial */
    TableSearch(Trial trial, Encoding encoding, TrialColumns columns, int[] rows) {
        this.trial = trial;
        this.encoding = encoding;
        this.columns = columns;
        this.rows = rows;
        used = columns.inUse().stream().map(Column::name).toList();
    }

    /** The encoding with the findings. Those that the user must hear of at once are added to the notes. */
    Encoding run(TableFindings.Losses losses) {
        List<RepeatedRows> repeats = RepeatSearch.run(trial, rows, identifiers(), columns.covariates());
        List<Column> watched = unread(ColumnHint.worthWatching(columns.table().names(), used));
        Map<String, PatientRows> patients = patients(repeats);
        String pieces = patients.entrySet().stream()
                .filter(each -> each.getValue().arePieces(encoding.outcome()))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("");
        for (RepeatedRows found : repeats) {
            columns.notes()
                    .add("By " + Labels.quote(found.identifier()) + ", the " + Labels.count(rows.length, "row")
                            + " belong to " + Labels.count(found.count(), found.clusters() ? "cluster" : "patient")
                            + ", but are taken to be independent."
                            + (pieces.isEmpty() ? " See " + Setting.GROUP + "." : ""));
        }
        // Rows that share an arm for want of a group would make any column seem to predict it.
        boolean independent = repeats.stream().allMatch(found -> found.count() >= 0.95 * rows.length);
        return encoding.with(
                repeats,
                new TableFindings(
                        losses,
                        independent ? strata(watched) : List.of(),
                        pieces,
                        baselineRows(patients, watched),
                        StatusSearch.run(trial, encoding, rows, watched),
                        EntrySearch.run(trial, rows, watched, !pieces.isEmpty())));
    }

    private List<Column> identifiers() {
        List<Column> candidates = new ArrayList<>();
        for (Column column : columns.inUse()) {
            if (ColumnHint.of(column.name()) != ColumnHint.NONE
                    && !TrialColumns.lists(List.of(encoding.outcome(), encoding.treatment()), column.name())) {
                candidates.add(column);
            }
        }
        candidates.addAll(unread(ColumnHint.mayIdentify(columns.table().names(), used)));
        return candidates;
    }

    /** The rows parted by each identifier that may be a patient's, whether or not it is a group. */
    private Map<String, PatientRows> patients(List<RepeatedRows> repeats) {
        Map<String, PatientRows> patients = new LinkedHashMap<>();
        for (RepeatedRows found : repeats) {
            long[] keys = RepeatSearch.keys(unread(columns.table().lookup().parts(found.identifier())), rows);
            PatientRows.of(trial, keys).ifPresent(each -> patients.put(found.identifier(), each));
        }
        for (Groups groups : trial.groups()) {
            long[] keys = IntStream.range(0, rows.length).mapToLong(groups::of).toArray();
            PatientRows.of(trial, keys).ifPresent(each -> patients.put(groups.name(), each));
        }
        return patients;
    }

    /** A visit that is in the index has an effect of its own, and dilutes no other's. */
    private TableFindings.@Nullable BaselineRows baselineRows(Map<String, PatientRows> patients, List<Column> watched) {
        List<Column> visits = new ArrayList<>(columns.covariates());
        visits.addAll(watched);
        for (PatientRows each : patients.values()) {
            for (Column visit : visits) {
                TableFindings.BaselineRows found = each.baseline(visit, rows).orElse(null);
                if (found != null) {
                    return has(encoding.index(), visit) ? null : found;
                }
            }
        }
        return null;
    }

    private List<TableFindings.Strata> strata(List<Column> watched) {
        StrataSearch search = new StrataSearch(trial, rows);
        for (Column column : columns.covariates()) {
            if (has(encoding.main(), column)) {
                search.addMainEffect(
                        column,
                        encoding.sources().stream()
                                .anyMatch(source ->
                                        source.categorical() && source.name().equals(column.name())));
            }
        }
        return search.run(watched);
    }

    /** Whether the column is a term by itself among these. */
    private static boolean has(List<Encoding.Covariate> covariates, Column column) {
        return covariates.stream()
                .map(Encoding.Covariate::factors)
                .anyMatch(factors ->
                        factors.size() == 1 && factors.get(0).column().equals(column.name()));
    }

    private List<Column> unread(List<String> names) {
        return names.stream().map(columns.table()::unread).toList();
    }
}

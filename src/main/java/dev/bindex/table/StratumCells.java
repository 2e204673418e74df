package dev.bindex.table;

import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Levels;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes strata of the combinations that occur among some columns' labels. */
final class StratumCells {
    private StratumCells() {}

    /** The columns that the user named, which are then in use, so a row that lacks one is dropped. */
    static List<Column> columns(TrialColumns columns) {
        Roles roles = columns.roles();
        List<String> taken = Stream.of(roles.outcome, roles.treatment, roles.status, roles.entry)
                .filter(Objects::nonNull)
                .toList();
        List<String> names = roles.strataColumns(columns.table().lookup());
        for (String name : names) {
            if (TrialColumns.lists(taken, name)) {
                throw new BadInputException("Neither the outcome nor the treatment can make strata. Remove "
                        + Labels.quote(name) + " from " + Setting.STRATA + ".");
            }
            if (TrialColumns.lists(roles.numeric, name)) {
                throw new BadInputException("Strata are labels, so " + Labels.quote(name)
                        + " cannot be listed under both " + Setting.STRATA + " and " + Setting.NUMERIC
                        + ". To keep its numbers as a covariate, make the strata from a copy of it.");
            }
        }
        return names.stream().map(columns::column).distinct().toList();
    }

    /** Each stratum's indicator, in the order of the columns' levels; none if there is no column. */
    static List<Encoding.Covariate> of(List<SourceValues> columns, int[] rows) {
        if (columns.isEmpty()) {
            return List.of();
        }
        List<int[]> positions = columns.stream()
                .map(each -> Levels.positions(each.column, each.source.levels()))
                .toList();
        Set<int[]> cells = new TreeSet<>(Arrays::compare);
        for (int row : rows) {
            cells.add(positions.stream().mapToInt(position -> position[row]).toArray());
        }
        return cells.stream()
                .map(cell -> new Encoding.Covariate(IntStream.range(0, cell.length)
                        .mapToObj(j -> new Encoding.Factor(
                                columns.get(j).source.name(),
                                columns.get(j).source.levels().get(cell[j])))
                        .toList()))
                .toList();
    }

    static List<String> columnsOf(List<Encoding.Covariate> cells) {
        return cells.stream()
                .limit(1)
                .flatMap(cell -> cell.factors().stream())
                .map(Encoding.Factor::column)
                .toList();
    }

    /** Puts the strata's indicators among the main effects, in place of any that they make redundant. */
    static void addTo(Trial.Builder trial, List<Encoding.Covariate> cells, List<Encoding.Covariate> main) {
        if (cells.isEmpty()) {
            return;
        }
        List<String> columns = columnsOf(cells);
        trial.strataAmongMainEffects(
                String.join(":", columns),
                cells.stream().map(Encoding.Covariate::name).toList());
        main.removeIf(covariate -> covariate.factors().stream().allMatch(factor -> columns.contains(factor.column())));
        main.addAll(cells.subList(1, cells.size()));
    }
}

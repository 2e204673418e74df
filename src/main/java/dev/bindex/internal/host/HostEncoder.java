package dev.bindex.internal.host;

import dev.bindex.Fit;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.MissingCodes;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.input.TypedNames;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Encodes a host's data frame by the arguments, and by what its types say where the arguments are silent. */
final class HostEncoder {
    /** The arguments that are read here, and not by a {@link Setter}. */
    static final List<String> NAMES = List.of("outcome", "treatment", "where", "missing", "not_missing");

    private final HostTable data;
    private final Table table;
    private final Arguments arguments;
    private final Consumer<String> notes;

    HostEncoder(HostTable data, Arguments arguments, Consumer<String> notes) {
        this.data = data;
        this.table = data.build();
        this.arguments = arguments;
        this.notes = notes;
    }

    EncodedTrial encode(@Nullable Fit earlier) {
        arguments.require("index");
        Columns columns = arguments.applyTo(
                Columns.of(
                        arguments.require("outcome").text(),
                        arguments.require("treatment").text()),
                Setters.COLUMNS);
        if (earlier != null) {
            columns = columns.like(earlier.encoding());
        }
        EncodedTrial trial = withTypes(withOrder(withConditions(columns)))
                .missing(codes("missing").toArray(String[]::new))
                .encode(table);
        trial.notes().forEach(notes);
        return trial;
    }

    /** The conditions are values by column, or texts as the command line has them. */
    private Columns withConditions(Columns columns) {
        Argument where = arguments.get("where").orElse(null);
        if (where != null && where.value().isObject()) {
            return Setter.byColumn("where", Columns::where).action().apply(columns, where);
        }
        TypedNames typed = new TypedNames(table.names());
        Columns result = columns;
        for (String condition : arguments.texts("where")) {
            result = typed.where(result, condition);
        }
        return result;
    }

    /** A value under a column's name applies to that column alone. Any other name, such as a code's label, means nothing. */
    private List<String> codes(String name) {
        Argument argument = arguments.get(name).orElse(null);
        if (argument == null || !argument.value().isObject()) {
            return arguments.texts(name);
        }
        Names columns = new Names(table.names(), "the table");
        return argument.named().entrySet().stream()
                .flatMap(entry -> Stream.of(entry.getValue().texts())
                        .map(code -> columns.contains(entry.getKey()) ? entry.getKey() + "=" + code : code))
                .toList();
    }

    /** An ordered outcome of three or more levels is ordinal, unless an argument says otherwise. */
    private Columns withOrder(Columns columns) {
        String outcome = arguments.require("outcome").text();
        HostTable.Factor factor = data.factorNamed(outcome).orElse(null);
        if (factor == null
                || !factor.ordered()
                || Stream.of("levels", "event", "status", "exposure").anyMatch(arguments::has)) {
            return columns;
        }
        MissingCodes named = missingCodes(outcome);
        String[] levels = factor.levels().stream()
                .filter(level -> !named.contains(level) && !named.contains(Labels.number(level)))
                .filter(level -> !Labels.isMissing(level)
                        || (isWordForMissing(level) && factor.used().contains(level)))
                .toArray(String[]::new);
        boolean ordinal = arguments
                .get("family")
                .map(family -> Families.of(family.choice(Family.values())).kind() == OutcomeKind.LEVEL)
                .orElse(levels.length > 2 && !(data.isReadAsReleased() && isCoded(factor)));
        return ordinal ? columns.levels(levels) : columns;
    }

    private Columns withTypes(Columns columns) {
        List<String> categorical = new ArrayList<>(arguments.texts("categorical"));
        List<String> notMissing = new ArrayList<>(codes("not_missing"));
        for (String name : columns.needed(table.names())) {
            data.durationUnit(name)
                    .ifPresent(unit -> notes.accept(
                            "Column " + Labels.quote(name) + " holds durations, which were taken in " + unit + "."));
            data.factorNamed(name).ifPresent(factor -> {
                if (isCoded(factor) && !lists(arguments.texts("numeric"), name)) {
                    categorical.add(name);
                }
                notMissing.addAll(keptLevels(name, factor));
            });
        }
        return columns.categorical(categorical.toArray(String[]::new)).notMissing(notMissing.toArray(String[]::new));
    }

    /** Other factors stay undeclared, so that a stray "<5" among measurements is still caught. */
    private static boolean isCoded(HostTable.Factor factor) {
        return factor.levels().stream().noneMatch(level -> Double.isNaN(Labels.number(level)));
    }

    /** A word such as NA is a level like any other. A blank or a dot is what a file reader leaves of a gap. */
    private List<String> keptLevels(String name, HostTable.Factor factor) {
        MissingCodes named = missingCodes(name);
        List<String> kept = new ArrayList<>();
        for (String level : factor.used()) {
            String setting = name + "=" + Labels.trim(level);
            if (isWordForMissing(level) && !named.contains(level) && !lists(codes("not_missing"), setting)) {
                kept.add(setting);
                notes.accept("Column " + Labels.quote(name) + ": kept " + Labels.quote(level)
                        + ", which is one of its levels. If it means missing, give " + Setting.MISSING.to(setting)
                        + ".");
            }
        }
        return kept;
    }

    private static boolean isWordForMissing(String level) {
        String text = Labels.trim(level);
        return Labels.isMissing(text)
                && !text.isEmpty()
                && !text.startsWith(".")
                && !text.equals(Labels.MARKED_MISSING);
    }

    private MissingCodes missingCodes(String name) {
        return new MissingCodes(MissingCodes.select(codes("missing"), name, new Names(table.names(), "the table")));
    }

    private static boolean lists(List<String> texts, String text) {
        return texts.stream().map(Labels::key).anyMatch(Labels.key(text)::equals);
    }
}

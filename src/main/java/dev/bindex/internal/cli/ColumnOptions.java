package dev.bindex.internal.cli;

import dev.bindex.internal.input.TableReader;
import dev.bindex.internal.input.TypedNames;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.Encoding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that give a file's columns their parts in a trial. */
final class ColumnOptions {
    @Option(names = "--outcome", paramLabel = "COL", description = "The outcome; for survival, the time.")
    @Nullable
    String outcome;

    @Option(names = "--treatment", paramLabel = "COL", description = "Each patient's arm.")
    @Nullable
    String treatment;

    @Option(names = "--index", paramLabel = "COL", split = ",", description = "Covariates that may change the effect.")
    List<String> index = new ArrayList<>();

    @Option(
            names = "--main",
            paramLabel = "TERM",
            split = ",",
            description = "Main effects; a:b is an interaction, and none leaves only the intercept."
                    + " Default: the index covariates.")
    List<String> main = new ArrayList<>();

    @Option(
            names = "--family",
            paramLabel = "NAME",
            description = Help.FAMILIES + ". Default: binomial for a two-valued outcome, else gaussian.")
    @Nullable
    Family family;

    @Option(
            names = "--status",
            paramLabel = "COL",
            description = "Whether each time ended in the event. It implies survival.")
    @Nullable
    String status;

    @Option(
            names = "--levels",
            paramLabel = "LEVEL",
            split = ",",
            description = "An ordinal outcome's levels, lowest first, unless their numbers settle it.")
    List<String> levels = new ArrayList<>();

    @Option(names = "--exposure", paramLabel = "COL", description = "Time at risk, for a count.")
    @Nullable
    String exposure;

    @Option(
            names = "--group",
            paramLabel = "COL",
            split = ",",
            description = "Random intercepts, for sites, clusters or a patient's visits. Repeat it for more;"
                    + " site:id is an identifier within a site.")
    List<String> groups = new ArrayList<>();

    @Option(
            names = "--treated",
            paramLabel = "LEVEL",
            description = "The treated arm, if its label does not say. Repeat it to pool arms.")
    List<String> treated = new ArrayList<>();

    @Option(
            names = "--control",
            paramLabel = "LEVEL",
            description = "The control arm. Repeat it to pool arms. Further arms are left out.")
    List<String> control = new ArrayList<>();

    @Option(
            names = "--arms",
            paramLabel = "LEVEL",
            split = ",",
            description = "Fit up to 8 arms at once, the control first; or all, with --control.")
    List<String> arms = new ArrayList<>();

    @Option(
            names = "--event",
            paramLabel = "LEVEL",
            description = "The event, if its label does not say. For a status it repeats.")
    List<String> events = new ArrayList<>();

    @Option(
            names = "--competing",
            paramLabel = "LEVEL",
            description = "A status that rules the event out, as a death may. It repeats. Given two of --event,"
                    + " --competing and --censored, other values take the third role.")
    List<String> competing = new ArrayList<>();

    @Option(
            names = "--censored",
            paramLabel = "LEVEL",
            description =
                    "A status after which the event could still happen. It repeats. Alone, it makes other values the event.")
    List<String> censored = new ArrayList<>();

    @Option(
            names = "--entry",
            paramLabel = "COL",
            description = "When each row came under observation, for late entry or start-stop rows.")
    @Nullable
    String entry;

    @Option(
            names = "--effect-by",
            paramLabel = "COL",
            description = "Give each trial or site a treatment effect of its own. It implies --group COL.")
    @Nullable
    String effectBy;

    @Option(
            names = "--strata",
            paramLabel = "COL",
            split = ",",
            description = "Give each stratum its own share of each arm, and its own intercept or baseline hazard."
                    + " Several columns are crossed.")
    List<String> strata = new ArrayList<>();

    @Option(names = "--categorical", paramLabel = "COL", split = ",", description = "Columns whose numbers are labels.")
    List<String> categorical = new ArrayList<>();

    @Option(
            names = "--numeric",
            paramLabel = "COL",
            split = ",",
            description = "Measurements that look like identifiers or dates, or have value labels.")
    List<String> numeric = new ArrayList<>();

    @Option(
            names = "--reference",
            paramLabel = "COL=LEVEL",
            description = "The level that the others are compared with. Repeat it for more columns.")
    List<String> references = new ArrayList<>();

    @Option(
            names = "--where",
            paramLabel = "COL=VALUE",
            description = "Use only these rows. It also compares, with !=, <, <=, > or >=, as in 'age>=65'."
                    + " Repeat it for more conditions, all of which must hold.")
    List<String> where = new ArrayList<>();

    @Option(
            names = "--keep-incomplete",
            description = "Keep rows that lack a covariate: a number takes its mean, and a missing label is a level.")
    boolean keepIncomplete;

    @Option(
            names = "--label",
            paramLabel = "COL=TEXT",
            description = "The column's name in the report. Repeat it for more columns.")
    List<String> labels = new ArrayList<>();

    @Option(
            names = "--propensity",
            paramLabel = "P|COL",
            description = "The probability of treatment. Default: the treated share.")
    @Nullable
    String propensity;

    @Mixin
    InputOptions input = new InputOptions();

    /** The roles, with the typed names read against a file's header. */
    private Columns columns(List<String> header) {
        if (outcome == null || treatment == null || index.isEmpty()) {
            String missing = outcome == null ? "--outcome" : treatment == null ? "--treatment" : "--index";
            throw new BadInputException(
                    missing + " is missing. Name the columns with --outcome COL --treatment COL --index a,b,c.");
        }
        TypedNames typed = new TypedNames(header);
        Columns columns = Columns.of(outcome, treatment)
                .index(names(typed, index))
                .group(names(typed, groups))
                .strata(names(typed, strata))
                .categorical(names(typed, categorical))
                .numeric(names(typed, numeric))
                .keepIncomplete(keepIncomplete);
        if (!main.isEmpty()) {
            columns = main.equals(List.of("none")) ? columns.main() : columns.main(names(typed, main));
        }
        columns = Flags.apply(columns, family, Columns::family);
        columns = Flags.apply(columns, status, Columns::status).levels(levels.toArray(String[]::new));
        columns = Flags.apply(columns, exposure, Columns::exposure);
        columns = Flags.apply(columns, effectBy, Columns::effectBy);
        columns = columns.treated(treated.toArray(String[]::new))
                .control(control.toArray(String[]::new))
                .arms(arms.toArray(String[]::new));
        columns = Flags.apply(columns, entry, Columns::entry)
                .event(events.toArray(String[]::new))
                .competing(competing.toArray(String[]::new))
                .censored(censored.toArray(String[]::new));
        columns = Flags.apply(columns, propensity, ColumnOptions::withPropensity);
        for (String text : references) {
            Map.Entry<String, String> reference = typed.pair(text, "--reference", "COL=LEVEL");
            columns = columns.reference(reference.getKey(), reference.getValue());
        }
        for (String text : where) {
            columns = typed.where(columns, text);
        }
        for (String text : labels) {
            Map.Entry<String, String> label = typed.pair(text, "--label", "COL=TEXT");
            columns = columns.label(label.getKey(), label.getValue());
        }
        return columns;
    }

    /** Reads and encodes the file, and prints what the user should know about it. It takes any earlier trial's references. */
    TableReader.Encoded read(String data, @Nullable Encoding earlier, Console console) throws IOException {
        columns(List.of()); // A fault in the flags is reported before the file is opened.
        TableReader.Encoded read =
                input.reader(data, System.in).encode(header -> Flags.apply(columns(header), earlier, Columns::like));
        read.notes().forEach(console::note);
        return read;
    }

    private static Columns withPropensity(Columns columns, String value) {
        return Numbers.isNumber(value) ? columns.propensity(Double.parseDouble(value)) : columns.propensity(value);
    }

    private static String[] names(TypedNames typed, List<String> pieces) {
        return typed.terms(pieces).toArray(String[]::new);
    }
}

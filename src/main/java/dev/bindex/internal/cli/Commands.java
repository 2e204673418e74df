package dev.bindex.internal.cli;

import dev.bindex.Bindex;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The top-level command, which parses the arguments and runs one of the others. */
@Command(
        name = "bindex",
        usageHelpWidth = 100,
        synopsisSubcommandLabel = "COMMAND",
        description = "Finds, from a randomised trial, which patients benefit from a treatment.",
        footer = "%nStart with 'bindex demo'. 'bindex COMMAND --help' lists a command's flags.")
final class Commands {
    private static final List<String> NAMES = List.of(
            "demo",
            "fit",
            "summary",
            "predict",
            "draws",
            "resume",
            "merge",
            "report",
            "validate",
            "simulate",
            "study",
            "bench",
            "info");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    /** Runs a command line, and returns its exit code. */
    static int execute(Console console, String... args) {
        try {
            dispatch(console, args);
            console.finish();
            return 0;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            Failure failure = Failure.of(e);
            if (!failure.message().isEmpty()) {
                console.note(failure.message());
            }
            return failure.exitCode();
        }
    }

    /** The parser. It reads only the wanted command's flags, since reflecting on all of them slows every start. */
    static CommandLine parser(@Nullable String wanted) {
        CommandLine parser = new CommandLine(new Commands());
        for (String name : wanted != null && NAMES.contains(wanted) ? List.of(wanted) : NAMES) {
            parser.addSubcommand(create(name));
        }
        return Converters.addTo(parser)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false);
    }

    /** The command that was named, with its flags set. */
    static Subcommand selected(ParseResult parsed) {
        return (Subcommand) parsed.subcommand().commandSpec().userObject();
    }

    private static Subcommand create(String name) {
        return switch (name) {
            case "demo" -> new DemoCommand();
            case "fit" -> new FitCommand();
            case "summary" -> new SummaryCommand();
            case "predict" -> new PredictCommand();
            case "draws" -> new DrawsCommand();
            case "resume" -> new ResumeCommand();
            case "merge" -> new MergeCommand();
            case "report" -> new ReportCommand();
            case "validate" -> new ValidateCommand();
            case "simulate" -> new SimulateCommand();
            case "study" -> new StudyCommand();
            case "bench" -> new BenchCommand();
            case "info" -> new InfoCommand();
            default -> throw new IllegalArgumentException(name);
        };
    }

    private static void dispatch(Console console, String[] args) throws IOException {
        CommandLine parser = parser(args.length == 0 ? null : args[0]).setOut(console.out());
        ParseResult parsed = parser.parseArgs(args);
        if (parsed.isVersionHelpRequested()) {
            console.out().println("bindex " + Bindex.version());
            return;
        }
        if (CommandLine.printHelpIfRequested(parsed)) {
            return;
        }
        if (!parsed.hasSubcommand()) {
            throw new ParameterException(parser, "Name a command: " + String.join(", ", NAMES));
        }
        selected(parsed).run(console);
    }
}

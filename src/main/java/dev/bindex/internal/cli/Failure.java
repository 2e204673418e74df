package dev.bindex.internal.cli;

import dev.bindex.internal.text.FileFaults;
import dev.bindex.model.BadInputException;
import dev.bindex.model.NumericalException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.concurrent.CancellationException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** What a user is told when a command fails, and the exit code. Only a bug shows a stack trace. */
record Failure(int exitCode, String message) {
    static final int BAD_INPUT = 2;
    static final int OTHER = 1;

    static Failure of(Throwable error) {
        // Worker threads wrap what they throw, so look down the chain of causes.
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            if (cause instanceof ParameterException usage) {
                return new Failure(BAD_INPUT, "Error: " + usageMessage(usage));
            }
            if (cause instanceof BadInputException || cause instanceof InvalidPathException) {
                return new Failure(BAD_INPUT, "Error: " + cause.getMessage());
            }
            if (cause instanceof OutOfMemoryError) {
                return new Failure(OTHER, outOfMemory());
            }
            if (cause instanceof CancellationException || cause instanceof ClosedByInterruptException) {
                return new Failure(OTHER, "");
            }
            if (cause instanceof FileSystemException fault) {
                return new Failure(
                        OTHER, "Error: Cannot use " + fault.getFile() + ": " + FileFaults.reason(fault) + ".");
            }
            if (cause instanceof IOException
                    || cause instanceof NumericalException
                    || (cause instanceof UncheckedIOException && hasOwnMessage(cause))) {
                return new Failure(OTHER, "Error: " + cause.getMessage());
            }
        }
        StringWriter trace = new StringWriter();
        error.printStackTrace(new PrintWriter(trace));
        return new Failure(OTHER, "Error: bindex has met a bug. Please report it with these lines.\n  " + trace);
    }

    private static boolean hasOwnMessage(Throwable wrapper) {
        return !String.valueOf(wrapper.getCause()).equals(wrapper.getMessage());
    }

    private static String outOfMemory() {
        long megabytes = Runtime.getRuntime().maxMemory() >> 20;
        return "Error: Java ran out of memory at its limit of about " + megabytes
                + " MB. Raise the limit, for example with BINDEX_OPTS=-Xmx" + (megabytes / 512 + 1) + "g.";
    }

    private static String usageMessage(ParameterException error) {
        String message = String.valueOf(error.getMessage());
        List<String> near =
                error instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        return (message.endsWith(".") ? message : message + ".")
                + (near.isEmpty() ? "" : " Did you mean " + String.join(" or ", near) + "?")
                + " See '" + error.getCommandLine().getCommandSpec().qualifiedName() + " --help'.";
    }
}

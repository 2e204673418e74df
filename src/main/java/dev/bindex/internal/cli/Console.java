package dev.bindex.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bindex.internal.text.Text;
import dev.bindex.internal.wording.FlagWording;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;

/** Where a command prints: results to standard output, and everything else to standard error. Always UTF-8. */
final class Console {
    private final StandardOutput bytes;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean terminal;
    private int statusLength;

    Console(OutputStream out, OutputStream err, boolean errIsTerminal) {
        this.bytes = new StandardOutput(out);
        this.out = new PrintWriter(bytes, false, UTF_8);
        this.err = new PrintWriter(err, true, UTF_8);
        this.terminal = errIsTerminal;
    }

    PrintWriter out() {
        return out;
    }

    /** Standard output as bytes. Closing it only flushes it. */
    OutputStream bytes() {
        out.flush();
        return bytes;
    }

    /**
     * Prints to standard error, after any results so far, so that a terminal shows both in order. A setting that the
     * library names is printed as its flag.
     */
    synchronized void note(String message) {
        out.flush();
        status("");
        String worded = FlagWording.ANY_FOLDER.apply(message);
        err.println(terminal ? Text.wrap(worded) : worded);
    }

    void warn(String message) {
        note("Warning: " + message);
    }

    /** A progress bar on a terminal, and occasional lines elsewhere. */
    ProgressDisplay progress(String label, boolean quiet) {
        return new ProgressDisplay(this, label, terminal, quiet);
    }

    /** Replaces the terminal's current line; an empty one erases it. */
    synchronized void status(String line) {
        if (statusLength > 0 || !line.isEmpty()) {
            err.print("\r" + line + " ".repeat(Math.max(0, statusLength - line.length())) + "\r");
            err.flush();
            statusLength = line.length();
        }
    }

    /** Flushes the results, and throws any write error that {@link PrintWriter} swallowed. */
    void finish() throws IOException {
        out.flush();
        bytes.rethrow();
    }
}

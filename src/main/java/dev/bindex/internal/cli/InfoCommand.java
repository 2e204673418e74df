package dev.bindex.internal.cli;

import dev.bindex.Backend;
import dev.bindex.Bindex;
import dev.bindex.internal.text.Numbers;
import java.io.PrintWriter;
import picocli.CommandLine.Command;

@Command(name = "info", description = "Print the version, the JVM, and the kernels and BLAS in use.")
final class InfoCommand extends Subcommand {
    @Override
    void run(Console console) {
        Backend backend = Bindex.backend();
        Runtime runtime = Runtime.getRuntime();
        PrintWriter out = console.out();
        out.println("bindex   " + Bindex.version());
        out.println("Java     " + Runtime.version() + ", " + System.getProperty("java.vm.name") + ", "
                + System.getProperty("java.vendor"));
        out.println("System   " + System.getProperty("os.name") + " " + System.getProperty("os.arch") + ", "
                + runtime.availableProcessors() + " cores, heap up to " + Numbers.count(runtime.maxMemory() >> 20)
                + " MB");
        out.println("Kernels  " + backend.kernels() + ", "
                + (backend.reason().isEmpty() ? backend.vectorBits() + "-bit" : "because " + backend.reason()));
        out.println("BLAS     " + backend.blas());
    }

    /** Tells the user once why a run will be slow. */
    static void noteScalarKernels(Console console) {
        String reason = Bindex.backend().reason();
        if (!reason.isEmpty()) {
            console.note("Using the slower scalar kernels, because " + reason + ".");
        }
    }
}

package dev.bindex.internal.cli;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.kernel.KernelRehearsal;
import dev.bindex.internal.kernel.Kernels;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Set;

/** The entry point of the {@code bindex} command. */
public final class Main {
    private static final Set<String> SAMPLING_COMMANDS = Set.of("demo", "fit", "resume", "validate", "study");

    private Main() {}

    /** Runs one command and exits. */
    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        // No flag takes a date, and loading these converters slows every start.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        Console console = new Console(
                new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err), errIsTerminal());
        String module = System.getProperty("bindex.module");
        if (module != null) {
            loadModule(module, console);
        }
        String scratch = System.getProperty("bindex.rehearse");
        if (scratch != null || (args.length > 0 && SAMPLING_COMMANDS.contains(args[0]))) {
            Thread rehearsal = new Thread(
                    () -> KernelRehearsal.run(
                            Families.of(Families.usualFor(OutcomeKind.EVENT)).kernel(Kernels.best())),
                    "bindex-jit");
            rehearsal.setDaemon(true);
            rehearsal.start();
        }
        System.exit(CleanStop.run(
                () -> scratch == null ? Commands.execute(console, args) : Rehearsal.run(console, Path.of(scratch))));
    }

    /** Java cannot ask about standard error alone, so the Unix launcher says. */
    @SuppressWarnings("SystemConsoleNull") // Java 22 to 24 always have a console, and are left out.
    private static boolean errIsTerminal() {
        String fromLauncher = System.getProperty("bindex.terminal");
        if (fromLauncher != null) {
            return Boolean.parseBoolean(fromLauncher);
        }
        int java = Runtime.version().feature();
        return (java < 22 || java > 24) && System.console() != null;
    }

    /**
     * Adds a module as the JDK does for its own agents. Unlike {@code --add-modules}, this prints no incubator warning.
     * The launcher asks for it only on the Java versions known to have the method.
     */
    private static void loadModule(String name, Console console) {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, name);
        } catch (ReflectiveOperationException e) {
            console.warn("This Java cannot load " + name + ": " + (e.getCause() == null ? e : e.getCause()));
        }
    }
}

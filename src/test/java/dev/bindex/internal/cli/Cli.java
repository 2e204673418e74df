package dev.bindex.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Runs the command line for tests. Arguments may be paths or numbers as well as strings. */
public final class Cli {
    /** What a command did. */
    public record Result(int exit, String out, String err) {}

    private Cli() {}

    /** Runs a command in this JVM. */
    public static Result run(Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int exit = Commands.execute(new Console(out, err, false), words(args));
        return new Result(exit, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** Prepares a command in a JVM of its own, with the launcher's options. */
    public static ProcessBuilder process(List<String> jvmFlags, Object... args) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("@" + Path.of("native-config", "jvm.options").toAbsolutePath());
        command.addAll(jvmFlags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(List.of(words(args)));
        return new ProcessBuilder(command);
    }

    static String[] words(Object... args) {
        return Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    }
}

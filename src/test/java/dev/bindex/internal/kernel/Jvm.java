package dev.bindex.internal.kernel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Runs a test class's main method in a JVM of its own. */
public final class Jvm {
    public static final String VECTORS = "--add-modules=jdk.incubator.vector";

    private Jvm() {}

    /** The standard output of a run that must succeed. */
    public static String run(Class<?> main, String... flags) throws IOException, InterruptedException {
        return run(main, Map.of(), flags);
    }

    /** The same, with more variables in its environment. */
    public static String run(Class<?> main, Map<String, String> variables, String... flags)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(flags));
        command.addAll(List.of("-XX:+UseSerialGC", "-cp", System.getProperty("java.class.path"), main.getName()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(variables);
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output.lines().filter(line -> !line.startsWith("WARNING")).reduce("", (a, b) -> a + b);
    }
}

package dev.bindex.benchmarks.comparison;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bindex.benchmarks.probe.Burst;
import dev.bindex.benchmarks.probe.Probe;
import dev.bindex.benchmarks.probe.TimedChain;
import dev.bindex.benchmarks.probe.TimedFit;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A JVM that runs the {@link Probe} on one build, with that build's own JVM options and then BINDEX_OPTS. */
public final class ProbeJvm implements AutoCloseable {
    /** The answer to a long request, which lets two JVMs work at once. Await it before asking its JVM for more. */
    public interface Pending<T> {
        T await() throws IOException;
    }

    private final Build build;
    private final Path errors;
    private final Process process;
    private final PrintWriter requests;
    private final BufferedReader answers;
    private final String backend;

    public ProbeJvm(Build build, Scratch scratch, String... options) throws IOException {
        this.build = build;
        this.errors = Files.createTempFile(scratch.file(""), "errors", ".txt");
        List<String> command = new ArrayList<>(
                List.of(Programs.JAVA, "@native-config/jvm.options", "--enable-native-access=ALL-UNNAMED"));
        command.addAll(List.of(options));
        Stream.of(System.getenv().getOrDefault("BINDEX_OPTS", "").split("\\s+"))
                .filter(option -> !option.isEmpty())
                .forEach(command::add);
        command.addAll(
                List.of("-cp", scratch.probeClasses() + File.pathSeparator + build.classPath(), Probe.class.getName()));
        process = new ProcessBuilder(command)
                .directory(build.root().toFile())
                .redirectError(errors.toFile())
                .start();
        requests = new PrintWriter(process.outputWriter(UTF_8), true);
        answers = process.inputReader(UTF_8);
        List<String> running = ask("build");
        backend = running.get(1);
        if (!Path.of(URI.create(running.get(0)))
                .toRealPath()
                .startsWith(build.root().toRealPath())) {
            close();
            throw new IOException("In place of " + build.name() + ", Java loaded " + running.get(0) + ".");
        }
    }

    /** The build and its kernels, in words. */
    public String describe() {
        return build.name() + ", on the " + backend;
    }

    public List<String> steps() throws IOException {
        return ask("steps");
    }

    /** Sets up a step, and repeats it until it is compiled. It then runs so many times in each call. */
    public Pending<?> prepare(String step, int repeats, boolean allocate) {
        return send("prepare", step, repeats, allocate);
    }

    /** Times the step that was prepared last. */
    public Burst burst() throws IOException {
        return Burst.fromWords(ask("burst"));
    }

    /** The chains and the draws may be {@link TimedFit#DEFAULT}. */
    public Pending<TimedFit> fit(Path trial, long seed, int chains, long draws) {
        Pending<List<String>> answer = send("fit", trial, seed, chains, draws);
        return () -> TimedFit.fromWords(answer.await());
    }

    public TimedChain chain(Path trial, long seed, int warmup, int draws) throws IOException {
        return TimedChain.fromWords(ask("chain", trial, seed, warmup, draws));
    }

    private List<String> ask(Object... words) throws IOException {
        return send(words).await();
    }

    private Pending<List<String>> send(Object... words) {
        String request = Stream.of(words).map(String::valueOf).collect(Collectors.joining(Probe.SEPARATOR));
        requests.println(request);
        return () -> receive(request);
    }

    private List<String> receive(String request) throws IOException {
        String answer = answers.readLine();
        if (answer == null) {
            throw new IOException("The JVM of " + build.name() + " ended at '" + request.replace(Probe.SEPARATOR, " ")
                    + "':\n" + Files.readString(errors));
        }
        return List.of(answer.split(Probe.SEPARATOR, -1));
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}

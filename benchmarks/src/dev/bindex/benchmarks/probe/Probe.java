package dev.bindex.benchmarks.probe;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bindex.Bindex;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.List;

/**
 * Measures one build of bindex from inside its JVM. It answers each line of standard input with one line, and tabs
 * separate the words of both.
 *
 * <p>This package is compiled with the working tree and also runs on earlier commits. So it may name only the public
 * API of the commit that runs it, and finds each build's own benchmark classes by reflection.
 */
public final class Probe {
    public static final String SEPARATOR = "\t";

    private StepTimer prepared;

    private Probe() {}

    public static void main(String[] args) throws Throwable {
        Probe probe = new Probe();
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            System.out.println(String.join(SEPARATOR, probe.answer(List.of(line.split(SEPARATOR, -1)))));
        }
    }

    private List<String> answer(List<String> request) throws Throwable {
        return switch (request.get(0)) {
            case "build" ->
                List.of(
                        Bindex.class
                                .getProtectionDomain()
                                .getCodeSource()
                                .getLocation()
                                .toURI()
                                .toString(),
                        Bindex.backend().toString());
            case "steps" -> List.copyOf(GuardedSteps.all().keySet());
            case "prepare" -> {
                prepared = new StepTimer(
                        GuardedSteps.all().get(request.get(1)).call(),
                        Integer.parseInt(request.get(2)),
                        Boolean.parseBoolean(request.get(3)));
                prepared.warmUp();
                yield List.of("ready");
            }
            case "burst" -> prepared.burst().toWords();
            case "fit" ->
                TimedFit.of(
                                PortableTrial.read(Path.of(request.get(1))),
                                Long.parseLong(request.get(2)),
                                Integer.parseInt(request.get(3)),
                                Long.parseLong(request.get(4)))
                        .toWords();
            case "chain" ->
                TimedChain.of(
                                PortableTrial.read(Path.of(request.get(1))),
                                Long.parseLong(request.get(2)),
                                Integer.parseInt(request.get(3)),
                                Integer.parseInt(request.get(4)))
                        .toWords();
            default -> throw new IllegalArgumentException("Unknown request: " + request);
        };
    }
}

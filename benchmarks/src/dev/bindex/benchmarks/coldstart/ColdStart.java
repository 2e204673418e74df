package dev.bindex.benchmarks.coldstart;

import static dev.bindex.benchmarks.comparison.Averages.median;

import dev.bindex.benchmarks.comparison.Build;
import dev.bindex.benchmarks.comparison.Programs;
import dev.bindex.benchmarks.comparison.Scratch;
import dev.bindex.benchmarks.probe.FirstFit;
import dev.bindex.benchmarks.probe.PortableTrial;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "benchmarks/cold-start",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        description =
                "Times a default fit and its summary from the start of Java to its exit, in the working tree and in"
                        + " a commit by turns: through the launcher, and through the library in a plain JVM. The default"
                        + " columns are the indomethacin trial's. Paths are from the repository's root.")
public final class ColdStart implements Callable<Integer> {
    @Parameters(paramLabel = "DATA", description = "The trial's file.")
    Path data;

    @Option(names = "--outcome", paramLabel = "COL")
    String outcome = "outcome";

    @Option(names = "--treatment", paramLabel = "COL")
    String treatment = "rx";

    @Option(names = "--index", paramLabel = "a,b,c")
    String index = "age,risk,gender,sod,pep,recpanc";

    @Option(names = "--against", paramLabel = "COMMIT")
    String against = Build.LAST_RELEASE;

    @Option(names = "--runs", paramLabel = "N", description = "Of each side.")
    int runs = 7;

    public static void main(String[] args) {
        Programs.exitWith(new ColdStart(), args);
    }

    @Override
    public Integer call() throws IOException {
        if (runs < 1 || !Files.isRegularFile(data)) {
            throw new IOException(runs < 1 ? "--runs must be 1 or more." : "There is no file " + data.toAbsolutePath());
        }
        Build before = Build.of(against);
        for (Build build : List.of(before, Build.workingTree())) {
            // A launcher's first start builds the jars and the class-data archive.
            Programs.output(
                    build.root(), List.of(build.root().resolve("bin/bindex").toString(), "--version"));
        }
        try (Scratch scratch = new Scratch()) {
            Path trial = scratch.hold(encode());
            System.out.printf(
                    "Java %s on %d cores: median seconds of %d runs, and the median ratio of neighbouring runs%n",
                    Runtime.version(), Runtime.getRuntime().availableProcessors(), runs);
            System.out.printf("%-24s %12s %9s %7s%n", "", "working tree", against, "ratio");
            compare("bindex fit", before, build -> launcher(build, scratch));
            compare("library", before, build -> library(build, scratch, trial));
        }
        return 0;
    }

    private PortableTrial encode() throws IOException {
        EncodedTrial encoded = TableReader.of(data, ReadOptions.DETECT)
                .encode(Columns.of(outcome, treatment).index(index.split(",", -1)))
                .trial();
        return new PortableTrial(encoded.family(), encoded.trial());
    }

    private List<String> launcher(Build build, Scratch scratch) {
        return List.of(
                build.root().resolve("bin/bindex").toString(),
                "fit",
                data.toAbsolutePath().toString(),
                "--outcome=" + outcome,
                "--treatment=" + treatment,
                "--index=" + index,
                "--out=" + scratch.file("fit-by-" + build.name()),
                "--force");
    }

    private static List<String> library(Build build, Scratch scratch, Path trial) {
        Path jars = build.root().resolve("target/launcher/lib");
        return List.of(
                Programs.JAVA,
                "--add-modules=jdk.incubator.vector",
                "-cp",
                scratch.probeClasses() + File.pathSeparator + jars + File.separator + "*",
                FirstFit.class.getName(),
                trial.toString());
    }

    private void compare(String name, Build before, Function<Build, List<String>> command) throws IOException {
        List<ProcessTime> timesBefore = new ArrayList<>();
        List<ProcessTime> timesNow = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            timesBefore.add(ProcessTime.of(command.apply(before)));
            timesNow.add(ProcessTime.of(command.apply(Build.workingTree())));
        }
        print(name + ", elapsed", timesBefore, timesNow, ProcessTime::elapsed);
        print(name + ", processor", timesBefore, timesNow, ProcessTime::processor);
    }

    private static void print(
            String name, List<ProcessTime> before, List<ProcessTime> now, ToDoubleFunction<ProcessTime> seconds) {
        double ratio = median(
                IntStream.range(0, now.size()).boxed().toList(),
                run -> seconds.applyAsDouble(now.get(run)) / seconds.applyAsDouble(before.get(run)));
        System.out.printf(
                Locale.ROOT, "%-24s %12.2f %9.2f %7.2f%n", name, median(now, seconds), median(before, seconds), ratio);
    }
}

package dev.bindex.benchmarks.targets;

import static dev.bindex.benchmarks.comparison.Averages.geometricMean;

import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.benchmarks.comparison.Build;
import dev.bindex.benchmarks.comparison.ProbeJvm;
import dev.bindex.benchmarks.comparison.Programs;
import dev.bindex.benchmarks.comparison.Scratch;
import dev.bindex.benchmarks.probe.PortableTrial;
import dev.bindex.benchmarks.probe.TimedChain;
import dev.bindex.benchmarks.probe.TimedFit;
import dev.bindex.model.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "benchmarks/targets",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        description =
                "Fits each kind of trial that has a speed target, in the working tree and in a commit by turns. A rate is"
                        + " the summary's least bulk ESS for each core-second. Paths are from the repository's root.")
public final class Targets implements Callable<Integer> {
    private static final int SEEDS = 5;

    /** Of each chain, when only the sampling is timed. */
    private static final int SAMPLED_DRAWS = 5000;

    /** A fit of so few draws costs only its start and its warm-up. */
    private static final int FEW_DRAWS = 10;

    /** The warm-up and the draws of the one long chain, in the short form. */
    private static final int SHORT_SWEEPS = 250;

    @Option(names = "--short", description = "Fewer seeds and chains, for about ten minutes in all.")
    boolean brief;

    @Option(names = "--only", paramLabel = "TEXT", description = "Only the rows whose names contain it.")
    String only = "";

    @Option(names = "--against", paramLabel = "COMMIT")
    String against = Build.LAST_RELEASE;

    @Option(names = "--data", paramLabel = "DIR", description = "The folder of the trials that are files.")
    Path data = Path.of("..", "shared", "data");

    public static void main(String[] args) {
        Programs.exitWith(new Targets(), args);
    }

    @Override
    public Integer call() throws IOException {
        List<Target> targets = Target.all(data).stream()
                .filter(target -> target.name().contains(only))
                .toList();
        if (targets.isEmpty() || !Files.isDirectory(data)) {
            throw new IOException(
                    targets.isEmpty()
                            ? "No row's name contains '" + only + "'."
                            : "There is no folder " + data.toAbsolutePath() + ".");
        }
        try (Scratch scratch = new Scratch();
                ProbeJvm now = new ProbeJvm(Build.workingTree(), scratch);
                ProbeJvm before = new ProbeJvm(Build.of(against), scratch)) {
            System.out.println(
                    "Comparing " + now.describe() + ", with " + before.describe() + ". Figures are geometric means.");
            System.out.printf(
                    "%-32s %5s %17s %19s %10s %10s %10s%n",
                    "", "fits", "seconds: now, was", "rate: now, was", "converged", "time ratio", "rate ratio");
            for (Target target : targets) {
                if (target.measure() == Target.Measure.CHAIN) {
                    compareChains(target, scratch, now, before);
                } else {
                    compareFits(target, scratch, now, before);
                }
            }
        }
        return 0;
    }

    private void compareFits(Target target, Scratch scratch, ProbeJvm now, ProbeJvm before) throws IOException {
        List<TimedFit> fitsNow = new ArrayList<>();
        List<TimedFit> fitsBefore = new ArrayList<>();
        for (int seed = 1; seed <= (brief ? target.fits() : Math.max(SEEDS, target.fits())); seed++) {
            PortableTrial trial = target.source().trial(seed);
            if (seed == 1) {
                rehearse(trial, scratch, now, before);
            }
            Path file = scratch.hold(trial);
            fitsNow.add(fit(target, now, file, seed));
            fitsBefore.add(fit(target, before, file, seed));
        }
        double seconds = geometricMean(fitsNow, TimedFit::seconds);
        double secondsBefore = geometricMean(fitsBefore, TimedFit::seconds);
        double rate = geometricMean(fitsNow, TimedFit::minEss) / seconds;
        double rateBefore = geometricMean(fitsBefore, TimedFit::minEss) / secondsBefore;
        System.out.printf(
                Locale.ROOT,
                "%-32s %5d %8.2f %8.2f %9.1f %9.1f %6d %3d %10.2f %10.2f%n",
                target.name(),
                fitsNow.size(),
                seconds,
                secondsBefore,
                rate,
                rateBefore,
                fitsNow.stream().filter(TimedFit::converged).count(),
                fitsBefore.stream().filter(TimedFit::converged).count(),
                seconds / secondsBefore,
                rate / rateBefore);
    }

    /** Gives the JIT the same kind of fit, on the trial itself if that is small. */
    private static void rehearse(PortableTrial trial, Scratch scratch, ProbeJvm... sides) throws IOException {
        boolean small =
                trial.trial().size() <= 2000 && trial.trial().indexNames().size() <= 10;
        Path file = scratch.hold(
                small ? trial : Target.simulated(trial.family(), 1000, 12).trial(1));
        for (ProbeJvm side : sides) {
            side.fit(file, 0, 2, TimedFit.DEFAULT).await();
        }
    }

    private TimedFit fit(Target target, ProbeJvm side, Path trial, long seed) throws IOException {
        int chains = brief ? target.chains() : TimedFit.DEFAULT;
        if (target.measure() == Target.Measure.WHOLE) {
            return side.fit(trial, seed, chains, TimedFit.DEFAULT).await();
        }
        TimedFit whole = side.fit(trial, seed, chains, SAMPLED_DRAWS).await();
        return whole.without(side.fit(trial, seed, chains, FEW_DRAWS).await());
    }

    private void compareChains(Target target, Scratch scratch, ProbeJvm now, ProbeJvm before) throws IOException {
        Path file = scratch.hold(target.source().trial(1));
        Model usual = Bindex.model(Family.BINOMIAL);
        int warmup = brief ? SHORT_SWEEPS : usual.warmup();
        int draws = brief ? SHORT_SWEEPS : (int) usual.draws();
        TimedChain chain = now.chain(file, 1, warmup, draws);
        TimedChain was = before.chain(file, 1, warmup, draws);
        System.out.printf(
                Locale.ROOT,
                "%s, one chain of %d and %d sweeps: %.1f s against %.1f (%.2f), holding %.0f MB against %.0f (%.2f)%n",
                target.name(),
                warmup,
                draws,
                chain.seconds(),
                was.seconds(),
                chain.seconds() / was.seconds(),
                chain.bytes() / 1e6,
                was.bytes() / 1e6,
                chain.bytes() / was.bytes());
    }
}

package dev.bindex.benchmarks.rates;

import dev.bindex.benchmarks.comparison.Build;
import dev.bindex.benchmarks.comparison.ProbeJvm;
import dev.bindex.benchmarks.comparison.Scratch;
import dev.bindex.benchmarks.probe.TimedFit;
import dev.bindex.model.Family;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Takes one side's readings and writes each at once. It builds and starts that side only if it must fit a trial. */
final class RateSide implements AutoCloseable {
    private static final List<Family> REHEARSED = List.of(Family.BINOMIAL, Family.GAUSSIAN, Family.POISSON);

    private final String commit;
    private final Map<RateTrial, RateReading> earlier;
    private final Scratch scratch;
    private final BufferedWriter file;
    private ProbeJvm jvm;

    RateSide(String commit, Map<RateTrial, RateReading> earlier, Path out, Scratch scratch) throws IOException {
        this.commit = commit;
        this.earlier = earlier;
        this.scratch = scratch;
        this.file = Files.newBufferedWriter(out);
        file.write(RateReading.HEADER + "\n");
    }

    RateReading read(RateTrial trial) throws IOException {
        RateReading reading = earlier.containsKey(trial) ? earlier.get(trial) : fit(trial);
        file.write(reading.toCsv() + "\n");
        file.flush();
        return reading;
    }

    private RateReading fit(RateTrial trial) throws IOException {
        if (jvm == null) {
            jvm = new ProbeJvm(Build.of(commit), scratch);
            System.out.println("Running " + jvm.describe() + ".");
            // For the JIT.
            for (Family family : REHEARSED) {
                jvm.fit(scratch.hold(new RateTrial(family, 1000, 12, true, 99).simulate()), 1, 2, TimedFit.DEFAULT)
                        .await();
            }
        }
        TimedFit fit = jvm.fit(scratch.hold(trial.simulate()), trial.seed(), TimedFit.DEFAULT, TimedFit.DEFAULT)
                .await();
        return new RateReading(trial, fit.minEss(), fit.maxRhat(), fit.converged(), fit.seconds());
    }

    @Override
    public void close() throws IOException {
        if (jvm != null) {
            jvm.close();
        }
        file.close();
    }
}

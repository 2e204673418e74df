package dev.bindex.benchmarks.targets;

import dev.bindex.benchmarks.probe.PortableTrial;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.Link;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.SimulatedTrial;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * One row of the speed targets.
 *
 * @param fits of the short form, whose seeds count from 1; the full form has five
 * @param chains of each fit in the short form; the full form has the default
 */
record Target(String name, Measure measure, int fits, int chains, Source source) {
    private static final int SITES = 40;
    private static final double SITE_SD = 0.5;

    enum Measure {
        /** The rate of a whole fit. */
        WHOLE,
        /** The same without the start and the warm-up. */
        SAMPLING,
        /** The time and the memory of one chain. */
        CHAIN
    }

    interface Source {
        PortableTrial trial(long seed) throws IOException;
    }

    /** The rows, whose real trials are in this folder. */
    static List<Target> all(Path data) {
        List<Target> all = new ArrayList<>();
        all.add(new Target(
                "simulated_2000x10.csv, sampling",
                Measure.SAMPLING,
                5,
                4,
                file(data.resolve("simulated_2000x10.csv"), Columns.of("y", "a"), "x1,x2,x3,x4,x5,x6,x7,x8,x9,x10")));
        all.add(new Target("binomial 2,000 by 10", Measure.WHOLE, 10, 4, simulated(Family.BINOMIAL, 2000, 10)));
        all.add(new Target("wide: binomial 500 by 20", Measure.WHOLE, 2, 4, simulated(Family.BINOMIAL, 500, 20)));
        all.add(new Target("wide: Poisson 2,000 by 20", Measure.WHOLE, 2, 4, simulated(Family.POISSON, 2000, 20)));
        all.add(new Target("wide: Gaussian 120 by 30", Measure.WHOLE, 1, 4, simulated(Family.GAUSSIAN, 120, 30)));
        all.add(new Target("wide: binomial 2,000 by 50", Measure.WHOLE, 1, 2, simulated(Family.BINOMIAL, 2000, 50)));
        for (Family family : List.of(Family.SURVIVAL, Family.ORDINAL, Family.NEGATIVE_BINOMIAL, Family.STUDENT)) {
            all.add(new Target(
                    Families.of(family).words().name() + " 2,000 by 10",
                    Measure.WHOLE,
                    5,
                    4,
                    simulated(family, 2000, 10)));
        }
        all.add(new Target("grouped 2,000 by 10", Measure.WHOLE, 5, 4, Target::inSites));
        all.add(new Target(
                "flexible 2,000 by 10",
                Measure.WHOLE,
                2,
                4,
                seed -> new PortableTrial(
                        Family.BINOMIAL,
                        simulate(Family.BINOMIAL, 2000, 10, seed).trial(),
                        true)));
        all.add(new Target(
                "gusto.csv",
                Measure.WHOLE,
                2,
                2,
                file(
                        data.resolve("gusto.csv"),
                        Columns.of("day30", "tx").treated("tPA").control("SK"),
                        "age,Killip,sysbp,pulse,pmi,miloc,sex")));
        all.add(new Target(
                "ist.csv",
                Measure.WHOLE,
                2,
                2,
                file(data.resolve("ist.csv"), Columns.of("ID14", "RXASP"), "AGE,RSBP,RDELAY,SEX,RCONSC,RVISINF")));
        all.add(new Target("200,000 by 10", Measure.WHOLE, 1, 2, simulated(Family.BINOMIAL, 200_000, 10)));
        all.add(new Target("a million by 20", Measure.CHAIN, 1, 1, simulated(Family.BINOMIAL, 1_000_000, 20)));
        return all;
    }

    private static Source file(Path file, Columns columns, String index) {
        return seed -> {
            EncodedTrial encoded = TableReader.of(file, ReadOptions.DETECT)
                    .encode(columns.index(index.split(",", -1)))
                    .trial();
            return new PortableTrial(encoded.family(), encoded.trial());
        };
    }

    static Source simulated(Family family, int patients, int covariates) {
        return seed -> new PortableTrial(
                family, simulate(family, patients, covariates, seed).trial());
    }

    private static SimulatedTrial simulate(Family family, int patients, int covariates, long seed) {
        return new Scenario(patients, covariates, true, false).simulate(family, seed);
    }

    /** The binomial trial again, with its patients dealt at random to sites whose risks differ. */
    private static PortableTrial inSites(long seed) {
        SimulatedTrial plain = simulate(Family.BINOMIAL, 2000, 10, seed);
        SplittableRandom random = new SplittableRandom(seed);
        double[] intercepts = new double[SITES];
        Arrays.setAll(intercepts, site -> SITE_SD * random.nextGaussian());
        double[] outcome = new double[plain.treated().length];
        String[] sites = new String[outcome.length];
        for (int i = 0; i < outcome.length; i++) {
            int site = random.nextInt(SITES);
            double logOdds = plain.baseline()[i] + (plain.treated()[i] - 0.5) * plain.contrast()[i] + intercepts[site];
            outcome[i] = random.nextDouble() < Link.LOGIT.mean(logOdds) ? 1 : 0;
            sites[i] = String.valueOf(site);
        }
        Trial.Builder trial =
                Trial.builder().outcome(outcome).treated(plain.treated()).group("site", sites);
        for (int j = 0; j < plain.covariates().length; j++) {
            trial.index("x" + (j + 1), plain.covariates()[j]);
        }
        return new PortableTrial(Family.BINOMIAL, trial.build());
    }
}

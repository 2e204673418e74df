package dev.bindex.internal.study;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits grouped trials at the defaults, and prints the table of docs/groups.md. The arguments are the number of trials,
 * then any designs to keep to, a family in place of their own, and FLEXIBLE. {@code scale COUNT...} times a sweep.
 */
public final class GroupExperiment {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    /** The table so far is printed after each block of this many trials. */
    private static final int BLOCK = 25;

    private GroupExperiment() {}

    public static void main(String[] args) {
        List<String> words = List.of(args);
        if (args[0].equals("scale")) {
            System.out.println("groups,family,microseconds a sweep,nanoseconds a row,least ESS of 400 draws");
            words.stream().skip(1).map(Integer::parseInt).forEach(GroupExperiment::time);
            return;
        }
        System.out.println("design,family,trials,bias,covered,converged,claims variation,mean sd,true sd,"
                + "median least ESS,least ESS,core-seconds a fit");
        List<GroupedTrial> named = Stream.of(GroupedTrial.values())
                .filter(design -> words.contains(design.name()))
                .toList();
        int trials = Integer.parseInt(args[0]);
        Map<String, List<Summary>> fits = new HashMap<>();
        for (int done = 0; done < trials; done += BLOCK) {
            round(named, words, fits, Math.min(trials, done + BLOCK));
        }
    }

    private static void round(
            List<GroupedTrial> named, List<String> words, Map<String, List<Summary>> fits, int trials) {
        for (GroupedTrial design : named.isEmpty() ? List.of(GroupedTrial.values()) : named) {
            List<Family> families = Stream.of(Family.values())
                    .filter(family -> words.contains(family.name()))
                    .toList();
            for (Family family : families.isEmpty() ? List.of(design.family) : families) {
                study(
                        design,
                        family,
                        words.contains("FLEXIBLE"),
                        trials,
                        fits.computeIfAbsent(design + " " + family, key -> new ArrayList<>()));
            }
        }
    }

    private static void study(GroupedTrial design, Family family, boolean flexible, int trials, List<Summary> fits) {
        long start = THREADS.getCurrentThreadCpuTime();
        int before = fits.size();
        IntStream.rangeClosed(before + 1, trials)
                .mapToObj(seed -> Bindex.model(family)
                        .flexible(flexible)
                        .seed(seed)
                        .threads(1)
                        .fit(design.simulate(family, seed))
                        .summary())
                .forEachOrdered(fits::add);
        double[] ess = fits.stream().mapToDouble(Summary::minEss).sorted().toArray();
        System.out.printf(
                Locale.ROOT,
                "%s,%s,%d,%.3f,%.3f,%.3f,%.3f,%.2f,%.2f,%.0f,%.0f,%.2f%n",
                design,
                family,
                trials,
                mean(fits, fit -> fit.averageEffect().mean()) - design.effect,
                share(
                        fits,
                        fit -> fit.averageEffect().lower() <= design.effect
                                && design.effect <= fit.averageEffect().upper()),
                share(fits, Summary::converged),
                share(fits, Summary::effectVaries),
                mean(fits, fit -> fit.parameter("group_sd[id]").estimate().mean()),
                design.groupSd,
                ess[trials / 2],
                ess[0],
                (THREADS.getCurrentThreadCpuTime() - start) / 1e9 / (trials - before));
    }

    private static void time(int groups) {
        for (Family family : List.of(Family.GAUSSIAN, Family.BINOMIAL)) {
            Trial trial = GroupedTrial.BINARY_PAIRS.simulate(family, groups, 1);
            long start = THREADS.getCurrentThreadCpuTime();
            Fit fit = Bindex.model(family)
                    .chains(1)
                    .warmup(200)
                    .draws(400)
                    .threads(1)
                    .fit(trial);
            double nanos = (THREADS.getCurrentThreadCpuTime() - start) / 600.0;
            System.out.printf(
                    Locale.ROOT,
                    "%d,%s,%.0f,%.0f,%.0f%n",
                    groups,
                    family,
                    nanos / 1000,
                    nanos / trial.size(),
                    fit.summary().minEss());
        }
    }

    private static double mean(List<Summary> fits, ToDoubleFunction<Summary> value) {
        return fits.stream().mapToDouble(value).average().orElseThrow();
    }

    private static double share(List<Summary> fits, Predicate<Summary> holds) {
        return mean(fits, fit -> holds.test(fit) ? 1 : 0);
    }
}

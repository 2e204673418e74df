package dev.bindex.internal.study;

import dev.bindex.Bindex;
import dev.bindex.Check;
import dev.bindex.Model;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.Collectors;

/**
 * How often each check fails, and how often the effect is said to vary, beside release 0.1.0's rule on the same draws.
 * Arguments, in pairs: a number of trials, and a pattern for the names of the rows to run, such as {@code 'authors.*'}.
 */
public final class ChecksExperiment {
    /** Release 0.1.0 asked the spread's posterior mean to be this many of its sds. */
    private static final double OLD_CLEARANCE = 3.25;

    /** Counts over the trials of one row. */
    static final class Tally {
        int varies;
        int variedByOldRule;
        int variesByBoth;
        final Map<String, Integer> failures = new TreeMap<>();

        void add(Summary summary) {
            List<String> failed = summary.checks().stream()
                    .filter(check -> !check.passed())
                    .map(Check::name)
                    .toList();
            failed.forEach(name -> failures.merge(name, 1, Integer::sum));
            double inflation =
                    failed.contains("dispersion") ? summary.dispersion().orElseThrow() : 1;
            boolean old = summary.effectSpread().mean()
                    > OLD_CLEARANCE * summary.effectSpread().sd() * Math.sqrt(inflation);
            varies += summary.effectVaries() ? 1 : 0;
            variedByOldRule += old ? 1 : 0;
            variesByBoth += old && summary.effectVaries() ? 1 : 0;
        }

        String listFailures() {
            return failures.entrySet().stream()
                    .map(each -> each.getKey() + " " + each.getValue())
                    .collect(Collectors.joining(", "));
        }
    }

    private ChecksExperiment() {}

    public static void main(String[] args) {
        System.out.println("| trial | trials | effect varies | by 0.1.0's rule | by both | failed checks |");
        for (int next = 0; next < args.length; next += 2) {
            int count = Integer.parseInt(args[next]);
            String pattern = next + 1 < args.length ? args[next + 1] : ".*";
            for (TrialKind kind : TrialKind.values()) {
                for (Family family : kind.families()) {
                    row(pattern, kind + " " + family, count, seed -> fit(kind, family, seed));
                }
            }
            for (GroupedKind kind : GroupedKind.values()) {
                for (GroupedKind.Use use : GroupedKind.Use.values()) {
                    for (Family family : Family.values()) {
                        row(pattern, use + " " + kind + " " + family, count, seed -> fit(kind, use, family, seed));
                    }
                }
            }
            List<Boolean> both = List.of(false, true);
            for (Scenario scenario :
                    Scenario.grid(Scenario.AUTHORS_PATIENTS, Scenario.AUTHORS_COVARIATES, both, both)) {
                String name =
                        "authors g " + shape(scenario.nonlinearContrast()) + ", m " + shape(scenario.nonlinearMain())
                                + ", p " + scenario.covariates() + ", n " + scenario.patients();
                // Scenarios would otherwise share their patients and noise.
                long offset = (long) name.hashCode() << 20;
                row(
                        pattern,
                        name,
                        count,
                        seed -> shortChain(Family.BINOMIAL, seed)
                                .fit(scenario.simulate(Family.BINOMIAL, offset + seed)
                                        .trial())
                                .summary());
            }
        }
    }

    private static String shape(boolean nonlinear) {
        return nonlinear ? "nonlinear" : "linear";
    }

    static Model shortChain(Family family, long seed) {
        return Bindex.model(family).chains(1).warmup(150).draws(200).threads(1).seed(seed);
    }

    static Summary fit(TrialKind kind, Family family, long seed) {
        return shortChain(family, seed).fit(kind.simulate(family, seed)).summary();
    }

    static Summary fit(GroupedKind kind, GroupedKind.Use use, Family family, long seed) {
        return shortChain(family, seed).fit(kind.simulate(family, use, seed)).summary();
    }

    static Tally tally(int count, LongFunction<Summary> fit) {
        Tally tally = new Tally();
        for (long seed = 1; seed <= count; seed++) {
            tally.add(fit.apply(seed));
        }
        return tally;
    }

    private static void row(String pattern, String name, int count, LongFunction<Summary> fit) {
        String label = name.toLowerCase(Locale.ROOT);
        if (label.matches(pattern)) {
            Tally tally = tally(count, fit);
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %d | %d | %d | %d | %s |%n",
                    label,
                    count,
                    tally.varies,
                    tally.variedByOldRule,
                    tally.variesByBoth,
                    tally.listFailures());
        }
    }
}

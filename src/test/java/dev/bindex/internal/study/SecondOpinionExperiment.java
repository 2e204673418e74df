package dev.bindex.internal.study;

import dev.bindex.Model;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import java.util.Locale;
import java.util.function.LongFunction;
import java.util.function.Predicate;

/**
 * How often the checks of the data and the design find a fault, and how often they fail on sound trials. Arguments, in
 * pairs: a number of trials, and a pattern for the rows to run, such as {@code 'sound clusters.*'} or {@code 'faulty.*'}.
 */
public final class SecondOpinionExperiment {
    private SecondOpinionExperiment() {}

    public static void main(String[] args) {
        System.out.println("| trial | trials | led by the right cause | failed checks |");
        for (int next = 0; next + 1 < args.length; next += 2) {
            int count = Integer.parseInt(args[next]);
            for (FaultyTrial fault : FaultyTrial.values()) {
                row(args[next + 1], "faulty " + fault, count, seed -> fit(fault, fault.columns(), seed), fault::leads);
            }
            for (SoundTrial design : SoundTrial.values()) {
                for (Family family : Family.values()) {
                    row(
                            args[next + 1],
                            "sound " + design + " " + family,
                            count,
                            seed -> fit(design, family, seed),
                            summary -> false);
                }
            }
        }
    }

    static Summary fit(FaultyTrial fault, Columns columns, long seed) {
        EncodedTrial trial = columns.encode(fault.simulate(seed));
        return ChecksExperiment.shortChain(trial.family(), seed).fit(trial).summary();
    }

    static Summary fit(SoundTrial design, Family family, long seed) {
        Model model = ChecksExperiment.shortChain(family, seed);
        return model.flexible(design == SoundTrial.CURVED)
                .fit(design.simulate(family, seed))
                .summary();
    }

    private static void row(
            String pattern, String name, int count, LongFunction<Summary> fit, Predicate<Summary> right) {
        String label = name.toLowerCase(Locale.ROOT);
        if (!label.matches(pattern)) {
            return;
        }
        ChecksExperiment.Tally tally = new ChecksExperiment.Tally();
        int led = 0;
        for (long seed = 1; seed <= count; seed++) {
            Summary summary = fit.apply(seed);
            tally.add(summary);
            led += right.test(summary) ? 1 : 0;
        }
        System.out.println("| " + label + " | " + count + " | " + (label.startsWith("sound") ? "" : led) + " | "
                + tally.listFailures() + " |");
    }
}

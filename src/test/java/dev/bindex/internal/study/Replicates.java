package dev.bindex.internal.study;

import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.LongFunction;

/** What the simulation experiments share. */
final class Replicates {
    private Replicates() {}

    /** The study's short chains, on one thread. */
    static Model model(Family family, Method method, long seed) {
        return Bindex.model(family)
                .method(method)
                .chains(Study.CHAINS)
                .warmup(Study.WARMUP)
                .draws(Study.DRAWS)
                .threads(1)
                .seed(seed);
    }

    /** Runs an experiment for seeds 1 to {@code count} on all cores, and averages each of its figures. */
    static Measured[] average(int count, LongFunction<double[]> experiment) {
        double[][] results = new double[count][];
        Workers.allCores().forEach(count, () -> k -> results[k] = experiment.apply(k + 1L));
        Measured[] means = new Measured[results[0].length];
        Arrays.setAll(
                means,
                j -> Measured.of(
                        Arrays.stream(results).mapToDouble(row -> row[j]).toArray()));
        return means;
    }

    static double indicator(boolean value) {
        return value ? 1 : 0;
    }

    /** Prints one row of a Markdown table, with standard errors in brackets. */
    static void print(String label, Measured... figures) {
        StringBuilder row = new StringBuilder("| " + label.toLowerCase(Locale.ROOT) + " |");
        for (Measured figure : figures) {
            row.append(String.format(Locale.ROOT, " %.3f (%.3f) |", figure.mean(), figure.se()));
        }
        System.out.println(row);
    }

    static int count(String[] args, int byDefault) {
        return args.length > 0 ? Integer.parseInt(args[0]) : byDefault;
    }
}

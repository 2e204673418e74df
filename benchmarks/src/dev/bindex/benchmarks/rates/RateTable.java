package dev.bindex.benchmarks.rates;

import static dev.bindex.benchmarks.comparison.Averages.geometricMean;
import static dev.bindex.benchmarks.comparison.Averages.median;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The figures of one set of trials. A design's rate is the geometric mean over its seeds. */
final class RateTable {
    private final List<RateReading> readings = new ArrayList<>();
    private final Map<RateTrial, RateReading> baseline = new HashMap<>();

    /** {@code before} is null when the working tree runs alone. */
    void add(RateReading now, RateReading before) {
        readings.add(now);
        if (before != null) {
            baseline.put(now.trial(), before);
        }
    }

    void print() {
        List<List<RateReading>> designs = List.copyOf(readings.stream()
                .collect(Collectors.groupingBy(
                        reading -> reading.trial().design(), LinkedHashMap::new, Collectors.toList()))
                .values());
        line(
                "%-28s %8s %9s %10s%s",
                "", "seconds", "rate", "converged", comparing() ? "  baseline  converged    ratio" : "");
        designs.forEach(this::printDesign);
        line(
                "Converged: %s%s",
                converged(readings), comparing() ? "; the baseline " + converged(before(readings)) : "");
        if (comparing()) {
            printRatios(designs);
        }
        printGrowth(designs);
    }

    private void printDesign(List<RateReading> seeds) {
        String comparison = comparing()
                ? String.format(
                        Locale.ROOT, " %9.1f %10s %8.2f", rate(before(seeds)), converged(before(seeds)), ratio(seeds))
                : "";
        line(
                "%-28s %8.1f %9.1f %10s%s",
                seeds.get(0).trial().design(),
                median(seeds, RateReading::seconds),
                rate(seeds),
                converged(seeds),
                comparison);
    }

    private void printRatios(List<List<RateReading>> designs) {
        List<RateReading> before = before(readings);
        line("Geometric mean of the ratios: %.2f", ratio(readings));
        line(
                "Ratio of the median rates: %.2f",
                median(readings, RateReading::rate) / median(before, RateReading::rate));
        line("Ratio of each side's worst tenth: %.2f", rate(worstTenth(readings)) / rate(worstTenth(before)));
        double[] ratios = readings.stream()
                .mapToDouble(fit -> ratio(List.of(fit)))
                .sorted()
                .toArray();
        line(
                "Slower than the baseline: %d of %d designs, and %d of %d fits; the least ratio of a fit is %.2f",
                designs.stream().filter(seeds -> ratio(seeds) < 1).count(),
                designs.size(),
                readings.stream().filter(fit -> ratio(List.of(fit)) < 1).count(),
                ratios.length,
                ratios[0]);
    }

    /** Only for designs that differ in nothing but the number of covariates. */
    private static void printGrowth(List<List<RateReading>> designs) {
        long kinds = designs.stream()
                .map(seeds -> seeds.get(0).trial())
                .map(trial -> new RateTrial(trial.family(), trial.patients(), 0, trial.nonlinear(), 0))
                .distinct()
                .count();
        if (kinds > 1) {
            return;
        }
        int narrowest = designs.get(0).get(0).trial().covariates();
        for (List<RateReading> seeds : designs.subList(1, designs.size())) {
            int p = seeds.get(0).trial().covariates();
            double growth = rate(designs.get(0)) / rate(seeds);
            line(
                    "Time for an effective draw at p = %d: %.1f times that at %d, or p to the power %.2f",
                    p, growth, narrowest, Math.log(growth) / Math.log((double) p / narrowest));
        }
    }

    private boolean comparing() {
        return !baseline.isEmpty();
    }

    private List<RateReading> before(List<RateReading> fits) {
        return fits.stream().map(fit -> baseline.get(fit.trial())).toList();
    }

    private double ratio(List<RateReading> fits) {
        return rate(fits) / rate(before(fits));
    }

    private static double rate(List<RateReading> fits) {
        return geometricMean(fits, RateReading::rate);
    }

    private static List<RateReading> worstTenth(List<RateReading> fits) {
        return fits.stream()
                .sorted(Comparator.comparingDouble(RateReading::rate))
                .limit((fits.size() + 9) / 10)
                .toList();
    }

    private static String converged(List<RateReading> fits) {
        return fits.stream().filter(RateReading::converged).count() + " of " + fits.size();
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would need Error Prone on the class path.
    private static void line(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}

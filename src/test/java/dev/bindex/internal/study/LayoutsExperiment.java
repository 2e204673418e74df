package dev.bindex.internal.study;

import dev.bindex.Bindex;
import dev.bindex.Estimate;
import dev.bindex.Summary;
import dev.bindex.table.EncodedTrial;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Fits trials of each {@link LaidOutTrial} with its own setting, and a tenth as many without, and prints the table of
 * docs/validation.md. The arguments are the number of trials, and then any designs to keep to.
 */
public final class LayoutsExperiment {
    private static final int PLAIN_DIVISOR = 10;

    private LayoutsExperiment() {}

    public static void main(String[] args) {
        System.out.println("design,setting,trials,bias,covered,claims variation,failed checks");
        int trials = Integer.parseInt(args[0]);
        List<LaidOutTrial> named =
                Stream.of(args).skip(1).map(LaidOutTrial::valueOf).toList();
        for (LaidOutTrial design : named.isEmpty() ? List.of(LaidOutTrial.values()) : named) {
            print(design, true, trials);
            if (design.fitsPlainly()) {
                print(design, false, trials / PLAIN_DIVISOR);
            }
        }
    }

    private static Summary fit(LaidOutTrial design, boolean mended, long seed) {
        EncodedTrial trial = (mended ? design.mended() : design.plain()).encode(design.simulate(seed));
        return design.model(Bindex.model(trial.family()))
                .chains(1)
                .warmup(120)
                .draws(300)
                .threads(1)
                .seed(seed)
                .fit(trial)
                .summary();
    }

    /** Where there is no one hazard ratio, the design-based difference is judged, as the advice says. */
    private static void print(LaidOutTrial design, boolean mended, int trials) {
        boolean byDesign = Double.isNaN(design.effect);
        double truth = byDesign ? LaidOutTrial.crossingDifference() : design.effect;
        double bias = 0;
        double covered = 0;
        double claims = 0;
        Map<String, Integer> failures = new TreeMap<>();
        for (int seed = 1; seed <= trials; seed++) {
            Summary summary = fit(design, mended, seed);
            Estimate estimate = byDesign ? summary.designBased().orElseThrow() : summary.averageEffect();
            bias += estimate.mean() - truth;
            covered += Replicates.indicator(estimate.lower() <= truth && truth <= estimate.upper());
            claims += Replicates.indicator(summary.effectVaries());
            summary.checks().stream()
                    .filter(check -> !check.passed())
                    .forEach(check -> failures.merge(check.name(), 1, Integer::sum));
        }
        System.out.printf(
                Locale.ROOT,
                "%s,%s,%d,%.3f,%.3f,%.3f,%s%n",
                design,
                mended ? "with" : "without",
                trials,
                bias / trials,
                covered / trials,
                claims / trials,
                failures.toString().replaceAll("[{},]", ""));
    }
}

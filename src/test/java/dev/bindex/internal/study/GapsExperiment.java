package dev.bindex.internal.study;

import dev.bindex.Bindex;
import dev.bindex.Check;
import dev.bindex.Estimate;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;

/**
 * Coverage and convergence at the defaults, on trials of 400 whose eight prognostic covariates are each 8% missing.
 * Arguments: the number of trials, and a pattern for the names of the rows to run.
 */
public final class GapsExperiment {
    private static final double EFFECT = -0.7;
    private static final int PATIENTS = 400;
    private static final double[] SLOPES = {-0.3, 0.3, -0.2, 0.2, 0.1, -0.1, 0, 0};

    private GapsExperiment() {}

    public static void main(String[] args) {
        int count = Replicates.count(args, 200);
        System.out.println(
                "| trial | estimate | interval's width | covers | converges | claims a varying effect | fails a check |");
        row("kept", args, count, seed -> run(true, false, false, seed));
        row("kept, all in the index", args, count, seed -> run(true, false, true, seed));
        row("kept, high values missing", args, count, seed -> run(true, true, false, seed));
        row("dropped", args, count, seed -> run(false, false, false, seed));
    }

    private static void row(String name, String[] args, int count, LongFunction<double[]> experiment) {
        if (args.length < 2 || name.matches(args[1])) {
            Replicates.print(name, Replicates.average(count, experiment));
        }
    }

    /**
     * @param byValue whether only values above the median go missing, twice as often
     * @param inIndex whether the eight are in the index too, where each gap has an effect of its own
     */
    private static double[] run(boolean keep, boolean byValue, boolean inIndex, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] age = new double[PATIENTS];
        double[] arm = new double[PATIENTS];
        double[] y = new double[PATIENTS];
        double[][] x = new double[SLOPES.length][PATIENTS];
        for (int i = 0; i < PATIENTS; i++) {
            age[i] = Math.rint(62 + 10 * random.nextGaussian());
            arm[i] = random.nextInt(2);
            double predictor = -0.6 + 0.04 * (age[i] - 62) + (arm[i] - 0.5) * EFFECT;
            for (int j = 0; j < x.length; j++) {
                double value = random.nextGaussian();
                predictor += SLOPES[j] * value;
                x[j][i] = random.nextDouble() < (!byValue ? 0.08 : value > 0 ? 0.16 : 0) ? Double.NaN : value;
            }
            y[i] = random.nextDouble() < 1 / (1 + Math.exp(-predictor)) ? 1 : 0;
        }
        Table.Builder table = Table.builder().numbers("y", y).numbers("a", arm).numbers("age", age);
        List<String> main = new ArrayList<>(List.of("age"));
        for (double[] column : x) {
            main.add("x" + main.size());
            table.numbers(main.get(main.size() - 1), column);
        }
        Columns columns = Columns.of("y", "a")
                .index(inIndex ? main.toArray(String[]::new) : new String[] {"age"})
                .main(main.toArray(String[]::new))
                .keepIncomplete(keep);
        Summary summary = Bindex.model(Family.BINOMIAL)
                .threads(1)
                .seed(seed)
                .fit(columns.encode(table.build()))
                .summary();
        Estimate effect = summary.averageEffect();
        return new double[] {
            effect.mean(),
            effect.upper() - effect.lower(),
            Replicates.indicator(effect.lower() < EFFECT && EFFECT < effect.upper()),
            Replicates.indicator(summary.converged()),
            Replicates.indicator(summary.effectVaries()),
            Replicates.indicator(!summary.checks().stream().allMatch(Check::passed))
        };
    }
}

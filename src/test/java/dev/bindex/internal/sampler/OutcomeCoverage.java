package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.study.BaselineShape;
import dev.bindex.internal.study.FollowUpPlan;
import dev.bindex.internal.study.Measured;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.SimulatedTrial;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * How often 95% intervals cover the truth in the added families, on the authors' design at 500 by 5. Run as a program with a
 * number of trials, it prints the table of docs/validation.md.
 */
public final class OutcomeCoverage {
    private static final int PATIENTS = 500;
    private static final int SCORED = 100;

    enum Kind {
        WEIBULL(Family.SURVIVAL),
        BATHTUB(Family.SURVIVAL),
        ORDINAL(Family.ORDINAL),
        NEGATIVE_BINOMIAL(Family.NEGATIVE_BINOMIAL),
        STUDENT(Family.STUDENT);

        final Family family;

        Kind(Family family) {
            this.family = family;
        }
    }

    private OutcomeCoverage() {}

    /** The share of patients' contrasts that are covered, whether the average effect is, and its error. */
    static double[] replicate(Kind kind, int seed) {
        FollowUpPlan plan = kind == Kind.BATHTUB ? new FollowUpPlan(BaselineShape.BATHTUB, 0.3) : FollowUpPlan.USUAL;
        SimulatedTrial trial =
                new Scenario(PATIENTS, 5, seed % 2 == 0, false).simulate(kind.family, plan, seed, 1, -0.5);
        Run run = new Run(
                Design.of(
                        trial.trial(),
                        new ModelSettings(
                                kind.family, Method.EXACT, PriorTrial.BASIS, 400, seed, 0, Prior.defaults(), true)),
                1,
                1000);
        double[][] contrasts = run.contrasts(0, SCORED);
        double[] averages = run.column(run.layout.averageEffect().start());
        double average = Arrays.stream(trial.contrast()).average().orElseThrow();
        return new double[] {
            IntStream.range(0, SCORED)
                    .mapToDouble(i -> covers(contrasts[i], trial.contrast()[i]))
                    .average()
                    .orElseThrow(),
            covers(averages, average),
            Arrays.stream(averages).average().orElseThrow() - average
        };
    }

    private static double covers(double[] draws, double truth) {
        double below = Arrays.stream(draws).filter(draw -> draw < truth).count() / (double) draws.length;
        return below > 0.025 && below < 0.975 ? 1 : 0;
    }

    public static void main(String[] args) {
        System.out.println("design,trials,contrasts_covered,se,average_covered,se,average_error,se");
        for (Kind kind : Kind.values()) {
            List<double[]> results = IntStream.rangeClosed(1, Integer.parseInt(args[0]))
                    .mapToObj(seed -> replicate(kind, seed))
                    .toList();
            System.out.print(kind + "," + results.size());
            for (int j = 0; j < 3; j++) {
                Measured figure = Measured.of(column(results, j));
                System.out.printf(Locale.ROOT, ",%.3f,%.3f", figure.mean(), figure.se());
            }
            System.out.println();
        }
    }

    private static double[] column(List<double[]> rows, int j) {
        return rows.stream().mapToDouble(row -> row[j]).toArray();
    }
}

package dev.bindex.internal.study;

import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.Predictions;
import dev.bindex.model.Additive;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.util.List;
import java.util.stream.IntStream;

/** The flexible model with and without its additive terms and guards, on low-noise surfaces and on planted outliers. */
public final class GuardExperiment {
    private GuardExperiment() {}

    /** The arguments are the trials of each {@link Surface}, and of each kind that is {@link Planted}. */
    public static void main(String[] args) {
        System.out.println("| surface, additive | error | log error | coverage |");
        for (Surface surface : Surface.values()) {
            for (Additive additive : List.of(Additive.NONE, Additive.BOTH)) {
                Replicates.print(surface + ", " + additive, Replicates.average(Integer.parseInt(args[0]), seed -> {
                    Accuracy found = accuracy(surface, additive, seed);
                    return new double[] {found.rmse(), Math.log(found.rmse()), found.coverage()};
                }));
            }
        }
        System.out.println("| planted, additive | fails outliers | largest error |");
        for (Planted planted : Planted.values()) {
            for (Additive additive : List.of(Additive.NONE, Additive.BOTH)) {
                Replicates.print(
                        planted + ", " + additive,
                        Replicates.average(Integer.parseInt(args[1]), seed -> outcome(planted, additive, seed)));
            }
        }
    }

    static Accuracy accuracy(Surface surface, Additive additive, long seed) {
        Surface.Pair trials = surface.simulate(seed);
        return Accuracy.of(model(additive, seed).fit(trials.train().trial()), trials.test());
    }

    /** Whether the check of outliers fails, and the largest error in a patient's effect. */
    static double[] outcome(Planted planted, Additive additive, long seed) {
        SimulatedTrial trial = planted.simulate(seed);
        Fit fit = model(additive, seed).fit(trial.trial());
        Predictions predictions = fit.predictor().threads(1).predict(trial.table());
        return new double[] {
            Replicates.indicator(fit.summary().checks().stream()
                    .anyMatch(check -> check.name().equals("outliers") && !check.passed())),
            IntStream.range(0, predictions.size())
                    .mapToDouble(row -> Math.abs(
                            predictions.get(row).orElseThrow().contrast().mean() - Planted.EFFECT))
                    .max()
                    .orElseThrow()
        };
    }

    private static Model model(Additive additive, long seed) {
        return Replicates.model(Family.GAUSSIAN, Method.EXACT, seed)
                .flexible(true)
                .additive(additive)
                .chains(1)
                .warmup(200)
                .draws(150);
    }
}

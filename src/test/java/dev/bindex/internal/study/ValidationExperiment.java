package dev.bindex.internal.study;

import dev.bindex.Model;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;

/** How often validation claims a gain, under constant effects and a varying one. Argument: replicates. */
public final class ValidationExperiment {
    private ValidationExperiment() {}

    public static void main(String[] args) {
        int count = Replicates.count(args, 400);
        System.out.println("| method, family, n, effect | gain claimed | mean squared z of the gain over no one |");
        Scenario small = new Scenario(500, 5, true, false);
        for (Method method : Method.values()) {
            row(count, method, Family.BINOMIAL, small, 0, 0);
            row(count, method, Family.GAUSSIAN, small, 0, 0);
        }
        row(count, Method.EXACT, Family.POISSON, small, 0, 0);
        row(count, Method.EXACT, Family.BINOMIAL, small, 0, -0.2);
        row(count / 4, Method.EXACT, Family.BINOMIAL, small.withPatients(2000), 1, 0);
        row(count / 4, Method.EXACT, Family.GAUSSIAN, small, 1, 0);
    }

    private static void row(int count, Method method, Family family, Scenario scenario, double strength, double shift) {
        Replicates.print(
                method + ", " + family + ", " + scenario.patients() + ", " + (strength == 0 ? shift : "varying"),
                Replicates.average(count, seed -> {
                    Validation result = run(method, family, scenario.simulate(family, seed, strength, shift), seed);
                    Measured gain = result.arms().get(0).gain();
                    double z = gain.se() > 0 ? gain.mean() / gain.se() : 0;
                    return new double[] {Replicates.indicator(result.gainShown()), z * z};
                }));
    }

    /** One short chain a fold: the error rate must hold for any rule, however noisy. */
    static Validation run(Method method, Family family, SimulatedTrial simulated, long seed) {
        Model model =
                Replicates.model(family, method, seed).chains(1).warmup(150).draws(200);
        Trial trial = simulated.trial();
        return Validation.run(model, trial, Validation.DEFAULT_FOLDS, predictor -> predictor.threads(1), done -> {});
    }
}

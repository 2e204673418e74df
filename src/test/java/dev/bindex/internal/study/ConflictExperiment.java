package dev.bindex.internal.study;

import dev.bindex.internal.family.Families;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import java.util.List;
import java.util.Map;

/** How often the summary warns of a right prior and of a wrong one, at n = 2,000. Argument: replicates. */
public final class ConflictExperiment {
    private static final Scenario SCENARIO = new Scenario(2000, 5, true, false);
    private static final Map<String, Double> TRUE_DIRECTION = Map.of("x1", 8.0, "x2", 4.0, "x3", 2.0, "x4", 1.0);
    private static final double TRUE_MAIN_EFFECT = Math.PI / 8 * 4 / Math.sqrt(30);

    private ConflictExperiment() {}

    public static void main(String[] args) {
        int count = Replicates.count(args, 200);
        System.out.println("| method, family, prior | warned of the direction | warned of m |");
        for (Method method : Method.values()) {
            for (Family family : Family.values()) {
                if (method == Method.PAPER && !Families.of(family).isInPaper()) {
                    continue;
                }
                for (boolean right : new boolean[] {true, false}) {
                    for (boolean tight : new boolean[] {false, true}) {
                        Replicates.print(
                                method + ", " + family + ", " + (right ? "right" : "wrong") + " and "
                                        + (tight ? "tight" : "loose"),
                                Replicates.average(count, seed -> run(method, family, right, tight, seed)));
                    }
                }
            }
        }
    }

    /** A wrong prior points along x5, which is not in the true index, and has the sign of its main effect reversed. */
    static double[] run(Method method, Family family, boolean right, boolean tight, long seed) {
        double sd = tight ? 0.001 : 0.1;
        Prior prior = Prior.defaults()
                .withDirection(right ? TRUE_DIRECTION : Map.of("x5", 1.0), tight ? 1000 : 20)
                .withMainEffects(
                        List.of("x5"),
                        new double[] {right ? TRUE_MAIN_EFFECT : -TRUE_MAIN_EFFECT},
                        new double[][] {{sd * sd}});
        String warnings = String.join(
                " ",
                Replicates.model(family, method, seed)
                        .prior(prior)
                        .fit(SCENARIO.simulate(family, seed).trial())
                        .summary()
                        .warnings());
        return new double[] {
            Replicates.indicator(warnings.contains("contradict the prior direction")),
            Replicates.indicator(warnings.contains("contradict the prior on the main effect of 'x5'"))
        };
    }
}

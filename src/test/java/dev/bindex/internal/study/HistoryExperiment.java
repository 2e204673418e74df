package dev.bindex.internal.study;

import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.Predictor;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;

/** What a prior from an earlier trial of 2,000 does for decisions in a trial of 500. Argument: replicates. */
public final class HistoryExperiment {
    private HistoryExperiment() {}

    public static void main(String[] args) {
        int count = Replicates.count(args, 200);
        System.out.println(
                "| method, g, p | correct without | correct with | gain | coverage with | conflict warned |");
        for (Method method : Method.values()) {
            for (boolean nonlinear : new boolean[] {false, true}) {
                for (int covariates : Scenario.AUTHORS_COVARIATES) {
                    Scenario scenario = new Scenario(500, covariates, nonlinear, false);
                    Replicates.print(
                            method + ", " + (nonlinear ? "nonlinear" : "linear") + ", " + covariates,
                            Replicates.average(count, seed -> run(method, scenario, seed)));
                }
            }
        }
    }

    static double[] run(Method method, Scenario scenario, long seed) {
        Model model = Replicates.model(Family.BINOMIAL, method, seed);
        Trial earlier = scenario.withPatients(2000)
                .simulate(Family.BINOMIAL, Streams.seed(seed, 1))
                .trial();
        Trial next = scenario.simulate(Family.BINOMIAL, Streams.seed(seed, 2)).trial();
        SimulatedTrial test = scenario.withPatients(2000).simulate(Family.BINOMIAL, Streams.seed(seed, 3));

        Predictor alone = model.fit(next).predictor();
        Fit informed = model.prior(model.fit(earlier).priorFor(next, 1)).fit(next);

        Performance without = Performance.of(alone.threads(1), test);
        Performance with = Performance.of(informed.predictor().threads(1), test);
        boolean warned = informed.summary().warnings().stream().anyMatch(text -> text.contains("contradict"));
        return new double[] {
            without.correct(),
            with.correct(),
            with.correct() - without.correct(),
            with.coverage(),
            Replicates.indicator(warned)
        };
    }
}

package dev.bindex.internal.study;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.Predictions;
import dev.bindex.Summary;
import dev.bindex.internal.text.Text;
import dev.bindex.model.Additive;
import dev.bindex.model.Advice;
import dev.bindex.model.Family;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Follows the advice to chains that have not converged, on trials that are slow or have several modes. */
public final class DisagreementExperiment {
    private static final Model MODEL =
            Bindex.model(Family.GAUSSIAN).flexible(true).warmup(200).draws(500).threads(1);

    private DisagreementExperiment() {}

    /** The argument is the number of trials of each kind. */
    public static void main(String[] args) {
        System.out.println("trial,seed,rhat,advice,converged_after,gap_between_seeds,gap_after");
        for (int seed = 1; seed <= Integer.parseInt(args[0]); seed++) {
            for (NamedDesign design : List.of(NamedDesign.NIE_WAGER, NamedDesign.WAGER_ATHEY)) {
                follow(
                        design.label(),
                        MODEL.seed(seed),
                        new DesignScenario(design, 300, 5).simulate(Family.GAUSSIAN, seed));
            }
            // Without the guard, only some chains fit the outliers.
            for (Planted planted : List.of(Planted.SKEWED_EDGE, Planted.STRAGGLER)) {
                follow(Text.name(planted), MODEL.additive(Additive.NONE).seed(seed), planted.simulate(seed));
            }
        }
    }

    private static void follow(String name, Model model, SimulatedTrial trial) {
        Fit fit = model.fit(trial.trial());
        Summary summary = fit.summary();
        System.out.printf(Locale.ROOT, "%s,%d,%.3f,", name, model.seed(), summary.maxRhat());
        if (summary.converged()) {
            System.out.println("none,,,");
            return;
        }
        Advice advice = summary.advice().get(0);
        if (advice.settings().isEmpty()) {
            // A resumed fit has the draws of an unbroken one.
            long draws = Long.parseLong(advice.remedy().replaceAll("\\D", ""));
            System.out.println("resume to " + draws + ","
                    + model.draws(draws).fit(trial.trial()).summary().converged() + ",,");
            return;
        }
        Model more = model.chains(
                        Integer.parseInt(advice.settings().get("chains").get(0)))
                .draws(Long.parseLong(advice.settings().get("draws").get(0)));
        System.out.printf(
                Locale.ROOT,
                "more chains,,%.3f,%.3f%n",
                gap(fit, model, trial),
                gap(more.fit(trial.trial()), more, trial));
    }

    /** The root mean squared difference in the patients' effects between a fit and one from another seed. */
    private static double gap(Fit fit, Model model, SimulatedTrial trial) {
        Predictions first = fit.predictor().threads(1).predict(trial.table());
        Predictions second = model.seed(-model.seed())
                .fit(trial.trial())
                .predictor()
                .threads(1)
                .predict(trial.table());
        return Math.sqrt(IntStream.range(0, first.size())
                .mapToDouble(row -> first.get(row).orElseThrow().contrast().mean()
                        - second.get(row).orElseThrow().contrast().mean())
                .map(difference -> difference * difference)
                .average()
                .orElseThrow());
    }
}

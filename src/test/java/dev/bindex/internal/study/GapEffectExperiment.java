package dev.bindex.internal.study;

import dev.bindex.Bindex;
import dev.bindex.Check;
import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.table.Table;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What patients with a gap do to the effect of one who was measured, in {@link GappyTrial}s of 1,200. That patient is a woman
 * of 70, with the marker near its measured mean. Arguments: the number of trials, and a pattern for the rows to run.
 */
public final class GapEffectExperiment {
    private static final int PATIENTS = 1200;

    private GapEffectExperiment() {}

    public static void main(String[] args) {
        System.out.println(
                "| trial | error | error less that of complete cases | covers | least ESS | converges | claims a varying effect | fails a check |");
        for (GappyTrial kind : GappyTrial.values()) {
            row(args, kind, Family.GAUSSIAN, "default", model -> model);
        }
        row(args, GappyTrial.BLANK_WHEN_LOW, Family.BINOMIAL, "default", model -> model);
        row(args, GappyTrial.BLANK_WHEN_LOW, Family.SURVIVAL, "default", model -> model);
        row(
                args,
                GappyTrial.BLANK_WHEN_LOW,
                Family.GAUSSIAN,
                "flexible, short chains",
                model -> model.flexible(true).chains(2).warmup(400).draws(400));
    }

    private static void row(String[] args, GappyTrial kind, Family family, String name, UnaryOperator<Model> change) {
        String label =
                (kind + ", " + family + ", " + name).toLowerCase(Locale.ROOT).replace('_', ' ');
        if (args.length < 2 || label.matches(args[1])) {
            Model model = change.apply(Bindex.model(family).threads(1));
            Replicates.print(
                    label, Replicates.average(Replicates.count(args, 20), seed -> run(kind, model.seed(seed))));
        }
    }

    private static double[] run(GappyTrial kind, Model model) {
        Table table = kind.simulate(model.family(), PATIENTS, model.seed());
        double marker = kind == GappyTrial.MOSTLY_BLANK ? 1.15 : 0.45;
        Map<String, Object> patient = Map.of("age", 70, "marker", marker, "sex", "F");
        Fit fit = model.fit(GappyTrial.columns(model.family()).encode(table));
        Estimate effect = fit.predictor().benefit(patient).contrast();
        Fit completeCases = model.chains(1)
                .fit(GappyTrial.columns(model.family()).keepIncomplete(false).encode(table));
        double truth = kind.measuredEffect(marker);
        Summary summary = fit.summary();
        return new double[] {
            effect.mean() - truth,
            effect.mean()
                    - completeCases.predictor().benefit(patient).contrast().mean(),
            Replicates.indicator(effect.lower() < truth && truth < effect.upper()),
            summary.minEss(),
            Replicates.indicator(summary.converged()),
            Replicates.indicator(summary.effectVaries()),
            Replicates.indicator(!summary.checks().stream().allMatch(Check::passed))
        };
    }
}

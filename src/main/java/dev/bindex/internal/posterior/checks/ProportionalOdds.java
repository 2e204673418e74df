package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.CutPoints;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Finds an odds ratio between the arms that changes with the cut, as Brant's test does, but along the levels' order. */
final class ProportionalOdds implements ModelCheck {
    private static final String NAME = "proportional_odds";

    @Override
    public boolean appliesTo(CheckedFit fit) {
        return fit.patients.family.cutPoints().filter(cuts -> cuts.count() > 1).isPresent();
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        CutPoints cuts = fit.patients.family.cutPoints().orElseThrow();
        CutResiduals residuals = fit.patients.splits.stream()
                .map(split -> new CutResiduals(fit.patients, split, cuts))
                .max(Comparator.comparingDouble(
                        each -> Drift.clearance(each.position, each.information, fit.patients, each::score)))
                .orElseThrow();
        Comparator<Integer> byZ =
                Comparator.comparingDouble(cut -> residuals.shift(cut) * Math.sqrt(residuals.precision(cut)));
        List<Integer> all = IntStream.range(0, cuts.count()).boxed().toList();
        int least = Collections.min(all, byZ);
        int most = Collections.max(all, byZ);
        if (Math.abs(residuals.shift(most) - residuals.shift(least)) < Math.log(Drift.MATERIAL)
                || !Drift.isClear(residuals.position, residuals.information, fit.patients, residuals::score)) {
            return Verdict.pass(NAME, "The odds ratio does not clearly change with the cut.");
        }
        double average = fit.patients.averageEffect(residuals.split);
        IntFunction<String> at = cut -> Drift.ratio(average + residuals.shift(cut)) + " for a level above "
                + Labels.quote(cuts.levels().get(cuts.rankBelow(cut) - 1));
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the odds ratio changes with the cut",
                "The odds are not proportional: the odds ratio" + fit.whole.between(residuals.split) + " is about "
                        + at.apply(Math.min(least, most)) + ", but "
                        + at.apply(Math.max(least, most))
                        + ".",
                "Read each reported ratio as an average over the cuts. The probabilities of single levels are off, and the arm that is better at one end of the scale may be worse at the other.",
                new Remedy(
                        "If one cut matters most, fit it as a binary outcome, which estimates the effect at that cut alone."));
    }
}

package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.Link;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.table.Encoding;
import java.nio.DoubleBuffer;
import java.util.List;

/** Finds too many main effects for the events, or for the patients where those are the limit. */
final class EnoughEvents implements ModelCheck {
    private static final String NAME = "enough_events";

    /** With fewer for each main effect, a logistic model exaggerates its effects by a tenth or more. */
    private static final int LEAST_EACH = 5;

    /** What limits the number of effects that a trial can estimate. */
    private record Supply(long count, String noun) {}

    /** A column with this many levels is better as a group than as main effects. */
    private static final int MANY_LEVELS = 10;

    @Override
    public boolean needsIndependentRows() {
        return false;
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        int effects = fit.patients.trial.mainNames().size();
        Supply supply = supply(fit.patients);
        String tally = Labels.count(supply.count(), supply.noun()) + " for " + Labels.count(effects, "main effect");
        // Effects that share a learned scale fit no more than the data support.
        boolean shrunk = fit.extensions().sparse();
        if (supply.count() >= (long) LEAST_EACH * (shrunk ? 1 : Math.max(1, effects))) {
            return Verdict.pass(NAME, "The trial has " + tally + (shrunk ? ", with a learned scale." : "."));
        }
        String harm = fit.patients.family.link() == Link.LOGIT
                        || fit.patients.trial.status().isPresent()
                ? "Such a model fits noise and exaggerates the treatment's effect, the average too."
                : "Such a model fits noise, and its estimates, the average effect too, lean on the priors.";
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the trial has too few " + supply.noun() + "s for its model",
                "The trial has only " + tally + ", and needs at least " + LEAST_EACH + " for each.",
                harm,
                remedy(fit, supply));
    }

    private static Remedy remedy(CheckedFit fit, Supply supply) {
        long affordable = supply.count() / LEAST_EACH;
        Encoding encoding = fit.whole.encoding();
        for (Encoding.Source source : encoding.sources()) {
            int levels = source.levels().size();
            boolean suffices = levels >= MANY_LEVELS && encoding.main().size() - levels + 1 <= affordable;
            if (suffices && affordable > 0 && !uses(encoding.index(), source)) {
                String removal = "Take " + Labels.quote(source.name()) + " out of " + Setting.MAIN;
                boolean grouped = fit.patients.trial.groups().stream()
                        .anyMatch(groups -> Labels.key(groups.name()).equals(Labels.key(source.name())));
                return grouped
                        ? fit.refits().leavingOut(source.name(), new Remedy(removal + ", since it is a group already."))
                        : fit.refits()
                                .grouping(
                                        removal + " and make it a group, so that its " + levels
                                                + " levels share a learned spread.",
                                        source.name());
            }
        }
        return affordable == 0
                ? new Remedy("No model can say much from so few.")
                : fit.refits()
                        .exact("Keep at most " + affordable + " in " + Setting.MAIN
                                + ", counting each level of a site or other label, or shrink them all.")
                        .with(Setting.SPARSE);
    }

    private static boolean uses(List<Encoding.Covariate> covariates, Encoding.Source source) {
        return covariates.stream()
                .flatMap(covariate -> covariate.factors().stream())
                .anyMatch(factor -> factor.column().equals(source.name()));
    }

    private static Supply supply(FittedValues patients) {
        DoubleBuffer response = patients.family.response(patients.trial);
        int size = response.limit();
        long total = 0;
        for (int i = 0; i < size; i++) {
            total += (long) response.get(i);
        }
        return switch (patients.family.kind()) {
            case MEASUREMENT -> new Supply(size, "patient");
            case EVENT -> size - total < total ? new Supply(size - total, "non-event") : new Supply(total, "event");
            case COUNT -> total < size ? new Supply(total, "event") : new Supply(size, "patient");
            case TIME_TO_EVENT -> new Supply(total, "event");
            case LEVEL -> new Supply(size - commonest(response), "less usual outcome");
        };
    }

    /** The patients at the commonest level, who are to the others as a binary outcome's non-events are to its events. */
    private static int commonest(DoubleBuffer ranks) {
        double[] values = new double[ranks.limit()];
        ranks.get(0, values);
        return Partition.of(values).largest();
    }
}

package dev.bindex.internal.posterior.checks;

import dev.bindex.model.Advice;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Tells the causes among several failed checks from their symptoms, since one fault often fails several. */
final class Causes {
    /** Faults in the data come before faults in the model, and the check that names no fault comes last. */
    private static final List<String> LIKELIEST_FIRST = List.of(
            "outcome_proxy",
            "censoring",
            "independent_rows",
            "missing_outcomes",
            "allocation",
            "enough_events",
            "outliers",
            "dispersion",
            "equal_variance",
            "effect_by_group",
            "proportional_hazards",
            "proportional_odds",
            "linear_main_effects",
            "one_index",
            "average_effect");

    /** The checks of what the model leaves over, which any fault in the rows or the design can fail. */
    private static final Set<String> OF_THE_MODEL =
            Set.copyOf(LIKELIEST_FIRST.subList(LIKELIEST_FIRST.indexOf("dispersion"), LIKELIEST_FIRST.size()));

    /** A curved prognosis explains overdispersion if mending it leaves under this share of the excess. */
    private static final double LEFT_OVER = 1 / 3.0;

    private Causes() {}

    /** The most harmful first, and among equals the likeliest. */
    static Comparator<Verdict> order() {
        return Comparator.comparing(Verdict::harm)
                .reversed()
                .thenComparingInt(verdict -> LIKELIEST_FIRST.indexOf(verdict.name()));
    }

    /** The first of the failed checks that could have made this one fail. */
    static Optional<Verdict> behind(Verdict symptom, List<Verdict> verdicts, CheckedFit fit) {
        return verdicts.stream()
                .filter(cause -> !cause.passed() && !cause.name().equals(symptom.name()))
                .filter(cause -> explains(cause, symptom.name(), fit))
                .min(Comparator.comparingInt(cause -> LIKELIEST_FIRST.indexOf(cause.name())));
    }

    /** What was found stands, but the remedy would treat the wrong fault. */
    static Verdict asSymptom(Verdict symptom, Verdict cause) {
        Advice advice = new Advice(
                symptom.advice().cause(),
                "That may be only a symptom, since " + cause.fault() + ".",
                "Deal with " + cause.name() + " first.");
        return new Verdict(symptom.name(), symptom.harm(), symptom.fault(), advice, symptom.pointer());
    }

    private static boolean explains(Verdict cause, String symptom, CheckedFit fit) {
        boolean ofTheModel = OF_THE_MODEL.contains(symptom);
        boolean average = symptom.equals(AverageEffect.NAME);
        return switch (cause.name()) {
            case "outcome_proxy" -> true;
            case "independent_rows" -> ofTheModel && fit.rowsAreNotOutcomes();
            case "missing_outcomes" ->
                symptom.equals(Allocation.NAME)
                        ? !fit.designExplainsArms()
                        : ofTheModel
                                && Objects.requireNonNull(fit.findings).losses().followStatus();
            case "censoring" -> ofTheModel || symptom.equals("outliers");
            case "allocation" -> ofTheModel;
            case "outliers" ->
                cause.harm() == Verdict.Harm.AVERAGE
                        && Set.of("equal_variance", "linear_main_effects", "one_index")
                                .contains(symptom);
            case "dispersion" -> average || symptom.equals("one_index");
            case "linear_main_effects" -> symptom.equals("dispersion") && curveExplainsDispersion(fit);
            case "enough_events" -> average;
            case "effect_by_group" -> average || symptom.equals("one_index");
            case "equal_variance" ->
                average && cause.harm() == Verdict.Harm.AVERAGE && !AverageEffect.isOffCentre(fit.patients);
            case "average_effect" -> symptom.equals("equal_variance") && AverageEffect.isOffCentre(fit.patients);
            default -> false;
        };
    }

    private static boolean curveExplainsDispersion(CheckedFit fit) {
        FittedValues patients = fit.patients;
        double[] means = patients.meansAt(fit.mended.predictor());
        double pearson = 0;
        for (int i = 0; i < means.length; i++) {
            pearson += Math.pow(patients.outcome[i] - means[i], 2) / patients.family.variance(means[i]);
        }
        return pearson / patients.degrees() - 1 < LEFT_OVER * (patients.pearsonDispersion() - 1);
    }
}

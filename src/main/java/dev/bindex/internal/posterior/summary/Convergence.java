package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.Draws;
import dev.bindex.internal.posterior.draws.FittedModel;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.model.Trial;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether the chains can be trusted, judged on quantities that do not depend on the sign of beta. */
public record Convergence(List<Marginal> monitored) {
    public static final double RHAT_LIMIT = 1.01;
    public static final double LEAST_ESS = 400;

    public Convergence {
        monitored = List.copyOf(monitored);
    }

    /** Diagnoses only the monitored quantities, which is cheaper than a whole summary. */
    public static Convergence of(
            DrawSample sample, Draws draws, FittedModel model, @Nullable Trial trial, Workers workers) {
        PatientSample patients = trial == null ? null : new PatientSample(trial, new Scorer(sample, model));
        Quantities quantities = new Quantities(sample, model.scaling(), patients);
        return new Convergence(quantities.summarise(quantities.monitored(), draws, workers));
    }

    /** NaN if some R-hat is undefined, as with very few draws. */
    public double maxRhat() {
        return worstRhat().rhat();
    }

    /** The least bulk ESS; NaN if one is undefined. */
    public double minEss() {
        return worstEss().essBulk();
    }

    /** Whether every R-hat is within its limit and every bulk ESS is at least this. */
    public boolean reached(double ess) {
        return maxRhat() <= RHAT_LIMIT && minEss() >= ess;
    }

    public boolean converged() {
        return reached(LEAST_ESS);
    }

    // Both rely on NaN sorting above every number.
    public Marginal worstRhat() {
        return monitored.stream()
                .max(Comparator.comparingDouble(Marginal::rhat))
                .orElseThrow();
    }

    public Marginal worstEss() {
        return monitored.stream()
                .max(Comparator.comparingDouble(marginal -> -marginal.essBulk()))
                .orElseThrow();
    }
}

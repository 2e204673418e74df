package dev.bindex.internal.prior;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Changes a prior one part at a time, taking covariates by the names that users give them. */
public final class PriorEditor {
    public static final String ESTIMATE = "estimate";

    private final Encoding encoding;
    private Prior prior;
    private double concentration = Prior.DEFAULT_CONCENTRATION;
    private boolean concentrationGiven;

    public PriorEditor(Prior start, Encoding encoding) {
        this.prior = start;
        this.encoding = encoding;
    }

    public void direction(Map<String, Double> typed) {
        Map<String, Double> coefficients = new LinkedHashMap<>();
        typed.forEach((name, value) -> {
            if (coefficients.put(encoding.covariate(name).name(), value) != null) {
                throw new BadInputException("The prior direction names '" + name + "' twice.");
            }
        });
        prior = prior.withDirection(coefficients, concentration);
    }

    public void estimatedDirection() {
        prior = prior.withEstimatedDirection(concentration);
    }

    public void concentration(double value) {
        concentration = value;
        concentrationGiven = true;
    }

    void mainEffects(List<String> names, double[] mean, double[][] covariance) {
        prior = prior.withMainEffects(names, mean, covariance);
    }

    /** The trial's own name for a main effect. */
    String mainName(String typed) {
        return typed.equalsIgnoreCase(Trial.INTERCEPT)
                ? Trial.INTERCEPT
                : encoding.covariate(typed).name();
    }

    /** In the covariates that the trial kept. */
    public Prior prior() {
        return encoding.adapt(withConcentration());
    }

    private Prior withConcentration() {
        if (!concentrationGiven) {
            return prior;
        }
        if (prior.directionEstimated()) {
            return prior.withEstimatedDirection(concentration);
        }
        if (!prior.direction().isEmpty()) {
            return prior.withDirection(prior.direction(), concentration);
        }
        if (concentration != 0) {
            throw new BadInputException("A prior concentration needs a direction. Give one with --prior-direction.");
        }
        return prior;
    }
}

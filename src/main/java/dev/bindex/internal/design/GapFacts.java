package dev.bindex.internal.design;

import dev.bindex.internal.term.GapTerm;
import java.io.Serializable;
import java.util.List;

/**
 * One gap in the index covariates, as the trial had it.
 *
 * @param covariates the index covariates that were filled in
 * @param share the share of the trial's patients who have the gap
 * @param slopes the covariates with which those patients' effect may vary in a way of its own
 */
public record GapFacts(String name, List<String> covariates, double share, List<Slope> slopes) implements Serializable {
    public GapFacts {
        covariates = List.copyOf(covariates);
        slopes = List.copyOf(slopes);
    }

    /**
     * One covariate with which the effect may vary.
     *
     * @param covariate its position in the index
     * @param centre its mean on the model's scale, among the patients who have the gap
     */
    public record Slope(int covariate, double centre) implements Serializable {}

    /** The prior sd of each slope. */
    double slopeSd() {
        return GapTerm.SLOPES_SD / Math.sqrt(slopes.size());
    }
}

package dev.bindex.model;

import java.io.Serializable;
import java.util.List;

/**
 * What the chains of a fit that has not converged disagree about. They disagree on a quantity when the R-hat of their
 * whole lengths passes 1.05, which is when the sd of their means is about a third of the posterior's.
 *
 * @param separateModes whether each chain has settled in a place of its own, so that a longer run is unlikely to help
 * @param aboutAverage whether they disagree on the average effect
 * @param averageByChain each chain's mean of the average effect
 * @param patients those whose effects were compared: all of the trial's, up to 2,000, or 0 if they are not kept with the fit
 * @param disputed the patients on whose effect they disagree
 * @param mostDisputed up to five of those, the worst first, by line of the file, row of the table, or else place in the
 *     trial from 1
 * @param covariate one on which most of the disputed patients are extreme; or empty
 * @param highValues whether those are its high values
 * @param recommendationsDiffer the patients to whom the chains do not all recommend one arm
 * @param recommendationsOpposed those of them for whom one chain has a TBI of 0.8 or more, and another of 0.2 or less
 */
public record Disagreement(
        boolean separateModes,
        boolean aboutAverage,
        List<Double> averageByChain,
        int patients,
        int disputed,
        List<Integer> mostDisputed,
        String covariate,
        boolean highValues,
        int recommendationsDiffer,
        int recommendationsOpposed)
        implements Serializable {
    /** Copies the lists. */
    public Disagreement {
        averageByChain = List.copyOf(averageByChain);
        mostDisputed = List.copyOf(mostDisputed);
    }
}

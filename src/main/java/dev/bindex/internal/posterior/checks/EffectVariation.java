package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.numeric.LogSum;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.scan.DirectionScan;
import dev.bindex.model.Groups;
import dev.bindex.model.Prior;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tests whether the effect varies with the index covariates. It rests on randomisation and a sandwich variance, and
 * takes from the posterior only the main effects and a hint of where to look. With several arms, each is set against the rest, and the mean
 * of their Bayes factors pays for their number.
 */
final class EffectVariation {
    /** Set by simulation: with a constant effect, the Bayes factor passes this in 1 or 2 trials in 100. */
    private static final double SHOWN = 2.5;

    private EffectVariation() {}

    /**
     * @param moreRows a larger sample, which decides unless the first is decisive
     * @param differing the groups whose effects differ, if any do
     */
    static boolean isShown(
            FittedTrial fit,
            FittedValues patients,
            Covariates index,
            Covariates all,
            int[] moreRows,
            @Nullable Groups differing) {
        double evidence = logEvidence(fit, WorkingModel.withCommonEffect(patients, all), index, differing);
        if (moreRows.length > patients.size() && evidence < Math.log(ModelCheck.DECISIVE)) {
            // The null model has one contrast, so these patients need not be scored.
            FittedValues more = fit.at(moreRows, patients.commonContrasts(Moments::mean, moreRows.length));
            Covariates moreIndex = Covariates.index(more, fit.model().scaling().index());
            evidence = logEvidence(fit, WorkingModel.withCommonEffect(more, moreIndex), moreIndex, differing);
        }
        return evidence > Math.log(SHOWN);
    }

    private static double logEvidence(
            FittedTrial fit, WorkingModel common, Covariates index, @Nullable Groups differing) {
        List<GroupedVariation> grouped = differing == null ? List.of() : common.among(differing, index);
        if (grouped.stream().anyMatch(each -> each.hasTrendBetweenGroups(grouped.size()))) {
            return Math.log(ModelCheck.DECISIVE);
        }
        List<DirectionScan> scans = differing == null
                ? common.scans(index)
                : grouped.stream().map(each -> each.scan(common.dependence())).toList();
        LogSum mean = new LogSum();
        scans.forEach(
                scan -> mean.add(1.0 / scans.size(), logEvidence(fit, scan.around(fit.direction()), scans.size())));
        return mean.log();
    }

    /** A direction that was given beforehand needs no search, and has half the prior's weight. */
    private static double logEvidence(FittedTrial fit, DirectionScan scan, int scans) {
        double searched = scan.runUntil(2.0 * scans * ModelCheck.DECISIVE).logBayesFactor();
        Prior prior = fit.model().settings().prior();
        if (prior.direction().isEmpty() || prior.directionEstimated() || prior.concentration() == 0) {
            return searched;
        }
        List<ColumnScale> scales = fit.model().scaling().index();
        double[] given = new double[scales.size()];
        for (int j = 0; j < given.length; j++) {
            given[j] = prior.direction().getOrDefault(scales.get(j).name(), 0.0)
                    * scales.get(j).scale();
        }
        LogSum both = new LogSum();
        both.add(0.5, searched);
        both.add(0.5, scan.along(given));
        return both.log();
    }
}

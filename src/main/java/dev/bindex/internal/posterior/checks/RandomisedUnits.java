package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.posterior.scan.RowVectors;
import java.util.Arrays;

/** The units that were randomised, each with its arm: the patients or, of groups that were randomised whole, one row each. */
final class RandomisedUnits {
    final FittedValues rows;
    final Covariates covariates;
    /** As stated, or else the share of the units that was treated. */
    final double[] propensity;

    RandomisedUnits(FittedTrial whole, FittedValues patients, Covariates all) {
        Partition groups = patients.groups.randomisedWhole();
        if (groups == null) {
            rows = patients;
            covariates = all;
            propensity = patients.propensity;
            return;
        }
        int[] first = new int[groups.count()];
        Arrays.setAll(first, part -> patients.rows[groups.firstRow(part)]);
        rows = whole.at(first, new double[first.length], new double[first.length]);
        Covariates index = Covariates.index(rows, whole.model().scaling().index());
        covariates = index.and(Covariates.main(rows, whole.model().scaling().main(), index));
        propensity = whole.trial().propensity().isPresent()
                ? rows.propensity
                : RowVectors.filled(first.length, Moments.mean(rows.treated));
    }

    double[] centredArm() {
        double[] centred = rows.treated.clone();
        SmallVectors.addScaled(-1, propensity, centred);
        return centred;
    }

    double[] armVariance() {
        double[] variance = new double[propensity.length];
        for (int i = 0; i < variance.length; i++) {
            variance[i] = propensity[i] * (1 - propensity[i]);
        }
        return variance;
    }
}

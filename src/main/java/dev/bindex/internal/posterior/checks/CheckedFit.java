package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.family.Families;
import dev.bindex.model.Family;
import dev.bindex.table.Encoding;
import dev.bindex.table.RepeatedRows;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the checks look at: a fit, a sample of its patients, and the work on them that several checks share. */
final class CheckedFit {
    final FittedTrial whole;
    final FittedValues patients;
    final Covariates index;
    final Covariates main;
    final Covariates all;

    /** The fitted contrast, with mended main effects. */
    final WorkingModel mended;

    final RandomisedUnits units;
    final @Nullable Strata unevenStrata;

    /** What an identifier shows of patients with several rows, and of clusters that were randomised whole. */
    final @Nullable RepeatedRows repeatedPatients;

    final @Nullable RepeatedRows clusters;

    /** The covariates that show such patients, where no identifier does. */
    final List<String> repeatedCovariates;

    final boolean effectVaries;

    CheckedFit(FittedTrial whole, FittedValues patients, int[] moreRows) {
        this.whole = whole;
        this.patients = patients;
        index = Covariates.index(patients, whole.model().scaling().index());
        main = Covariates.main(patients, whole.model().scaling().main(), index);
        all = index.and(main);
        mended = WorkingModel.withFittedEffect(patients, all);
        units = new RandomisedUnits(whole, patients, all);
        List<ColumnValues> columns = ColumnValues.of(units.rows, whole.encoding());
        unevenStrata = Strata.mostUneven(units, columns);
        repeatedPatients = repeats(whole.encoding(), false);
        clusters = repeats(whole.encoding(), true);
        boolean fixed = unevenStrata != null && unevenStrata.fixTheArm();
        boolean explained = repeatedPatients != null
                || clusters != null
                || (unevenStrata != null && fixed && unevenStrata.column.mayBeSites());
        repeatedCovariates = explained ? List.of() : RepeatedCovariates.find(units, columns);
        // The test of a varying effect must know which rows were randomised together.
        boolean dependent = explained || fixed || !repeatedCovariates.isEmpty();
        effectVaries = !dependent && EffectVariation.isShown(whole, patients, index, all, moreRows);
    }

    private static @Nullable RepeatedRows repeats(Encoding encoding, boolean ofClusters) {
        for (RepeatedRows found : encoding.repeats()) {
            if (found.clusters() == ofClusters) {
                return found;
            }
        }
        return null;
    }

    /** Whether over a twentieth of the rows repeat a patient whom the model does not know. */
    boolean hasManyRepeats() {
        return !repeatedCovariates.isEmpty()
                || (repeatedPatients != null && repeatedPatients.count() < 0.95 * patients.trial.size());
    }

    Extensions extensions() {
        return whole.model().settings().extensions();
    }

    /** Whether the model has none of the flexible one's terms. */
    boolean isRigid() {
        return extensions().indices() == 1 && extensions().prognosticIndices() == 0;
    }

    /** The family of the same kind whose tails are longer, if there is one. */
    Optional<Family> widerFamily() {
        return Families.widerThan(whole.model().settings().family());
    }

    Refits refits() {
        return new Refits(whole.model(), whole.encoding());
    }
}

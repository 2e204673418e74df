package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.message.Refit;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.Method;
import java.util.List;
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

    final @Nullable Strata unevenStrata;
    final boolean effectVaries;

    CheckedFit(FittedTrial whole, FittedValues patients, int[] moreRows) {
        this.whole = whole;
        this.patients = patients;
        index = Covariates.index(patients, whole.model().scaling().index());
        main = Covariates.main(patients, whole.model().scaling().main(), index);
        all = index.and(main);
        mended = WorkingModel.withFittedEffect(patients, all);
        unevenStrata = Strata.mostUneven(patients, whole.encoding());
        // The test of a varying effect needs each row to have been randomised by itself.
        boolean randomisedInGroups = unevenStrata != null && unevenStrata.fixTheArm();
        effectVaries = !randomisedInGroups && EffectVariation.isShown(whole, patients, index, all, moreRows);
    }

    Extensions extensions() {
        return whole.model().settings().extensions();
    }

    /** Whether the model has none of the flexible one's terms. */
    boolean isRigid() {
        return extensions().indices() == 1 && extensions().prognosticIndices() == 0;
    }

    /** Advises a refit with an extension, which only the exact method has. */
    String refitWith(String mention) {
        boolean exact = whole.model().settings().method() == Method.EXACT;
        return Refit.with(exact ? List.of(mention) : List.of(Setting.METHOD.to(Method.EXACT), mention));
    }
}

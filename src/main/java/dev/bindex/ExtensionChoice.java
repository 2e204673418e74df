package dev.bindex;

import static java.util.Objects.requireNonNullElse;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.QuantileTable;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.Families;
import dev.bindex.model.Additive;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The extensions as the user set them. One that is null follows {@code flexible}, so the order of the settings does not
 * matter.
 */
record ExtensionChoice(
        boolean flexible,
        @Nullable Integer indices,
        @Nullable Integer prognosticIndices,
        @Nullable Boolean sparse,
        @Nullable Boolean varianceByArm,
        @Nullable List<String> normalScores,
        @Nullable Additive additive)
        implements Serializable {
    static final ExtensionChoice UNSET = new ExtensionChoice(false, null, null, null, null, null, null);

    private static final int FLEXIBLE_INDICES = 3;
    private static final int FLEXIBLE_PROGNOSTIC_INDICES = 2;

    static ExtensionChoice of(Extensions fixed) {
        return fixed.any()
                ? new ExtensionChoice(
                        false,
                        fixed.indices(),
                        fixed.prognosticIndices(),
                        fixed.sparse(),
                        fixed.varianceByArm(),
                        fixed.normalScores(),
                        fixed.additive())
                : UNSET;
    }

    ExtensionChoice withFlexible(boolean value) {
        return new ExtensionChoice(value, indices, prognosticIndices, sparse, varianceByArm, normalScores, additive);
    }

    ExtensionChoice withIndices(int value) {
        return new ExtensionChoice(flexible, value, prognosticIndices, sparse, varianceByArm, normalScores, additive);
    }

    ExtensionChoice withPrognosticIndices(int value) {
        return new ExtensionChoice(flexible, indices, value, sparse, varianceByArm, normalScores, additive);
    }

    ExtensionChoice withSparse(boolean value) {
        return new ExtensionChoice(flexible, indices, prognosticIndices, value, varianceByArm, normalScores, additive);
    }

    ExtensionChoice withVarianceByArm(boolean value) {
        return new ExtensionChoice(flexible, indices, prognosticIndices, sparse, value, normalScores, additive);
    }

    ExtensionChoice withNormalScores(List<String> value) {
        return new ExtensionChoice(flexible, indices, prognosticIndices, sparse, varianceByArm, value, additive);
    }

    ExtensionChoice withAdditive(Additive value) {
        return new ExtensionChoice(flexible, indices, prognosticIndices, sparse, varianceByArm, normalScores, value);
    }

    /** What is known before the trial is. */
    Extensions forFamily(Family family) {
        return new Extensions(
                requireNonNullElse(indices, flexible ? FLEXIBLE_INDICES : 1),
                requireNonNullElse(prognosticIndices, flexible ? FLEXIBLE_PROGNOSTIC_INDICES : 0),
                requireNonNullElse(sparse, flexible),
                requireNonNullElse(
                        varianceByArm,
                        flexible && Families.of(family).withVarianceByArm().isPresent()),
                requireNonNullElse(normalScores, List.of()),
                requireNonNullElse(additive, flexible ? Additive.BOTH : Additive.NONE));
    }

    Extensions forTrial(Family family, Trial trial) {
        Extensions known = forFamily(family);
        return new Extensions(
                known.indices(),
                prognosticIndices == null && trial.mainNames().isEmpty() ? 0 : known.prognosticIndices(),
                known.sparse(),
                known.varianceByArm(),
                scored(trial),
                known.additive());
    }

    /** In the trial's order and spelling, so that fits of one model have equal settings. */
    private List<String> scored(Trial trial) {
        List<String> covariates = Stream.concat(trial.indexNames().stream(), trial.mainNames().stream())
                .distinct()
                .toList();
        if (normalScores == null) {
            return covariates.stream()
                    .filter(name -> flexible && QuantileTable.isSkewed(trial.covariate(name)))
                    .toList();
        }
        List<String> named =
                normalScores.stream().map(name -> find(name, covariates)).toList();
        return covariates.stream().filter(named::contains).toList();
    }

    private static String find(String name, List<String> covariates) {
        if (covariates.contains(name)) {
            return name;
        }
        return covariates.stream()
                .filter(covariate -> Labels.key(covariate).equals(Labels.key(name)))
                .findFirst()
                .orElseThrow(() -> new BadInputException("Normal scores are asked for " + Labels.quote(name)
                        + ", which is not a numeric covariate of this model. Its covariates are "
                        + Labels.list(covariates) + "."));
    }
}

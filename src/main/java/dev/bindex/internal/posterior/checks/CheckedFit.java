package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.randomisation.DesignEstimate;
import dev.bindex.model.Family;
import dev.bindex.model.Groups;
import dev.bindex.table.Encoding;
import dev.bindex.table.RepeatedRows;
import dev.bindex.table.TableFindings;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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

    /** The groups whose effects differ, though the model takes them to be the same. */
    final @Nullable Groups differingGroups;

    final boolean effectVaries;

    /** Null for a trial that came from arrays, or from an earlier release. */
    final @Nullable TableFindings findings;

    /** For each arm after the control, the model's average difference on the outcome's own scale. */
    final List<DrawSpread> differences;

    /** The same by randomisation, or none if the trial cannot give them. */
    final List<DesignEstimate> designs;

    CheckedFit(FittedTrial whole, FittedValues patients, int[] moreRows, List<DrawSpread> differences) {
        this.differences = differences;
        findings = whole.encoding().findings().orElse(null);
        this.whole = whole;
        this.patients = patients;
        index = Covariates.index(patients, whole.model().scaling().index());
        main = Covariates.main(patients, whole.model().scaling().main(), index);
        all = index.and(main);
        mended = WorkingModel.withFittedEffect(patients, all);
        units = new RandomisedUnits(whole, patients, all);
        unevenStrata = Strata.mostUneven(units, units.columns);
        repeatedPatients = repeats(whole.encoding(), false);
        clusters = repeats(whole.encoding(), true);
        boolean fixed = unevenStrata != null && unevenStrata.fixTheArm;
        boolean explained = repeatedPatients != null
                || clusters != null
                || (unevenStrata != null && fixed && (unevenStrata.column.mayBeSites() || unevenStrata.copyTheArm()));
        repeatedCovariates = explained ? List.of() : RepeatedCovariates.find(units, units.columns);
        // The test of a varying effect must know which rows were randomised together.
        boolean dependent = explained || fixed || !pieces().isEmpty() || !repeatedCovariates.isEmpty();
        differingGroups =
                hasManyRepeats() ? null : EffectByGroup.differing(patients).orElse(null);
        Groups widest = Stream.concat(whole.trial().effectBy().stream(), Stream.ofNullable(differingGroups))
                .min(Comparator.comparingInt(Groups::count))
                .orElse(null);
        effectVaries = !dependent && EffectVariation.isShown(whole, patients, index, all, moreRows, widest);
        designs = hasManyRepeats() || !pieces().isEmpty()
                ? List.of()
                : DesignEstimate.of(whole.trial(), patients.family, confounders());
    }

    /** The main effects that are made from strata with their own ratios of allocation. */
    private List<String> confounders() {
        return whole.encoding().main().stream()
                .filter(covariate -> covariate.factors().stream()
                        .allMatch(factor -> unevenDesign(factor.column()).isPresent()))
                .map(Encoding.Covariate::name)
                .toList();
    }

    /** The strata of this name, if they were fixed before randomisation and differ in their share treated. */
    Optional<TableFindings.Strata> unevenDesign(String name) {
        return strata().filter(strata -> strata.name().equals(name)).findAny();
    }

    /** Such strata that the model leaves out. */
    List<TableFindings.Strata> unusedStrata() {
        return strata().filter(strata -> strata.role() == TableFindings.Strata.Role.UNUSED)
                .toList();
    }

    private Stream<TableFindings.Strata> strata() {
        return findings == null ? Stream.empty() : findings.strata().stream();
    }

    /** Whether something that is known of the design would make the arms differ in their patients. */
    boolean designExplainsArms() {
        return clusters != null
                || !unusedStrata().isEmpty()
                || (unevenStrata != null
                        && (unevenStrata.fixTheArm
                                || unevenDesign(unevenStrata.column.name()).isPresent()));
    }

    /** The identifier by which rows are pieces of one follow-up; empty if they are not. */
    String pieces() {
        return findings == null ? "" : findings.pieces();
    }

    TableFindings.@Nullable BaselineRows baselineRows() {
        return findings == null ? null : findings.baselineRows();
    }

    /** Whether many rows are something other than an outcome of treatment. */
    boolean rowsAreNotOutcomes() {
        return !pieces().isEmpty() || baselineRows() != null;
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

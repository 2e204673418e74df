package dev.bindex.internal.report;

import dev.bindex.internal.posterior.modifiers.Modifiers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The parts of the page that each arm after the control has to itself. Those that need the trial's patients may be null. */
record ComparisonPart(
        Wording terms,
        @Nullable ModifierSection modifiers,
        @Nullable EffectCurves curves,
        String curveNote) {
    /** What the page's scripts read of it. */
    record Figures(
            String suffix,
            String treated,
            String title,
            List<ModifierSection.Panel> modifiers,
            @Nullable EffectCurves curves) {}

    static ComparisonPart of(Analysis comparison, List<PatientScores> patients, List<Modifiers> modifiers) {
        int k = comparison.wording().arm() - 1;
        boolean oneIndex = comparison.layout().extensions().hasOneIndex();
        return new ComparisonPart(
                comparison.wording(),
                modifiers.isEmpty() ? null : ModifierSection.of(comparison, modifiers.get(k)),
                patients.isEmpty() ? null : EffectCurves.of(patients.get(k), oneIndex),
                patients.isEmpty() ? "" : EffectCurves.note(patients.get(k), oneIndex));
    }

    Figures figures() {
        return new Figures(
                terms.suffix(),
                terms.treated(),
                terms.title(),
                modifiers == null ? List.of() : modifiers.panels(),
                curves);
    }
}

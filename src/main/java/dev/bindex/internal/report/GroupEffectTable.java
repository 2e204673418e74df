package dev.bindex.internal.report;

import dev.bindex.internal.posterior.summary.GroupContrast;
import dev.bindex.internal.text.Numbers;
import java.util.List;
import java.util.Optional;

/**
 * Each trial's or site's effect, where those can be shown safely.
 *
 * @param arms the name of each arm after the control
 */
record GroupEffectTable(String name, List<String> arms, List<MemberRow> rows, String note) {
    record MemberRow(String label, String size, List<GroupTable.Cell> effects) {}

    static Optional<GroupEffectTable> of(Analysis analysis) {
        List<GroupContrast> shown =
                GroupContrast.of(analysis.sample(), analysis.model().scaling(), analysis.trial());
        return analysis.model()
                .scaling()
                .effectBy()
                .filter(groups -> !shown.isEmpty())
                .map(groups -> new GroupEffectTable(
                        Display.label(analysis.manifest().encoding().label(groups.name())),
                        analysis.comparisons().stream()
                                .map(each -> each.wording().treated())
                                .toList(),
                        shown.stream()
                                .map(group -> row(analysis.wording(), group))
                                .toList(),
                        shown.size() < groups.count() ? GroupContrast.leftOut(groups.count() - shown.size()) : ""));
    }

    private static MemberRow row(Wording wording, GroupContrast group) {
        return new MemberRow(
                Display.label(group.label()),
                Numbers.count(group.rows()),
                group.effects().stream()
                        .map(effect -> new GroupTable.Cell(
                                wording.shown(effect.mean(), effect.upper() - effect.lower()),
                                wording.interval(effect.lower(), effect.upper())))
                        .toList());
    }
}

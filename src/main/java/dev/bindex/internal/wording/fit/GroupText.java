package dev.bindex.internal.wording.fit;

import dev.bindex.Estimate;
import dev.bindex.GroupEffect;
import dev.bindex.Summary;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.posterior.summary.GroupContrast;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.text.TextTable;
import java.io.PrintWriter;

/** What a summary says of groups that each have a treatment effect of their own. */
final class GroupText {
    private GroupText() {}

    static void print(Summary summary, PrintWriter out) {
        for (GroupEffect groups : summary.groups()) {
            groups.effectSd().ifPresent(sd -> print(summary, groups, sd.estimate(), out));
        }
    }

    private static void print(Summary summary, GroupEffect groups, Estimate sd, PrintWriter out) {
        int decimals = Numbers.decimalsFor(sd.sd());
        out.println("\nEffect in each " + groups.name() + "; the average above is for a new one");
        TextTable table = new TextTable("", "estimate", SummaryText.INTERVAL)
                .row(SummaryText.cells("Sd between them", sd, decimals));
        for (GroupEffect.Member member : groups.members()) {
            for (int k = 0; k < member.effects().size(); k++) {
                String arm = member.effects().size() == 1
                        ? ""
                        : ", " + Labels.quote(summary.arms().get(k + 1).name());
                table.row(SummaryText.cells(
                        Labels.quote(member.label()) + " (" + Labels.count(member.rows(), "row") + ")" + arm,
                        member.effects().get(k),
                        decimals));
            }
        }
        table.print(out);
        if (groups.members().size() < groups.count()) {
            out.println(Text.wrap(
                    GroupContrast.leftOut(groups.count() - groups.members().size())));
        }
    }
}

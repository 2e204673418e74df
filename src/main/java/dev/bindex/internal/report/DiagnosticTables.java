package dev.bindex.internal.report;

import dev.bindex.internal.posterior.checks.Verdict;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.posterior.draws.ReportedParameters;
import dev.bindex.internal.posterior.summary.Convergence;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Whether the chains converged and the model passed its checks, with the figures that say so. */
record DiagnosticTables(String verdict, String plotNote, List<Table> tables, List<CheckRow> checks) {
    record CheckRow(String name, boolean passed, String result) {}

    /** A folded table opens on a click, and is left out of print until then. */
    record Table(String caption, boolean folded, List<Row> rows) {}

    record Row(String name, String estimate, String rhat, String bulk, String tail) {}

    static DiagnosticTables of(Analysis analysis) {
        List<Marginal> all = analysis.findings().parameters();
        List<Marginal> reported = ReportedParameters.among(all, analysis.layout());
        Stream<Marginal> plotted = Arrays.stream(Traces.parameters(analysis)).mapToObj(all::get);
        return new DiagnosticTables(
                verdict(analysis),
                Traces.note(analysis.sample()),
                List.of(
                        new Table("The plotted quantities, on the model's scale.", false, rows(plotted)),
                        new Table(
                                reported.size() == all.size()
                                        ? "All " + all.size() + " parameters"
                                        : reported.size() + " parameters, leaving out the further index terms",
                                true,
                                rows(reported.stream()))),
                analysis.findings().checks().verdicts().stream()
                        .map(DiagnosticTables::row)
                        .toList());
    }

    /** A failure's full message is among the warnings. */
    private static CheckRow row(Verdict check) {
        String result = check.passed() ? check.message() : Text.capitalised(check.fault()) + ".";
        return new CheckRow(check.name(), check.passed(), Display.label(result));
    }

    private static String verdict(Analysis analysis) {
        Convergence convergence = analysis.findings().convergence();
        if (Double.isNaN(convergence.maxRhat() + convergence.minEss())) {
            return "The chains are too short, or have moved too little, to judge whether they have converged.";
        }
        return (convergence.converged() ? "The chains have converged." : "The chains have not converged.")
                + " Over the main effects and "
                + (analysis.trial() == null
                        ? "the mean and spread of the effect"
                        : "the effects of patients spread "
                                + (!analysis.layout().extensions().hasOneIndex()
                                        ? "over the trial"
                                        : "along the index"))
                + ", the largest R-hat is " + rhat(convergence.maxRhat()) + " (it should be at most "
                + Convergence.RHAT_LIMIT + ") and the smallest bulk effective sample size, ESS, is "
                + ess(convergence.minEss()) + " (it should be at least " + ess(Convergence.LEAST_ESS) + ").";
    }

    private static List<Row> rows(Stream<Marginal> quantities) {
        return quantities
                .map(each -> new Row(
                        Display.label(each.name()),
                        Display.estimate(each, Numbers.decimalsFor(each.sd())),
                        rhat(each.rhat()),
                        ess(each.essBulk()),
                        ess(each.essTail())))
                .toList();
    }

    /** A figure that fails is never rounded to one that passes. */
    private static String rhat(double value) {
        return Numbers.fixed(value > Convergence.RHAT_LIMIT ? Math.ceil(1000 * value) / 1000 : value, 3);
    }

    private static String ess(double value) {
        return Double.isNaN(value) ? "-" : Numbers.count((long) value);
    }
}

package dev.bindex.internal.cli;

import dev.bindex.internal.cli.StudyCommand.CurveShape;
import dev.bindex.internal.study.Measured;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.Study;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.TextTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code study} prints for the authors' scenarios. */
record StudyResults(List<Scenario> scenarios, List<Study.Result> results) {
    void print(PrintWriter out) {
        TextTable table = new TextTable("g", "m", "n", "p", "correct", "regret", "deviance", "coverage");
        for (int k = 0; k < scenarios.size(); k++) {
            Scenario scenario = scenarios.get(k);
            addRow(
                    table,
                    results.get(k),
                    CurveShape.name(scenario.nonlinearContrast()),
                    CurveShape.name(scenario.nonlinearMain()),
                    String.valueOf(scenario.patients()),
                    String.valueOf(scenario.covariates()));
        }
        addRow(table, Study.Result.overall(results), "mean", "", "", "");
        table.print(out);
    }

    void addTo(Map<String, Object> json) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int k = 0; k < scenarios.size(); k++) {
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("n", scenarios.get(k).patients());
            row.put("p", scenarios.get(k).covariates());
            row.put("g", CurveShape.name(scenarios.get(k).nonlinearContrast()));
            row.put("m", CurveShape.name(scenarios.get(k).nonlinearMain()));
            rows.add(withFigures(row, results.get(k)));
        }
        json.put("scenarios", rows);
        json.put("mean", withFigures(new LinkedHashMap<>(), Study.Result.overall(results)));
    }

    static String cell(Measured figure, int decimals) {
        return Numbers.fixed(figure.mean(), decimals) + " (" + Numbers.fixed(figure.se(), decimals) + ")";
    }

    /** One replicate has no standard error, and JSON has no NaN, so the field is then left out. */
    static Object asJson(Measured figure) {
        return Double.isNaN(figure.se()) ? Map.of("mean", figure.mean()) : figure;
    }

    private static void addRow(TextTable table, Study.Result result, String... labels) {
        List<String> cells = new ArrayList<>(List.of(labels));
        cells.add(cell(result.correct(), 3));
        cells.add(cell(result.regret(), 4));
        cells.add(cell(result.deviance(), 4));
        cells.add(cell(result.coverage(), 3));
        table.row(cells.toArray(String[]::new));
    }

    private static Map<String, Object> withFigures(Map<String, Object> row, Study.Result result) {
        row.put("correct", asJson(result.correct()));
        row.put("regret", asJson(result.regret()));
        row.put("deviance", asJson(result.deviance()));
        row.put("coverage", asJson(result.coverage()));
        return row;
    }
}

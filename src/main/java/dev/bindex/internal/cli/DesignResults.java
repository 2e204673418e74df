package dev.bindex.internal.cli;

import dev.bindex.internal.study.DesignScenario;
import dev.bindex.internal.study.DesignStudy.Means;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.TextTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code study --design} prints. */
record DesignResults(List<DesignScenario> scenarios, List<Means> results) {
    void print(PrintWriter out) {
        TextTable table = new TextTable("design", "n", "p", "rmse", "coverage", "correct", "converged", "seconds");
        for (int k = 0; k < scenarios.size(); k++) {
            DesignScenario scenario = scenarios.get(k);
            Means means = results.get(k);
            table.row(
                    scenario.design().label(),
                    String.valueOf(scenario.patients()),
                    String.valueOf(scenario.covariates()),
                    StudyResults.cell(means.rmse(), 3),
                    StudyResults.cell(means.coverage(), 3),
                    StudyResults.cell(means.correct(), 3),
                    Numbers.fixed(means.converged().mean(), 2),
                    Numbers.fixed(means.seconds().mean(), 2));
        }
        table.print(out);
        if (results.size() > 1) {
            out.println("\nGeometric mean of the RMSEs: " + Numbers.fixed(geometricMeanRmse(), 3));
        }
    }

    void addTo(Map<String, Object> json) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int k = 0; k < scenarios.size(); k++) {
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("design", scenarios.get(k).design().label());
            row.put("n", scenarios.get(k).patients());
            row.put("p", scenarios.get(k).covariates());
            Means means = results.get(k);
            row.put("rmse", StudyResults.asJson(means.rmse()));
            row.put("coverage", StudyResults.asJson(means.coverage()));
            row.put("correct", StudyResults.asJson(means.correct()));
            row.put("converged", StudyResults.asJson(means.converged()));
            row.put("seconds", StudyResults.asJson(means.seconds()));
            rows.add(row);
        }
        json.put("scenarios", rows);
        json.put("geometric_mean_rmse", geometricMeanRmse());
    }

    private double geometricMeanRmse() {
        return Math.exp(results.stream()
                .mapToDouble(means -> Math.log(means.rmse().mean()))
                .average()
                .orElseThrow());
    }
}

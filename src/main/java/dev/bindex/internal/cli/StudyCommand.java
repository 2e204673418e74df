package dev.bindex.internal.cli;

import dev.bindex.Model;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.study.Measured;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.Study;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Method;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "study", description = "Run the authors' simulation study: 24 scenarios, or those that you select.")
final class StudyCommand extends Subcommand {
    /** The form of the design's G or M. */
    enum Shape {
        LINEAR,
        NONLINEAR;

        boolean isNonlinear() {
            return this == NONLINEAR;
        }

        static String name(boolean nonlinear) {
            return Text.name(nonlinear ? NONLINEAR : LINEAR);
        }
    }

    @Option(names = "--n", paramLabel = "N", split = ",", description = "Trial sizes. Default: 500,1000,2000.")
    List<Integer> patients = new ArrayList<>(Scenario.AUTHORS_PATIENTS);

    @Option(names = "--p", paramLabel = "P", split = ",", description = "Numbers of covariates. Default: 5,10.")
    List<Integer> covariates = new ArrayList<>(Scenario.AUTHORS_COVARIATES);

    @Option(names = "--g", paramLabel = "SHAPE", split = ",", description = "Contrasts. Default: linear,nonlinear.")
    List<Shape> contrasts = new ArrayList<>(List.of(Shape.values()));

    @Option(names = "--m", paramLabel = "SHAPE", split = ",", description = "Main effects. Default: linear,nonlinear.")
    List<Shape> mains = new ArrayList<>(List.of(Shape.values()));

    @Option(names = "--replicates", paramLabel = "R", description = "Trials a scenario. Default: ${DEFAULT-VALUE}.")
    int replicates = Study.REPLICATES;

    @Option(
            names = "--test-patients",
            paramLabel = "N",
            description = "New patients to judge each fit on. Default: ${DEFAULT-VALUE}.")
    int testPatients = Study.TEST_PATIENTS;

    @Option(names = "--method", paramLabel = "NAME", description = "exact (the default) or paper.")
    Method method = Method.EXACT;

    @Option(names = "--chains", paramLabel = "N", description = "Chains a fit. Default: ${DEFAULT-VALUE}.")
    int chains = Study.CHAINS;

    @Option(names = "--warmup", paramLabel = "N", description = "Warm-up sweeps a chain. Default: ${DEFAULT-VALUE}.")
    int warmup = Study.WARMUP;

    @Option(names = "--draws", paramLabel = "N", description = "Kept draws a chain. Default: ${DEFAULT-VALUE}.")
    int draws = Study.DRAWS;

    @Option(names = "--seed", paramLabel = "S", description = "The study's seed. Default: ${DEFAULT-VALUE}.")
    long seed = 1;

    @Option(names = "--threads", paramLabel = "T", description = Help.THREADS)
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--json", description = "Print the results as JSON.")
    boolean json;

    @Option(names = "--quiet", description = "Show no progress.")
    boolean quiet;

    @Override
    void run(Console console) throws IOException {
        Model model = Study.defaultModel(method)
                .chains(chains)
                .warmup(warmup)
                .draws(draws)
                .seed(seed)
                .threads(threads);
        List<Scenario> scenarios = Scenario.grid(patients, covariates, nonlinear(contrasts), nonlinear(mains));
        if (scenarios.isEmpty()) {
            throw new BadInputException("No scenario is selected. Give each of --n, --p, --g and --m a value.");
        }
        InfoCommand.noteScalarKernels(console);
        List<Study.Result> results;
        try (ProgressDisplay progress = console.progress("Study", quiet)) {
            long total = (long) scenarios.size() * replicates;
            results = new Study(model, testPatients)
                    .run(scenarios, replicates, Workers.upTo(threads), done -> progress.update(done, total));
        }
        if (json) {
            Json.print(console.out(), asJson(scenarios, results));
        } else {
            print(scenarios, results, console.out());
        }
    }

    private static List<Boolean> nonlinear(List<Shape> shapes) {
        return shapes.stream().map(Shape::isNonlinear).toList();
    }

    private void print(List<Scenario> scenarios, List<Study.Result> results, PrintWriter out) {
        out.println("Method " + Text.name(method) + ", seed " + seed + ". Means over " + Numbers.count(replicates)
                + " replicates, with standard errors in brackets.\n");
        TextTable table = new TextTable("g", "m", "n", "p", "correct", "regret", "deviance", "coverage");
        for (int k = 0; k < scenarios.size(); k++) {
            Scenario scenario = scenarios.get(k);
            addRow(
                    table,
                    results.get(k),
                    Shape.name(scenario.nonlinearContrast()),
                    Shape.name(scenario.nonlinearMain()),
                    String.valueOf(scenario.patients()),
                    String.valueOf(scenario.covariates()));
        }
        addRow(table, Study.Result.overall(results), "mean", "", "", "");
        table.print(out);
    }

    private static void addRow(TextTable table, Study.Result result, String... labels) {
        List<String> cells = new ArrayList<>(List.of(labels));
        cells.add(cell(result.correct(), 3));
        cells.add(cell(result.regret(), 4));
        cells.add(cell(result.deviance(), 4));
        cells.add(cell(result.coverage(), 3));
        table.row(cells.toArray(String[]::new));
    }

    private static String cell(Measured figure, int decimals) {
        return Numbers.fixed(figure.mean(), decimals) + " (" + Numbers.fixed(figure.se(), decimals) + ")";
    }

    private Map<String, Object> asJson(List<Scenario> scenarios, List<Study.Result> results) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (int k = 0; k < scenarios.size(); k++) {
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("n", scenarios.get(k).patients());
            row.put("p", scenarios.get(k).covariates());
            row.put("g", Shape.name(scenarios.get(k).nonlinearContrast()));
            row.put("m", Shape.name(scenarios.get(k).nonlinearMain()));
            rows.add(withFigures(row, results.get(k)));
        }
        Map<String, Object> all = new LinkedHashMap<>();
        all.put("method", Text.name(method));
        all.put("seed", seed);
        all.put("replicates", replicates);
        all.put("test_patients", testPatients);
        all.put("chains", chains);
        all.put("warmup", warmup);
        all.put("draws", draws);
        all.put("scenarios", rows);
        all.put("mean", withFigures(new LinkedHashMap<>(), Study.Result.overall(results)));
        return all;
    }

    /** One replicate has no standard error, and JSON has no NaN, so the field is then left out. */
    private static Map<String, Object> withFigures(Map<String, Object> row, Study.Result result) {
        List<String> names = List.of("correct", "regret", "deviance", "coverage");
        List<Measured> figures = List.of(result.correct(), result.regret(), result.deviance(), result.coverage());
        for (int k = 0; k < names.size(); k++) {
            Measured figure = figures.get(k);
            row.put(names.get(k), Double.isNaN(figure.se()) ? Map.of("mean", figure.mean()) : figure);
        }
        return row;
    }
}

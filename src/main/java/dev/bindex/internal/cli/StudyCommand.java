package dev.bindex.internal.cli;

import static java.util.Objects.requireNonNullElse;

import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.output.Json;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.study.DesignScenario;
import dev.bindex.internal.study.DesignStudy;
import dev.bindex.internal.study.NamedDesign;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.Study;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "study", description = "Run a simulation study: the authors' 24 scenarios, or those that you select.")
final class StudyCommand extends Subcommand {
    /** The form of the design's G or M. */
    enum CurveShape {
        LINEAR,
        NONLINEAR;

        boolean isNonlinear() {
            return this == NONLINEAR;
        }

        static String name(boolean nonlinear) {
            return Text.name(nonlinear ? NONLINEAR : LINEAR);
        }
    }

    static final String DESIGNS = "one-index, constant, nie-wager, wager-athey, product, two-curves, sharp-subgroup,"
            + " many-covariates, skewed-marker or curved-prognosis";

    @Option(names = "--n", paramLabel = "N", split = ",", description = "Trial sizes. Default: 500,1000,2000.")
    @Nullable
    List<Integer> patients;

    @Option(names = "--p", paramLabel = "P", split = ",", description = "Numbers of covariates. Default: 5,10.")
    @Nullable
    List<Integer> covariates;

    @Option(names = "--g", paramLabel = "SHAPE", split = ",", description = "Contrasts. Default: linear,nonlinear.")
    @Nullable
    List<CurveShape> contrasts;

    @Option(names = "--m", paramLabel = "SHAPE", split = ",", description = "Main effects. Default: linear,nonlinear.")
    @Nullable
    List<CurveShape> mains;

    @Option(
            names = "--design",
            paramLabel = "NAME",
            split = ",",
            description = "Designs in place of the authors': " + DESIGNS
                    + "; six for the first six, or all. The defaults are then 1000 patients, each design's own covariates, "
                    + DesignStudy.REPLICATES + " replicates, " + DesignStudy.TEST_PATIENTS
                    + " test patients, and chains as long as fit's.")
    @Nullable
    List<String> designs;

    @Option(
            names = "--family",
            paramLabel = "NAME",
            description = "The outcome of a --design: " + Help.FAMILIES + ". Default: gaussian.")
    @Nullable
    Family family;

    @Mixin
    FollowUpOptions followUp = new FollowUpOptions();

    @Option(
            names = "--replicates",
            paramLabel = "R",
            description = "Trials a scenario. Default: " + Study.REPLICATES + ".")
    @Nullable
    Integer replicates;

    @Option(
            names = "--test-patients",
            paramLabel = "N",
            description = "New patients to judge each fit on. Default: " + Study.TEST_PATIENTS + ".")
    @Nullable
    Integer testPatients;

    @Option(names = "--method", paramLabel = "NAME", description = "exact (the default) or paper.")
    Method method = Method.EXACT;

    @Mixin
    ExtensionOptions extensions = new ExtensionOptions();

    @Option(names = "--chains", paramLabel = "N", description = "Chains a fit. Default: " + Study.CHAINS + ".")
    @Nullable
    Integer chains;

    @Option(
            names = "--warmup",
            paramLabel = "N",
            description = "Warm-up sweeps a chain. Default: " + Study.WARMUP + ".")
    @Nullable
    Integer warmup;

    @Option(names = "--draws", paramLabel = "N", description = "Kept draws a chain. Default: " + Study.DRAWS + ".")
    @Nullable
    Long draws;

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
        if (designs == null) {
            runAuthors(console);
        } else {
            runDesigns(NamedDesign.select(designs), console);
        }
    }

    static void refuseShapes(boolean given) {
        if (given) {
            throw new BadInputException("--g and --m shape the authors' design. Leave them out with --design.");
        }
    }

    private void runAuthors(Console console) throws IOException {
        if (followUp.given() || (family != null && family != Scenario.AUTHORS_FAMILY)) {
            throw new BadInputException(
                    "The authors' study has a binary outcome. --family needs a --design, such as one-index.");
        }
        Study study = new Study(
                configured(Study.defaultModel(method)), requireNonNullElse(testPatients, Study.TEST_PATIENTS));
        List<Scenario> scenarios = Scenario.grid(
                requireNonNullElse(patients, Scenario.AUTHORS_PATIENTS),
                requireNonNullElse(covariates, Scenario.AUTHORS_COVARIATES),
                nonlinear(contrasts),
                nonlinear(mains));
        int each = requireNonNullElse(replicates, Study.REPLICATES);
        StudyResults results = new StudyResults(
                scenarios,
                watched(
                        console,
                        scenarios,
                        each,
                        progress -> study.run(scenarios, each, Workers.upTo(threads), progress)));
        Map<String, Object> all = settings(study.model(), each, study.testPatients());
        results.addTo(all);
        print(console, all, each, results::print);
    }

    private void runDesigns(List<NamedDesign> selected, Console console) throws IOException {
        refuseShapes(contrasts != null || mains != null);
        Model model = Bindex.model(requireNonNullElse(family, DesignScenario.USUAL_FAMILY))
                .method(method);
        DesignStudy study = new DesignStudy(
                configured(model),
                requireNonNullElse(testPatients, DesignStudy.TEST_PATIENTS),
                followUp.plan(model.family()));
        List<DesignScenario> scenarios = DesignScenario.grid(
                selected,
                requireNonNullElse(patients, List.of(DesignScenario.USUAL_PATIENTS)),
                requireNonNullElse(covariates, List.of()));
        int each = requireNonNullElse(replicates, DesignStudy.REPLICATES);
        DesignResults results = new DesignResults(
                scenarios,
                watched(
                        console,
                        scenarios,
                        each,
                        progress -> study.run(scenarios, each, Workers.upTo(threads), progress)));
        Map<String, Object> all = settings(study.model(), each, study.testPatients());
        all.put("family", Text.name(model.family()));
        results.addTo(all);
        if (Families.of(model.family()).kind() == OutcomeKind.TIME_TO_EVENT) {
            all.put("baseline", Text.name(study.followUp().baseline()));
            all.put("censoring", study.followUp().censoring());
        }
        print(console, all, each, results::print);
    }

    private Model configured(Model base) {
        Model model = Flags.apply(extensions.applyTo(base), chains, Model::chains);
        model = Flags.apply(model, warmup, Model::warmup);
        return Flags.apply(model, draws, Model::draws).seed(seed).threads(threads);
    }

    private <T> T watched(Console console, List<?> scenarios, int each, Function<IntConsumer, T> study) {
        if (scenarios.isEmpty()) {
            throw new BadInputException("No scenario is selected. Give each of --n, --p, --g and --m a value.");
        }
        InfoCommand.noteScalarKernels(console);
        try (ProgressDisplay progress = console.progress("Study", quiet)) {
            long total = (long) scenarios.size() * each;
            return study.apply(done -> progress.update(done, total));
        }
    }

    private static List<Boolean> nonlinear(@Nullable List<CurveShape> shapes) {
        return requireNonNullElse(shapes, List.of(CurveShape.values())).stream()
                .map(CurveShape::isNonlinear)
                .toList();
    }

    private static Map<String, Object> settings(Model model, int replicates, int testPatients) {
        Map<String, Object> all = new LinkedHashMap<>();
        all.put("method", Text.name(model.method()));
        all.put("seed", model.seed());
        all.put("replicates", replicates);
        all.put("test_patients", testPatients);
        all.put("chains", model.chains());
        all.put("warmup", model.warmup());
        all.put("draws", model.draws());
        return all;
    }

    private void print(Console console, Map<String, Object> asJson, int each, Consumer<PrintWriter> table)
            throws IOException {
        String flags = String.join(" ", extensions.typed());
        if (!flags.isEmpty()) {
            asJson.put("model", flags);
        }
        if (json) {
            Json.print(console.out(), asJson);
            return;
        }
        console.out()
                .println("Method " + Text.name(method) + (flags.isEmpty() ? "" : " with " + flags) + ", seed " + seed
                        + ". Means over " + Numbers.count(each) + " replicates, with standard errors in brackets.\n");
        table.accept(console.out());
    }
}

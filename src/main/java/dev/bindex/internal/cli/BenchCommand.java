package dev.bindex.internal.cli;

import dev.bindex.Backend;
import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.internal.bench.Throughput;
import dev.bindex.internal.bench.TimedRun;
import dev.bindex.internal.design.Design;
import dev.bindex.internal.output.Json;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.text.TextTable;
import dev.bindex.internal.wording.fit.SummaryText;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import dev.bindex.table.EncodedTrial;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "bench", description = "Measure sweeps, Metropolis steps and effective draws a second.")
final class BenchCommand extends Subcommand {
    private static final int PATIENTS = 2000;
    private static final int COVARIATES = 10;
    private static final double LONGEST_REHEARSAL = 600;

    @Parameters(paramLabel = "DATA", arity = "0..1", description = "A trial. Default: a simulated one. " + Help.DATA)
    @Nullable
    String data;

    @Option(names = "--n", paramLabel = "N", description = "Patients to simulate. Default: " + PATIENTS + ".")
    @Nullable
    Integer patients;

    @Option(names = "--p", paramLabel = "P", description = "Covariates to simulate. Default: " + COVARIATES + ".")
    @Nullable
    Integer covariates;

    @Mixin
    ColumnOptions columns = new ColumnOptions();

    @Mixin
    SamplerOptions sampler = new SamplerOptions();

    @Mixin
    FollowUpOptions followUp = new FollowUpOptions();

    @Option(
            names = "--rehearse-seconds",
            paramLabel = "S",
            description = "Time for the JIT before the clock starts. Default: ${DEFAULT-VALUE}.")
    double rehearsal = 3;

    @Option(names = "--json", description = "Print the results as JSON.")
    boolean json;

    private record Workload(Trial trial, Family family) {}

    @Override
    void run(Console console) throws IOException {
        if (!(rehearsal >= 0 && rehearsal <= LONGEST_REHEARSAL)) {
            throw new BadInputException(
                    "--rehearse-seconds must be from 0 to " + Numbers.fixed(LONGEST_REHEARSAL, 0) + ".");
        }
        if (sampler.thin != null) {
            throw new BadInputException("bench keeps every sweep, so it takes no --thin.");
        }
        Workload workload = data == null ? simulate() : read(data, console);
        Model model = sampler.applyTo(Bindex.model(workload.family()), workload.trial())
                .settledFor(workload.trial());
        Design design = Design.of(workload.trial(), ExtensionOptions.settingsOf(model));
        int threads =
                Objects.requireNonNullElse(sampler.threads, Runtime.getRuntime().availableProcessors());
        InfoCommand.noteScalarKernels(console);
        Throughput result = new TimedRun(design, model.chains(), model.draws(), threads)
                .measure(Duration.ofMillis(Math.round(1000 * rehearsal)));
        if (json) {
            Json.print(console.out(), asJson(design, model, threads, result));
        } else {
            print(design, model, threads, result, console.out());
        }
    }

    private Workload simulate() {
        if (columns.outcome != null
                || columns.treatment != null
                || columns.status != null
                || !columns.index.isEmpty()
                || !columns.main.isEmpty()) {
            throw new BadInputException("Columns are named, but no data file. Give one, or use --n and --p.");
        }
        Family family = Objects.requireNonNullElse(columns.family, Scenario.AUTHORS_FAMILY);
        Scenario scenario = new Scenario(
                Objects.requireNonNullElse(patients, PATIENTS),
                Objects.requireNonNullElse(covariates, COVARIATES),
                true,
                false);
        return new Workload(
                scenario.simulate(family, followUp.plan(family), Objects.requireNonNullElse(sampler.seed, 1L), 1, 0)
                        .trial(),
                family);
    }

    private Workload read(String file, Console console) throws IOException {
        if (patients != null || covariates != null) {
            throw new BadInputException("--n and --p size a simulated trial, so they do not go with a data file.");
        }
        if (followUp.given()) {
            throw new BadInputException(
                    "--baseline and --censoring shape a simulated trial, so they do not go with a data file.");
        }
        EncodedTrial encoded = columns.read(file, null, console).trial();
        return new Workload(encoded.trial(), encoded.family());
    }

    private static void print(Design design, Model model, int threads, Throughput result, PrintWriter out) {
        Backend backend = Bindex.backend();
        out.println("Trial    " + Numbers.count(design.rows()) + " patients, p = "
                + design.layout().indexCount() + ", q = " + (design.layout().mainCount() - 1) + ", "
                + Text.name(model.family()));
        SummaryText.describe(model).ifPresent(out::println);
        out.println("Sampler  " + Text.name(model.method()) + ", chains " + model.chains() + ", threads " + threads
                + ", " + backend.kernels() + " kernels");
        out.println("Seconds  " + Numbers.format(result.warmupSeconds()) + " of warm-up, then "
                + Numbers.format(result.samplingSeconds()) + " of sampling, which the rates describe\n");
        new TextTable("", "in all", "a second", "a chain-second")
                .row(cells("sweeps", (double) result.sweeps(), result))
                .row(cells("Metropolis steps", (double) result.metropolisSteps(), result))
                .row(cells("effective draws", result.effectiveDraws(), result))
                .print(out);
        out.println("\n"
                + Text.wrap("Effective draws are the bulk ESS of the worst contrast among the first "
                        + Math.min(TimedRun.PATIENTS, design.rows()) + " patients. Their largest R-hat is "
                        + Numbers.fixed(result.rhat(), 3) + "."));
        out.println();
        BenchMoves.print(result.samplers(), out);
    }

    private static String[] cells(String name, double count, Throughput result) {
        return new String[] {
            name, rounded(count), rounded(count / result.samplingSeconds()), rounded(count / result.chainSeconds())
        };
    }

    private static String rounded(double value) {
        return value >= 100 ? Numbers.count(Math.round(value)) : Numbers.format(value);
    }

    private static Map<String, @Nullable Object> asJson(Design design, Model model, int threads, Throughput result) {
        Map<String, @Nullable Object> all = new LinkedHashMap<>();
        all.put("n", design.rows());
        all.put("p", design.layout().indexCount());
        all.put("q", design.layout().mainCount() - 1);
        all.put("family", Text.name(model.family()));
        all.put("method", Text.name(model.method()));
        all.put("chains", model.chains());
        all.put("threads", threads);
        all.put("kernels", Bindex.backend().kernels());
        all.put("vector_bits", Bindex.backend().vectorBits());
        all.put("java", Runtime.version().toString());
        all.put("warmup_seconds", result.warmupSeconds());
        all.put("sampling_seconds", result.samplingSeconds());
        all.put("chain_seconds", result.chainSeconds());
        all.put("max_rhat", finite(result.rhat()));
        all.put("sweeps", Rate.of((double) result.sweeps(), result));
        all.put("metropolis_steps", Rate.of((double) result.metropolisSteps(), result));
        all.put("effective_draws", Rate.of(result.effectiveDraws(), result));
        all.put("indices", model.indices());
        all.put("prognostic_indices", model.prognosticIndices());
        all.put("sparse", model.sparse());
        all.put("variance_by_arm", model.varianceByArm());
        all.put("normal_scores", model.normalScores());
        all.put("sampler", BenchMoves.asJson(result.samplers()));
        all.put("additive", Text.name(model.additive()));
        return all;
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }

    record Rate(
            @Nullable Double count,
            @Nullable Double perSecond,
            @Nullable Double perChainSecond) {
        static Rate of(double count, Throughput result) {
            return new Rate(
                    finite(count), finite(count / result.samplingSeconds()), finite(count / result.chainSeconds()));
        }
    }
}

package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import dev.bindex.internal.posterior.diagnostics.Diagnostics;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.exact.Tuning;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.model.Additive;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every row's contrast against Stan's posterior for the models in benchmarks/peers. */
class StanAgreementTest {
    private static final Path SHARED = Path.of("..", "shared");
    private static final Path REFERENCE = Path.of("src", "test", "resources", "reference");
    private static final double MEAN_LIMIT = 0.1;

    /** benchmarks/peers/stan_fit.R writes Stan's posterior for a trial. */
    @Test
    void withTenCovariatesExactAgreesAndPaperDoesNot() throws IOException {
        exactAgreesAndPaperDoesNot(tenCovariates(), REFERENCE.resolve("stan_simulated_2000x10.csv"));
    }

    /** Warm-up would choose neither for this trial. */
    @Test
    void soDoGradientMovesUnderAnUmbrella() throws IOException {
        Design design = Design.of(tenCovariates(), ModelSettings.defaults(Family.BINOMIAL, Method.EXACT, 1));
        Samplers samplers = Samplers.of(design);
        Run run = new Run(design, 4, 5_000, chain -> {
            ChainContext context = samplers.context(chain);
            Consumer<Tuning> forced = tuning -> {
                tuning.scans = 1;
                tuning.terms().get(0).gradientShare = 1;
                tuning.terms().get(0).umbrellaKnee = 1;
            };
            return new MarkovChain(
                    context, new ExactSweep(context, samplers.exactStart(), forced, new Ledger(context.random())));
        });

        Gaps gaps = worstGaps(run, Files.readAllLines(REFERENCE.resolve("stan_simulated_2000x10.csv")));
        System.out.println("Gradient moves under an umbrella against Stan: " + gaps);
        assertAgrees(gaps);
    }

    @Test
    void onARealTrialExactAgreesAndPaperDoesNot() throws IOException {
        assumeTrue(Files.isDirectory(SHARED), "the reference posteriors in ../shared are absent");
        exactAgreesAndPaperDoesNot(
                read(SHARED.resolve("data/indo_rct.csv"), "outcome", "rx", "age risk gender sod pep recpanc"),
                SHARED.resolve("reference/stan_indo_rct.csv"));
    }

    private static Trial tenCovariates() throws IOException {
        return read(REFERENCE.resolve("simulated_2000x10.csv"), "y", "a", "x1 x2 x3 x4 x5 x6 x7 x8 x9 x10");
    }

    private static void exactAgreesAndPaperDoesNot(Trial trial, Path reference) throws IOException {
        List<String> stan = Files.readAllLines(reference);
        Gaps exact = worstGaps(trial, ModelSettings.defaults(Family.BINOMIAL, Method.EXACT, 1), 10_000, stan);
        Gaps paper = worstGaps(trial, ModelSettings.defaults(Family.BINOMIAL, Method.PAPER, 1), 2_000, stan);
        System.out.printf(Locale.ROOT, "Against %s:%n  exact %s%n  paper %s%n", reference.getFileName(), exact, paper);
        assertAgrees(exact);
        assertMisses(paper);
    }

    /** benchmarks/peers/several_fit.R writes the trial and Stan's posterior. */
    @Test
    void severalTermsAgreeAndACommonVarianceDoesNot() throws IOException {
        Trial trial = read(REFERENCE.resolve("several_trial.csv"), "y", "a", "x1 x2 x3");
        List<String> stan = Files.readAllLines(REFERENCE.resolve("several_stan.csv"));
        Gaps byArm = worstGaps(trial, severalTerms(true), 10_000, stan);
        Gaps common = worstGaps(trial, severalTerms(false), 500, stan);
        System.out.printf(
                Locale.ROOT, "Several terms against Stan:%n  by arm %s%n  common variance %s%n", byArm, common);
        assertAgrees(byArm);
        assertMisses(common);
    }

    /** benchmarks/peers/additive_fit.R writes the trial and Stan's posterior. */
    @Test
    void additiveTermsAgreeAndThoseOfOneSideDoNot() throws IOException {
        Trial trial = read(REFERENCE.resolve("additive_trial.csv"), "y", "a", "x1 x2");
        List<String> stan = Files.readAllLines(REFERENCE.resolve("additive_stan.csv"));
        ModelSettings plain = ModelSettings.defaults(Family.GAUSSIAN, Method.EXACT, 1);
        Gaps both = worstGaps(trial, plain.withExtensions(Extensions.NONE.withAdditive(Additive.BOTH)), 10_000, stan);
        Gaps effect =
                worstGaps(trial, plain.withExtensions(Extensions.NONE.withAdditive(Additive.EFFECT)), 1_000, stan);
        System.out.printf(Locale.ROOT, "Additive terms against Stan:%n  both %s%n  effect alone %s%n", both, effect);

        assertAgrees(both);
        assertMisses(effect);
    }

    /** The index can do most of what the contrast's lines do, so only their own part tests them. */
    @Test
    void soDoTheContrastsLinesByThemselves() throws IOException {
        Trial trial = read(REFERENCE.resolve("additive_trial.csv"), "y", "a", "x1 x2");
        ModelSettings settings = ModelSettings.defaults(Family.GAUSSIAN, Method.EXACT, 1)
                .withExtensions(Extensions.NONE.withAdditive(Additive.EFFECT));
        Run run = new Run(Design.of(trial, settings), 4, 10_000);
        for (double[] draw : run.draws) {
            Arrays.fill(draw, run.layout.curve().start(), run.layout.curve().end(), 0);
        }
        Gaps gaps = worstGaps(run, Files.readAllLines(REFERENCE.resolve("additive_lines_stan.csv")));
        System.out.println("The contrast's lines against Stan: " + gaps);

        assertAgrees(gaps);
    }

    /** benchmarks/peers/outcomes_fit.R writes the trial and Stan's posteriors. The control is a family with the wrong errors. */
    @ParameterizedTest
    @CsvSource({"SURVIVAL,", "ORDINAL, GAUSSIAN", "NEGATIVE_BINOMIAL, POISSON", "STUDENT, GAUSSIAN"})
    void eachAddedFamilyAgrees(Family family, Family control) throws IOException {
        String name = family.name().toLowerCase(Locale.ROOT);
        Columns columns = Columns.of(name, "a").index("x1", "x2", "x3").family(family);
        Trial trial = read(
                REFERENCE.resolve("outcomes_trial.csv"),
                family == Family.SURVIVAL ? columns.status("status") : columns);
        List<String> stan = Files.readAllLines(REFERENCE.resolve(name + "_stan.csv"));
        Run run = new Run(Design.of(trial, ModelSettings.defaults(family, Method.EXACT, 1)), 4, 4_000);

        Gaps gaps = worstGaps(run, stan);
        System.out.printf(Locale.ROOT, "%s against Stan: %s%n", name, gaps);
        assertAgrees(gaps);
        List<String> own = Files.readAllLines(REFERENCE.resolve(name + "_stan_own.csv"));
        assertThat(run.layout.familyBlocks()).hasSize(own.size() - 1);
        for (int j = 0; j < own.size() - 1; j++) {
            double[] expected = numbers(own.get(j + 1));
            assertThat(Arrays.stream(run.column(run.layout.familyBlocks().get(j).start()))
                            .average()
                            .orElseThrow())
                    .isCloseTo(expected[0], within(MEAN_LIMIT * expected[1]));
        }
        if (control != null) {
            Trial plain = read(REFERENCE.resolve("outcomes_trial.csv"), columns.family(control));
            assertMisses(worstGaps(plain, ModelSettings.defaults(control, Method.EXACT, 1), 500, stan));
        }
    }

    /** benchmarks/peers/arms_fit.R writes the trial and Stan's posterior. */
    @Test
    void threeArmsAgree() throws IOException {
        Columns columns = Columns.of("y", "a").index("x1", "x2", "x3");
        Trial trial = read(REFERENCE.resolve("arms_trial.csv"), columns.arms("0", "1", "2"));
        List<String> stan = Files.readAllLines(REFERENCE.resolve("arms_stan.csv"));
        Run run = new Run(Design.of(trial, ModelSettings.defaults(Family.BINOMIAL, Method.EXACT, 1)), 4, 4_000);
        for (int k = 0; k < 2; k++) {
            Gaps gaps = worstGaps(run, k, stan.subList(k * trial.size(), (k + 1) * trial.size() + 1));
            System.out.printf(Locale.ROOT, "Arm %d of three against Stan: %s%n", k + 1, gaps);
            assertAgrees(gaps);
        }
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static ModelSettings severalTerms(boolean varianceByArm) {
        return ModelSettings.defaults(Family.GAUSSIAN, Method.EXACT, 1)
                .withExtensions(new Extensions(2, 1, false, varianceByArm, List.of()));
    }

    private static Trial read(Path file, String outcome, String treatment, String index) throws IOException {
        return read(file, Columns.of(outcome, treatment).index(index.split(" ", -1)));
    }

    private static Trial read(Path file, Columns columns) throws IOException {
        return TableReader.of(file, ReadOptions.DETECT).encode(columns).trial().trial();
    }

    private static void assertAgrees(Gaps gaps) {
        assertThat(gaps.mean).isLessThan(MEAN_LIMIT);
        assertThat(gaps.sd).isLessThan(0.12);
        assertThat(gaps.tbi).isLessThan(0.04);
    }

    /** A short run of any sampler would pass the limit by chance, so the gap must outlast its Monte Carlo error. */
    private static void assertMisses(Gaps gaps) {
        assertThat(gaps.mean - 4 * gaps.meanError).isGreaterThan(MEAN_LIMIT);
    }

    /** The largest gaps in the mean (in posterior sds), the sd (relative) and the TBI; and the first's standard error. */
    private record Gaps(double mean, double sd, double tbi, double meanError) {}

    private static Gaps worstGaps(Trial trial, ModelSettings settings, int draws, List<String> stan) {
        return worstGaps(new Run(Design.of(trial, settings), 4, draws), stan);
    }

    private static Gaps worstGaps(Run run, List<String> stan) {
        return worstGaps(run, 0, stan);
    }

    private static Gaps worstGaps(Run run, int comparison, List<String> stan) {
        int patients = stan.size() - 1;
        int draws = run.draws.length / 4;
        double[] worst = new double[3];
        double[] furthest = {};
        double furthestSd = Double.NaN;
        for (int first = 0; first < patients; first += 64) {
            double[][] contrasts = run.contrasts(comparison, first, Math.min(64, patients - first));
            for (int i = 0; i < contrasts.length; i++) {
                double[] expected = numbers(stan.get(first + i + 1));
                double mean = 0;
                double meanSquare = 0;
                double tbi = 0;
                for (double value : contrasts[i]) {
                    mean += value / run.draws.length;
                    meanSquare += value * value / run.draws.length;
                    tbi += value < 0 ? 1.0 / run.draws.length : 0;
                }
                double gap = Math.abs(mean - expected[0]) / expected[1];
                if (gap > worst[0]) {
                    furthest = contrasts[i];
                    furthestSd = expected[1];
                }
                worst[0] = Math.max(worst[0], gap);
                worst[1] = Math.max(worst[1], Math.abs(Math.sqrt(meanSquare - mean * mean) / expected[1] - 1));
                worst[2] = Math.max(worst[2], Math.abs(tbi - expected[2]));
            }
        }
        Marginal marginal = new Diagnostics(draws, draws, draws, draws).summarise("", furthest);
        return new Gaps(worst[0], worst[1], worst[2], marginal.sd() / furthestSd / Math.sqrt(marginal.essBulk()));
    }
}

package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import dev.bindex.internal.posterior.diagnostics.Diagnostics;
import dev.bindex.internal.posterior.diagnostics.Marginal;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every row's contrast against Stan's posterior for benchmarks/peers/exact.stan. */
class StanAgreementTest {
    private static final Path SHARED = Path.of("..", "shared");
    private static final double MEAN_LIMIT = 0.1;

    @ParameterizedTest
    @CsvSource({
        "indo_rct.csv,outcome,rx,age risk gender sod pep recpanc",
        "simulated_2000x10.csv,y,a,x1 x2 x3 x4 x5 x6 x7 x8 x9 x10"
    })
    void exactAgreesAndPaperDoesNot(String file, String outcome, String treatment, String index) throws IOException {
        assumeTrue(Files.isDirectory(SHARED), "the reference posteriors in ../shared are absent");
        Trial trial = TableReader.of(SHARED.resolve("data").resolve(file), ReadOptions.DETECT)
                .encode(Columns.of(outcome, treatment).index(index.split(" ", -1)))
                .trial()
                .trial();
        List<String> stan = Files.readAllLines(SHARED.resolve("reference").resolve("stan_" + file));
        Gaps exact = worstGaps(trial, Method.EXACT, 10_000, stan);
        Gaps paper = worstGaps(trial, Method.PAPER, 2_000, stan);
        System.out.printf(Locale.ROOT, "%s against Stan:%n  exact %s%n  paper %s%n", file, exact, paper);
        assertThat(exact.mean).isLessThan(MEAN_LIMIT);
        assertThat(exact.sd).isLessThan(0.12);
        assertThat(exact.tbi).isLessThan(0.04);
        // A short run of any sampler would pass the limit by chance, so the gap must outlast its Monte Carlo error.
        assertThat(paper.mean - 4 * paper.meanError).isGreaterThan(MEAN_LIMIT);
    }

    /** The largest gaps in the mean (in posterior sds), the sd (relative) and the TBI; and the first's standard error. */
    private record Gaps(double mean, double sd, double tbi, double meanError) {}

    private static Gaps worstGaps(Trial trial, Method method, int draws, List<String> stan) {
        Run run = new Run(Design.of(trial, ModelSettings.defaults(Family.BINOMIAL, method, 1)), 4, draws);
        double[] worst = new double[3];
        double[] furthest = {};
        double furthestSd = Double.NaN;
        for (int first = 0; first < trial.size(); first += 64) {
            double[][] contrasts = run.contrasts(first, Math.min(64, trial.size() - first));
            for (int i = 0; i < contrasts.length; i++) {
                double[] expected = Arrays.stream(stan.get(first + i + 1).split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray();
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

package dev.bindex.internal.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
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
        double[] exact = worstGaps(trial, Method.EXACT, 10_000, stan);
        System.out.printf(
                Locale.ROOT,
                "%s against Stan: mean %.3f sd, sd %.1f%%, TBI %.3f%n",
                file,
                exact[0],
                100 * exact[1],
                exact[2]);
        assertThat(exact[0]).isLessThan(0.1);
        assertThat(exact[1]).isLessThan(0.12);
        assertThat(exact[2]).isLessThan(0.04);
        assertThat(worstGaps(trial, Method.PAPER, 500, stan)[0]).isGreaterThan(0.1);
    }

    /** The largest gaps in the mean (in posterior sds), the sd (relative) and the TBI. */
    private static double[] worstGaps(Trial trial, Method method, int draws, List<String> stan) {
        Run run = new Run(Design.of(trial, ModelSettings.defaults(Family.BINOMIAL, method, 1)), 4, draws);
        double[] worst = new double[3];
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
                worst[0] = Math.max(worst[0], Math.abs(mean - expected[0]) / expected[1]);
                worst[1] = Math.max(worst[1], Math.abs(Math.sqrt(meanSquare - mean * mean) / expected[1] - 1));
                worst[2] = Math.max(worst[2], Math.abs(tbi - expected[2]));
            }
        }
        return worst;
    }
}

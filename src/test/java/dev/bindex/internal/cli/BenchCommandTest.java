package dev.bindex.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.bindex.internal.posterior.diagnostics.Diagnostics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandTest {
    private static final String SHORT = " --chains 2 --warmup 100 --draws 150";

    @Test
    void itCountsTheEffectiveDrawsOfTheSameFit(@TempDir Path folder) throws IOException {
        Path data = folder.resolve("trial.csv");
        Path first = folder.resolve("first.csv");
        Path fit = folder.resolve("fit");
        String model = data + " --outcome y --treatment a --index x1,x2,x3" + SHORT;
        run("simulate --n 200 --p 3 --out " + data);
        Files.write(first, Files.readAllLines(data).subList(0, 51));
        run("fit " + model + " --out " + fit);
        List<NamedCsvRecord> draws = SmallTrial.rows(run("draws " + fit + " --contrast " + first));
        double worst = IntStream.rangeClosed(1, 50)
                .mapToObj(row -> draws.stream()
                        .mapToDouble(draw -> SmallTrial.number(draw, "delta[" + row + "]"))
                        .toArray())
                .mapToDouble(series ->
                        new Diagnostics(150, 150).summarise("", series).essBulk())
                .min()
                .orElseThrow();

        JsonNode result = bench(model);

        assertThat(result.at("/effective_draws/count").asDouble()).isCloseTo(worst, within(0.01));
        assertThat(result.at("/effective_draws/per_chain_second").asDouble()
                        * result.get("chain_seconds").asDouble())
                .isCloseTo(worst, within(0.01));
        assertThat(bench("--n 200 --p 3" + SHORT).at("/effective_draws/count"))
                .isEqualTo(result.at("/effective_draws/count"));
    }

    @Test
    void warmUpIsNotCounted() throws IOException {
        JsonNode result = bench("--n 100 --p 2 --method paper --family poisson" + SHORT);

        assertThat(result.at("/sweeps/count").asInt()).isEqualTo(300);
        assertThat(result.at("/metropolis_steps/count").asInt()).isEqualTo(300);
        assertThat(run("bench --n 100 --p 2 --rehearse-seconds 0.01" + SHORT)).containsPattern("sweeps +300 ");
    }

    @Test
    void itGivesEachChainsMoves() throws IOException {
        JsonNode chain = bench("--n 100 --p 2 --method paper" + SHORT).at("/sampler/1");

        assertThat(chain.get("chain").asInt()).isEqualTo(2);
        assertThat(chain.at("/moves/0/proposed").asInt()).isEqualTo(150);
        assertThat(chain.at("/moves/0/acceptance_rate").asDouble())
                .isEqualTo(chain.at("/moves/0/accepted").asInt() / 150.0)
                .isBetween(0.1, 0.95);
        assertThat(run("bench --n 100 --p 2 --rehearse-seconds 0" + SHORT))
                .containsPattern("numerical failures +0 +0")
                .containsPattern("term1.correction +[01]\\.\\d\\d +[01]\\.\\d\\d");
    }

    @Test
    void tooFewDrawsHaveNoEffectiveSize() throws IOException {
        assertThat(bench("--n 100 --p 2 --warmup 10 --draws 1")
                        .at("/effective_draws/count")
                        .isNull())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "--draws 1e7, at most 1000000",
        "--outcome y, no data file",
        "trial.csv --n 5, do not go with a data file",
        "--thin 2, no --thin",
        "--threads 0, threads",
        "--rehearse-seconds -1, from 0"
    })
    void badFlagsAreRefused(String flags, String message) {
        Cli.Result result = Cli.run((Object[]) ("bench " + flags).split(" ", -1));

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }

    private static JsonNode bench(String flags) throws IOException {
        return new ObjectMapper().readTree(run("bench --json --rehearse-seconds 0 " + flags));
    }

    private static String run(String line) {
        return SmallTrial.succeed((Object[]) line.split(" ", -1)).out();
    }
}

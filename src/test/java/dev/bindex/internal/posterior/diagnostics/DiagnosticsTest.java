package dev.bindex.internal.posterior.diagnostics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DiagnosticsTest {
    static List<Named<double[]>> casesFromR() throws IOException {
        try (InputStream in = DiagnosticsTest.class.getResourceAsStream("diagnostics.csv")) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split(",", -1))
                    .map(cells -> Named.of(
                            cells[0],
                            Arrays.stream(cells)
                                    .skip(1)
                                    .mapToDouble(Double::parseDouble)
                                    .toArray()))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("casesFromR")
    void matchesThePosteriorPackage(double[] line) {
        double[] draws = Arrays.copyOfRange(line, 8, line.length);
        int[] lengths = new int[(int) line[0]];
        Arrays.fill(lengths, draws.length / lengths.length);

        Marginal m = new Diagnostics(lengths).summarise("x", draws);

        double[] actual = {m.mean(), m.sd(), m.lower(), m.upper(), m.rhat(), m.essBulk(), m.essTail()};
        assertThat(actual).containsExactly(Arrays.copyOfRange(line, 1, 8), within(1e-8));
    }

    @Test
    void partialFitsLeaveOutChainsThatHaveBarelyStarted() {
        double[] draws = new Random(1).doubles(1103).toArray();
        double[] comparable = new double[1000];
        System.arraycopy(draws, 0, comparable, 0, 500);
        System.arraycopy(draws, 603, comparable, 500, 500);

        Marginal partial = new Diagnostics(600, 3, 0, 500).summarise("x", draws);

        assertThat(partial.essBulk())
                .isEqualTo(new Diagnostics(500, 500).summarise("x", comparable).essBulk());
        assertThat(partial.mean()).isCloseTo(Arrays.stream(draws).average().orElseThrow(), within(1e-12));
    }

    @Test
    void oneDrawHasAMeanAndNoDiagnostics() {
        Marginal single = new Diagnostics(1).summarise("x", new double[] {3});

        assertThat(List.of(single.mean(), single.lower(), single.upper())).containsOnly(3.0);
        assertThat(single.rhat()).isNaN();
        assertThat(single.essBulk()).isNaN();
    }
}

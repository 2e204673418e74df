package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.number;
import static dev.bindex.internal.cli.SmallTrial.rows;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.bindex.Fit;
import dev.bindex.Parameter;
import dev.bindex.internal.kernel.KernelChoice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RealTrialsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(names = {"INDO", "ACTG", "IST", "EPILEPSY"})
    void thePaperMethodAgreesWithThePlainRegression(RealTrial trial) throws IOException {
        run(trial, " --method paper --chains 2 --warmup 300 --draws 500");
        JsonNode summary =
                new ObjectMapper().readTree(succeed("summary", folder, "--json").out());
        double average = summary.at("/average_effect/mean").asDouble();
        assertThat(summary.path("kernels").asText())
                .isEqualTo(KernelChoice.current().name());
        assertThat(average).isCloseTo(trial.regression, within(1.5 * trial.standardError));

        List<NamedCsvRecord> rows = rows(succeed("predict", folder, trial.file).out());
        assertThat(rows).hasSize(trial.patients);
        assertThat(rows.stream().mapToDouble(row -> number(row, "delta_mean")).sum() / rows.size())
                .isCloseTo(average, within(0.01 * trial.standardError));
    }

    /** The stroke trial with every country takes minutes, and is left to {@link RealTrialsExperiment}. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "IST_SPARSE")
    void theDefaultsConverge(RealTrial trial) {
        Cli.Result result = run(trial, "");
        List<Parameter> monitored = Fit.open(folder).summary().monitored();
        assertThat(monitored).anyMatch(quantity -> quantity.name().startsWith("delta["));
        assertThat(monitored).allMatch(quantity -> quantity.rhat() <= 1.01 && quantity.essBulk() >= 400);
        assertThat(result.err().contains("dispers")).as(result.err()).isEqualTo(trial == RealTrial.EPILEPSY);
    }

    private Cli.Result run(RealTrial trial, String extra) {
        assumeTrue(Files.exists(trial.file), "the real trials in ../shared/data are absent");
        return succeed(trial.fit(folder, extra));
    }
}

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
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Fits the real trials in ../shared/data, whose README gives the plain regressions. */
class RealTrialsTest {
    private static final Path DATA = Path.of("../shared/data");

    record Case(String file, String flags, int patients, double regression, double standardError) {
        Case withMainEffects(String extra) {
            String index = flags.substring(flags.lastIndexOf(' ') + 1);
            return new Case(file, flags + " --main " + index + "," + extra, patients, regression, standardError);
        }
    }

    private static final Case INDO = new Case(
            "indo_rct.csv",
            "--outcome outcome --treatment rx --index age,risk,gender,sod,pep,recpanc",
            602,
            -0.76,
            0.26);
    private static final Case ACTG = new Case(
            "actg175.txt",
            "--outcome cd420 --treatment treat --higher-is-better --index age,wtkg,karnof,cd40,cd80",
            2139,
            49.6,
            5.8);
    private static final Case IST = new Case(
            "ist.csv",
            "--outcome ID14 --treatment RXASP --index AGE,RSBP,RDELAY,SEX,RCONSC,RVISINF",
            19435,
            -0.047,
            0.053);
    private static final Case EPILEPSY = new Case(
            "epilepsy.csv",
            "--outcome y --treatment trt --treated progabide --family poisson --index base,age",
            59,
            -0.27,
            0.10);

    @TempDir
    Path folder;

    static Stream<Case> trials() {
        return Stream.of(INDO, ACTG, IST, EPILEPSY);
    }

    static Stream<Case> trialsAndSparseLevels() {
        return Stream.concat(
                trials(),
                Stream.of(
                        INDO.withMainEffects("site,pneudil,brush,pbmal,amp,type"),
                        IST.withMainEffects("COUNTRY,STYPE")));
    }

    @ParameterizedTest
    @MethodSource("trials")
    void thePaperMethodAgreesWithThePlainRegression(Case trial) throws IOException {
        run(trial, " --method paper --chains 2 --warmup 300 --draws 500");
        JsonNode summary =
                new ObjectMapper().readTree(succeed("summary", folder, "--json").out());
        double average = summary.at("/average_effect/mean").asDouble();
        assertThat(summary.path("kernels").asText())
                .isEqualTo(KernelChoice.current().name());
        assertThat(average).isCloseTo(trial.regression(), within(1.5 * trial.standardError()));

        List<NamedCsvRecord> rows =
                rows(succeed("predict", folder, DATA.resolve(trial.file())).out());
        assertThat(rows).hasSize(trial.patients());
        assertThat(rows.stream().mapToDouble(row -> number(row, "delta_mean")).sum() / rows.size())
                .isCloseTo(average, within(0.01 * trial.standardError()));
    }

    @ParameterizedTest
    @MethodSource("trialsAndSparseLevels")
    void theDefaultsConverge(Case trial) {
        Cli.Result result = run(trial, "");
        List<Parameter> monitored = Fit.open(folder).summary().monitored();
        assertThat(monitored).anyMatch(quantity -> quantity.name().startsWith("delta["));
        assertThat(monitored).allMatch(quantity -> quantity.rhat() <= 1.01 && quantity.essBulk() >= 400);
        assertThat(result.err().contains("dispers")).as(result.err()).isEqualTo(trial.equals(EPILEPSY));
    }

    private Cli.Result run(Case trial, String extra) {
        assumeTrue(Files.exists(DATA.resolve(trial.file())), "the real trials in ../shared/data are absent");
        List<Object> args = new ArrayList<>(List.of("fit", DATA.resolve(trial.file()), "--out", folder));
        args.addAll(List.of((trial.flags() + extra).split(" ", -1)));
        return succeed(args.toArray());
    }
}

package dev.bindex.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bindex.Bindex;
import dev.bindex.Predictions;
import dev.bindex.internal.study.DesignScenario;
import dev.bindex.internal.study.DesignStudy;
import dev.bindex.internal.study.NamedDesign;
import dev.bindex.internal.study.Performance;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.SimulatedTrial;
import dev.bindex.internal.study.Study;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands simulate, study and validate. */
class StudyCommandsTest {
    private static final String SMALL_STUDY = "study --p 5 --g nonlinear --m linear --test-patients 500 --replicates ";

    @Test
    void simulateDependsOnItsSeedAlone() {
        String first =
                run("simulate --n 20 --p 2 --truth --strength 0 --shift -0.5").out();

        assertThat(first.lines()).hasSize(21).first().isEqualTo("y,a,x1,x2,true_delta");
        assertThat(first.lines().skip(1)).allMatch(line -> line.matches("[01],[01],.*,-0.5"));
        assertThat(run("simulate --n 20").out())
                .isEqualTo(run("simulate --n 20").out())
                .isNotEqualTo(run("simulate --n 20 --seed 2").out());
    }

    @Test
    void aStudyIsTheMeanOfReplicatesThatCanRunAlone() throws IOException {
        Study study = new Study(Study.defaultModel(Method.EXACT), 500);
        Performance second = study.replicate(new Scenario(2000, 5, true, false), 1);
        Performance first = study.replicate(new Scenario(2000, 5, true, false), 0);

        JsonNode row =
                json(run(SMALL_STUDY + "2 --n 500,2000 --threads 2 --json")).at("/scenarios/1");

        assertThat(row.get("n").asInt()).isEqualTo(2000);
        assertThat(row.at("/deviance/mean").asDouble())
                .isCloseTo((first.deviance() + second.deviance()) / 2, within(1e-12))
                .isBetween(1.25, 2 * Math.log(2));
        assertThat(row.at("/correct/mean").asDouble()).isBetween(0.8, 1.0);
        assertThat(row.at("/regret/mean").asDouble()).isStrictlyBetween(0.0, 0.02);
        assertThat(row.at("/coverage/mean").asDouble()).isBetween(0.8, 1.0);
    }

    @Test
    void aStudyOfADesignReportsTheErrorOfItsOwnPredictions() throws IOException {
        DesignStudy study = new DesignStudy(
                Bindex.model(Family.GAUSSIAN).chains(2).warmup(150).draws(200), 300);
        DesignScenario scenario = new DesignScenario(NamedDesign.CONSTANT, 400, 10);
        SimulatedTrial test = study.test(scenario, 0);
        Predictions other =
                study.model().fit(study.trial(scenario, 0).trial()).predictor().predict(test.table());
        double squares = 0;
        for (int i = 0; i < 300; i++) {
            squares += Math.pow(other.get(i).orElseThrow().contrast().mean() + 0.25, 2);
        }

        JsonNode rows = json(run("study --design constant,two-curves --n 400 --replicates 1 --test-patients 300"
                        + " --chains 2 --warmup 150 --draws 200 --threads 1 --json"))
                .get("scenarios");

        assertThat(rows.at("/0/rmse/mean").asDouble()).isCloseTo(Math.sqrt(squares / 300), within(0.03));
        assertThat(rows.at("/0/coverage/mean").asDouble()).isGreaterThan(0.8);
        assertThat(rows.at("/1/design").asText()).isEqualTo("two-curves");
        assertThat(rows.at("/1/rmse/mean").asDouble()).isBetween(0.4, 0.8);
    }

    @Test
    void oneReplicateHasNoStandardError() throws IOException {
        assertThat(run(SMALL_STUDY + "1 --n 500 --method paper").out())
                .contains("Method paper")
                .containsPattern("nonlinear +linear +500 +5 +0\\.\\d{3} \\(-\\)");
        assertThat(json(run(SMALL_STUDY + "1 --n 500 --json"))
                        .at("/mean/correct")
                        .has("se"))
                .isFalse();
    }

    @Test
    void validateFindsAStrongRuleInEitherDirectionOfBenefit(@TempDir Path folder) throws IOException {
        Path data = folder.resolve("trial.csv");
        run("simulate --n 600 --p 2 --family gaussian --strength 2 --out", data);
        String validate = "validate --outcome y --treatment a --index x1,x2 --chains 1 --warmup 150 --draws 200";

        JsonNode higher = json(run(validate + " --higher-is-better --json", data));

        assertThat(run(validate + " --folds 3", data).out())
                .contains("600 patients in 3 folds", "treat everyone", "It does better");
        assertThat(higher.get("gain_shown").asBoolean()).isTrue();
        assertThat(higher.at("/gain_over_treat_none/mean").asDouble())
                .isPositive()
                .isCloseTo(
                        higher.at("/rule/mean").asDouble()
                                - higher.at("/treat_none/mean").asDouble(),
                        within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({
        "simulate --n 2000000000, number of patients",
        "simulate --p 0, number of covariates",
        "simulate --strength 50, --strength",
        "simulate --g cubic, cubic",
        "simulate --design forest, two-curves",
        "simulate --design product --p 4, number of covariates",
        "simulate --design product --g linear, --design",
        "study --family poisson, --design",
        "study --replicates 0, replicates",
        "study --test-patients 0, test patients",
        "study --threads 0, threads"
    })
    void badSettingsAreNamed(String command, String cause) {
        Cli.Result result = run(command);

        assertThat(result.exit()).isEqualTo(2);
        assertThat(result.err()).contains(cause);
    }

    private static Cli.Result run(String command, Path... files) {
        List<Object> args = new ArrayList<>(List.of(command.split(" ")));
        args.addAll(List.of(files));
        return Cli.run(args.toArray());
    }

    private static JsonNode json(Cli.Result result) throws IOException {
        assertThat(result.exit()).as(result.err()).isZero();
        return new ObjectMapper().readTree(result.out());
    }
}

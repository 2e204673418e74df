package dev.bindex.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bindex.internal.study.Performance;
import dev.bindex.internal.study.Scenario;
import dev.bindex.internal.study.Study;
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

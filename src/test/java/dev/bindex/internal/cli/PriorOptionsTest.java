package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.fit;
import static dev.bindex.internal.cli.SmallTrial.refuse;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Fit;
import dev.bindex.model.Prior;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriorOptionsTest {
    @TempDir
    Path scratch;

    Path data;

    @BeforeEach
    void writeTrial() throws IOException {
        data = SmallTrial.write(scratch);
    }

    @Test
    void flagsNameCovariatesAsUsersWriteThem() {
        Prior prior = priorOf("--prior-direction", "AGE=0.1, sex=m=-2");
        assertThat(prior.direction()).containsExactly(entry("age", 0.1), entry("sex=M", -2.0));
        assertThat(prior.concentration()).isEqualTo(100);
        assertThat(priorOf("--prior-direction", "estimate", "--prior-concentration", 5))
                .isEqualTo(Prior.defaults().withEstimatedDirection(5));
    }

    @Test
    void aFileGivesBothPriorsAndFlagsOverrideIt() throws IOException {
        Path file = file("""
                {"direction": {"age": 1}, "concentration": 20, "m0": {"sex": 0.5},
                 "Q": {"age": {"age": 0.01, "sex": 0.02}, "sex": 4}}""");
        Prior expected = Prior.defaults()
                .withMainEffects(
                        List.of("age", "sex=M"), new double[] {0, 0.5}, new double[][] {{0.01, 0.02}, {0.02, 4}});
        assertThat(priorOf("--prior", file)).isEqualTo(expected.withDirection(Map.of("age", 1.0), 20));
        assertThat(priorOf("--prior", file, "--prior-direction", "sex=1"))
                .isEqualTo(expected.withDirection(Map.of("sex=M", 1.0), 20));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"direction": {"age": 1}           | line 1
            {"Q": {"age": 1, "age": 2}}        | Duplicate
            [1, 2]                             | must be a JSON object
            {"mean": {}}                       | 'mean' is unknown
            {"direction": {"age": "1"}}        | direction.age must be a number
            {"direction": {"agee": 1}}         | Did you mean 'age'
            {"m0": {"age": 1}}                 | m0 needs Q
            {"m0": {"sex": 1}, "Q": {"age": 1}}| no variance for 'sex'
            {"Q": {"age": -1}}                 | positive variance
            """)
    void aBadFileIsNamedWithItsFault(String json, String message) throws IOException {
        assertThat(refuse(fit(data, scratch.resolve("fit"), "--prior", file(json))))
                .contains("prior.json", message);
    }

    @Test
    void anEarlierFitIsDiscountedByItsWeight() {
        Path earlier = scratch.resolve("earlier");
        succeed(fit(data, earlier));
        Prior whole = priorOf("--prior-from", earlier);
        Prior half = priorOf("--prior-from", earlier, "--prior-weight", 0.5);
        assertThat(half.concentration()).isPositive().isCloseTo(whole.concentration() / 2, within(1e-9));
    }

    @Test
    void anEarlierFitOnAnotherScaleIsRefused() {
        Path earlier = scratch.resolve("earlier");
        Path out = scratch.resolve("fit");
        succeed(fit(data, earlier, "--outcome", "relapse"));
        assertThat(refuse(fit(data, out, "--prior-from", earlier))).contains("binomial", "gaussian");
        assertThat(refuse(fit(data, out, "--outcome", "relapse", "--event", "no", "--prior-from", earlier)))
                .contains("absence of the event");
    }

    private Prior priorOf(Object... flags) {
        Path out = scratch.resolve("fit");
        succeed(fit(
                data, out, Stream.concat(Stream.of(flags), Stream.of("--force")).toArray()));
        return Fit.open(out).model().prior();
    }

    private Path file(String json) throws IOException {
        return Files.writeString(scratch.resolve("prior.json"), json);
    }
}

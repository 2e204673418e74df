package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.succeed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small simulated trials, each of which breaks one of the model's assumptions. */
enum ModelCase {
    TWO_MODIFIERS("--index x1,x2,x3,x4,x5,x6"),
    CURVED_PROGNOSIS("--index x1,x2,x3"),
    UNEQUAL_VARIANCE("--index x1,x2,x3"),
    MISTYPED_OUTCOME("--index x1,x2,x3"),
    STRATIFIED_ALLOCATION("--index x1,severe --main x1"),
    SKEWED_MARKER("--index x1,x2"),
    FEW_PATIENTS_MANY_COVARIATES(
            IntStream.rangeClosed(1, 30).mapToObj(j -> "X" + j).collect(Collectors.joining(",", "--index ", ""))),
    EXPONENTIAL_SURVIVAL("--index x1,x2 --exposure time"),
    OVERDISPERSED_COUNTS("--index x1,x2,x3 --family poisson"),
    REPEATED_VISITS("--index age,x2"),
    CLUSTER_RANDOMISED("--index x1,x2 --main x1,x2,clinic"),
    MANY_SMALL_SITES("--index x1,x2 --main x1,x2,site");

    private final String flags;

    ModelCase(String flags) {
        this.flags = flags;
    }

    Path file() {
        return Path.of("src/test/resources/model-cases", name().toLowerCase(Locale.ROOT) + ".csv");
    }

    /** Fits it with one short chain. */
    Cli.Result fit(Path folder, String... more) {
        return fit(file(), folder, more);
    }

    Cli.Result fit(Path data, Path folder, String... more) {
        List<Object> args = new ArrayList<>(List.of("fit", data, "--out", folder));
        args.addAll(List.of(("--outcome y --treatment a --chains 1 --warmup 150 --draws 200 " + flags).split(" ", -1)));
        args.addAll(List.of(more));
        return succeed(args.toArray());
    }

    static JsonNode summary(Path folder) throws IOException {
        return new JsonMapper().readTree(succeed("summary", folder, "--json").out());
    }

    static List<String> checks(JsonNode summary, boolean passed) {
        return summary.get("checks")
                .valueStream()
                .filter(check -> check.get("passed").asBoolean() == passed)
                .map(check -> check.get("name").asText())
                .toList();
    }
}

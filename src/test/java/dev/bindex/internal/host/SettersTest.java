package dev.bindex.internal.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** A flag that is added to the command line must reach R and Python too. */
class SettersTest {
    /** These read a file, or have another form in a host: a false value, a fit, or the style of progress. */
    private static final List<String> NOT_SETTERS = List.of(
            "help",
            "sheet",
            "decimal",
            "separator",
            "encoding",
            "json",
            "no_sparse",
            "no_variance_by_arm",
            "prior_from",
            "quiet");

    private static List<String> flags(String command) {
        return found(
                        "(?m)^ {1,8}(?:-\\w, )?--([a-z-]+)",
                        Cli.run(command, "--help").out())
                .stream()
                .map(flag -> flag.replace('-', '_'))
                .filter(name -> !NOT_SETTERS.contains(name))
                .toList();
    }

    private static List<String> found(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(each -> each.group(1))
                .toList();
    }

    @Test
    void eachFlagIsAnArgument() {
        assertThat(Setters.OF_FIT).containsExactlyInAnyOrderElementsOf(flags("fit"));
        assertThat(Setters.OF_VALIDATE).containsExactlyInAnyOrderElementsOf(flags("validate"));
        assertThat(Setters.OF_RESUME).containsExactlyInAnyOrderElementsOf(flags("resume"));
    }

    @Test
    void bothPackagesNameEachArgument() throws IOException {
        String python = Files.readString(Path.of("clients/python/bindex/_run.py"));
        String r = Files.readString(Path.of("clients/r/R/run.R"));
        Map.of("fit", Setters.OF_FIT, "resume", Setters.OF_RESUME).forEach((function, names) -> {
            assertThat(found(
                            "(\\w+): ",
                            found("(?s)def " + function + "\\((.*?)\\) ->", python)
                                    .get(0)))
                    .containsAll(names);
            assertThat(found(
                            "(\\w+)(?:,| =)",
                            found("(?s)bindex_" + function + " <- function\\((.*?)\\) \\{", r)
                                    .get(0)))
                    .containsAll(names);
        });
    }
}

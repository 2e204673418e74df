package dev.bindex.internal.message;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.Resumption;
import dev.bindex.internal.cli.Cli;
import dev.bindex.internal.wording.ArgumentWording;
import dev.bindex.internal.wording.FlagWording;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import dev.bindex.table.Columns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever a message tells its reader to type must exist in the reader's front end. */
class SettingTest {
    private static final SettingWording ARGUMENTS = new ArgumentWording();

    @Test
    void eachIsAPublicMethod() {
        List<String> methods = Stream.of(
                        Bindex.class, Columns.class, Model.class, Prior.class, Fit.class, Resumption.class)
                .flatMap(type ->
                        Stream.of(type.getMethods()).map(method -> type.getSimpleName() + "." + method.getName()))
                .toList();
        assertThat(Setting.values())
                .extracting(Setting::method)
                .isSubsetOf(methods)
                .doesNotHaveDuplicates();
    }

    @Test
    void eachIsAFlagOrACommand() {
        String help =
                Cli.run("fit", "--help").out() + Cli.run("resume", "--help").out();
        for (Setting setting : Setting.values()) {
            String worded = FlagWording.ANY_FOLDER.apply(setting.toString());
            if (!worded.startsWith("'bindex resume ")) {
                assertThat(help).containsPattern("(?m)^ +" + worded + "[=\\s]");
            }
        }
    }

    @Test
    void eachIsAnArgumentOrAFunctionOfBothPackages() throws IOException {
        String python = Files.readString(Path.of("clients/python/bindex/_run.py"));
        String r = Files.readString(Path.of("clients/r/R/run.R"));
        for (Setting setting : Setting.values()) {
            String name = ARGUMENTS.apply(setting.toString()).replace("`", "");
            assertThat(python).containsPattern("(?m)^(    " + name + ": .*,|def " + name + "\\()$");
            assertThat(r).containsPattern("function\\([^)]*\\b" + name + "(,| = )|bindex_" + name + " <- function");
        }
    }

    @Test
    void theWrappersGetValuesAsTheyWouldTypeThem() {
        assertThat(ARGUMENTS.apply(Setting.METHOD.to(Method.PAPER))).isEqualTo("`method=\"paper\"`");
        assertThat(ARGUMENTS.apply(Setting.MISSING.to("Age=\"?\""))).isEqualTo("`missing=\"Age=\\\"?\\\"\"`");
        assertThat(ARGUMENTS.apply(Setting.RESUME_DRAWS.to(4000))).isEqualTo("`draws=4000`");
        assertThat(ARGUMENTS.apply(Setting.RESUME.to("fit"))).isEqualTo("`resume(\"fit\")`");
    }
}

package dev.bindex.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.message.Refit;
import dev.bindex.internal.message.Setting;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefitCommandTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--index x --main x,Site,z | --index x --main x,z",
                "--index=site,x --main=site | --index=x --main=none",
                "--index x --index site --main site --main z | --index x --main z",
                "--index x --group ward --where site=1 | --index x --group ward --where site=1"
            })
    void aColumnThatBecomesAGroupLeavesTheCovariatesAndOtherGroupsStay(String typed, String kept) {
        RefitCommand command = new RefitCommand(List.of(("fit data " + typed).split(" ", -1)), "next");
        assertThat(command.after(Refit.with(List.of(Setting.GROUP.to("site")))).map(words -> String.join(" ", words)))
                .contains("fit data " + kept + " --group site --out next");
    }
}

package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.refuse;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bindex.Fit;
import dev.bindex.table.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real trials, from the files as they were delivered to a report in two commands. */
class RealDataSetsTest {
    private static final Path DATA = Path.of("..", "shared", "data");
    private static final List<String> PILOT_STUDY =
            List.of("--outcome=AVAL", "--treatment=TRTP", "--treated=Xanomeline High Dose", "--index=AGE,SEX");

    @TempDir
    Path folder;

    private Object[] fit(String name, List<String> columns, String... more) {
        assumeTrue(Files.exists(DATA.resolve(name)), "the real trials in ../shared/data are absent");
        List<Object> args = new ArrayList<>(
                List.of("fit", DATA.resolve(name), "--out", folder, "--chains=2", "--warmup=200", "--draws=400"));
        args.addAll(columns);
        args.addAll(List.of(more));
        return args.toArray();
    }

    private String report() throws IOException {
        succeed("report", folder);
        return Jsoup.parse(folder.resolve("report.html").toFile()).body().text();
    }

    private void assertEffect(int patients, int treated, double estimate, double standardError) {
        Fit fit = Fit.open(folder);
        assertThat(fit.summary().patients()).isEqualTo(patients);
        assertThat(Arrays.stream(Tables.values(fit.trial().orElseThrow().treated()))
                        .sum())
                .isEqualTo(treated);
        assertThat(fit.summary().averageEffect().mean()).isCloseTo(estimate, within(0.5 * standardError));
    }

    /** Its outcome is coded 1 for yes and 2 for no, so only the labels give the effect its sign. R's glm is the reference. */
    @Test
    void aStataFileWithValueLabels() throws IOException {
        succeed(fit(
                "indo_rct_pep.dta",
                List.of("--outcome=outcome", "--treatment=group", "--index=age,risk"),
                "--label=risk=Risk score"));
        assertEffect(602, 295, -0.76, 0.26);
        assertThat(report()).contains("indomethacin", "Risk score");
    }

    /** The reference is R's lm, on the rows that haven and the same conditions give. */
    @Test
    void anAnalysisDataSetWithARowForEachVisit() throws IOException {
        assertThat(refuse(fit("adcibc.xpt", PILOT_STUDY, "--where=AVISIT=Week 12")))
                .contains("'Week 8', 'Week 16', 'Week 24'");
        succeed(fit("adcibc.xpt", PILOT_STUDY, "--where=AVISIT=Week 24", "--where=ANL01FL=Y", "--where=EFFFL=Y"));
        assertEffect(153, 74, 0.052, 0.129);
        assertThat(report())
                .contains(
                        "234 of 730 rows, where AVISIT is 'Week 24' and ANL01FL is 'Y' and EFFFL is 'Y'",
                        "--where=AVISIT=Week 24",
                        "Analysis Value");
    }
}

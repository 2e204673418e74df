package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.refuse;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bindex.internal.input.DataSets;
import dev.bindex.internal.text.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LabelsAndFiltersTest {
    private static final Path DATA = DataSets.FOLDER.resolve("trial-118.dta");

    @TempDir
    Path folder;

    private Object[] fit(String... flags) {
        List<Object> extras = new ArrayList<>(List.of("--outcome", "relapse", "--index", "age,site"));
        extras.addAll(List.of(flags));
        return SmallTrial.fit(DATA, folder, extras.toArray());
    }

    @Test
    void theReportUsesLabelsAndStatesTheFilter() throws IOException {
        succeed(fit("--where", "sex=F", "--label", "site=Centre <b>& ward"));
        succeed("report", folder);
        Document page = Jsoup.parse(folder.resolve("report.html").toFile());
        assertThat(page.body().text())
                .contains("“Relapse by week 12 = yes”", "Age at entry (years)", "Centre <b>& ward: Leeds (vs Basel)")
                .contains("18 of 40 rows, where sex is 'F'", "--where sex=F");
        assertThat(page.select("#page-data").attr("data-json"))
                .contains("\"name\":\"Age at entry (years)\",\"levels\"");
    }

    @Test
    void theSummaryStatesTheFilterAndEachReferenceLevel() throws IOException {
        succeed(fit("--where", "sex=F", "--reference", "site=Leeds"));
        assertThat(succeed("summary", folder).out())
                .contains("Filter   kept 18 of 40 rows, where sex is 'F'", "reference level: site 'Leeds'");
        JsonNode summary =
                new ObjectMapper().readTree(succeed("summary", folder, "--json").out());
        assertThat(summary.path("reference_levels")).hasToString("{\"site\":\"Leeds\"}");
        assertThat(summary.path("filter")).hasToString("{\"where\":{\"sex\":\"F\"},\"rows_read\":40,\"rows_kept\":18}");
    }

    @Test
    void comparisonsAreStatedToo() throws IOException {
        succeed(fit("--where", "entry>=2021-03-03", "--where", "entry<2021-04-05"));
        String stated = "33 of 40 rows, where entry is at least '2021-03-03' and entry is below '2021-04-05'";
        assertThat(succeed("summary", folder).out().replaceAll("\\s+", " ")).contains(stated);
        assertThat(new ObjectMapper()
                        .readTree(succeed("summary", folder, "--json").out())
                        .at("/filter/comparisons/1"))
                .hasToString("{\"column\":\"entry\",\"operator\":\"<\",\"value\":\"2021-04-05\"}");
        succeed("report", folder);
        assertThat(Jsoup.parse(folder.resolve("report.html").toFile()).body().text())
                .contains(stated, "--where " + Text.shellWord("entry>=2021-03-03"));
        // Release 0.2.0 would state the filter without them.
        assertThat(folder.resolve("fit.json")).content().contains("\"format_version\" : 3");
    }

    @Test
    void aFaultyFilterIsExplained() {
        assertThat(refuse(fit("--where", "sex=X"))).contains("--where leaves nothing", "'F', 'M'");
        assertThat(refuse(fit("--where", "sexx=F"))).contains("Did you mean 'sex'?");
        assertThat(refuse(fit("--where", "sex"))).contains("COL=VALUE");
    }
}

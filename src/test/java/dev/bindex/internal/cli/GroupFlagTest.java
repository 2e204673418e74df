package dev.bindex.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.bindex.Fit;
import dev.bindex.Summary;
import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroupFlagTest {
    @TempDir
    Path folder;

    private Cli.Result run(String words, Object... first) {
        Cli.Result result = Cli.run(Stream.concat(Stream.of(first), Stream.of(words.split(" ", -1)))
                .filter(word -> !word.equals(""))
                .toArray());
        assertThat(result.exit()).as(result.err()).isZero();
        return result;
    }

    /** Six patients in each of four sites, one of which is NA. Identifiers repeat across sites, and vary in letter case. */
    private Path visits() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("site,id,arm,age,y\n,secret1,1,50,0\n");
        for (int row = 0; row < 96; row++) {
            int patient = row / 4;
            text.append(String.join(
                    ",",
                    List.of("EU", "NA", "SA", "AF").get(patient / 6),
                    (row % 4 == 3 ? "SECRET" : "secret") + patient % 6,
                    "" + patient % 2,
                    "" + (40 + patient),
                    (patient % 5 + random.nextGaussian()) + "\n"));
        }
        return Files.writeString(folder.resolve("visits.csv"), text);
    }

    @Test
    void groupsReachEveryOutputAndNoSharedFileNamesOne() throws IOException {
        Path fit = folder.resolve("fit");
        Cli.Result fitted = run(
                "--outcome y --treatment arm --index age --group site --group site:id --not-missing site=NA"
                        + " --chains 2 --warmup 60 --draws 100",
                "fit",
                visits(),
                "--out",
                fit);
        assertThat(fitted.out())
                .contains("96 rows; 1 more", "Groups   4 by site, with", "24 by site:id, each in one arm")
                .contains("Sd between groups: site:id");
        String json = run("--json", "summary", fit).out();
        assertThat(new JsonMapper().readTree(json).at("/groups/1/count").asInt())
                .isEqualTo(24);
        String draws = run("", "draws", fit).out();
        assertThat(draws.lines().findFirst().orElseThrow()).endsWith("group_sd[site],group_sd[site:id]");
        Path page = folder.resolve("report.html");
        run("", "report", fit, "--out", page);
        assertThat(Files.readString(page)).contains("between the 24 groups by site:id", "half-t with 3 degrees");
        for (String shared : List.of(json, Files.readString(fit.resolve("fit.json")), Files.readString(page))) {
            assertThat(shared).doesNotContainPattern("(?i)secret\\d");
        }

        Path patients = Files.writeString(
                folder.resolve("new.csv"), "age,id,site\n49,Secret3,NA\n49,secret9,NA\n49,secret3,\n");
        List<String> lines = run("", "predict", fit, patients).out().lines().toList();
        assertThat(lines.get(1)).doesNotContain("typical");
        assertThat(lines.get(2)).containsOnlyOnce("typical").contains("site:id 'NA:secret9' was not in the trial");
        assertThat(lines.get(3)).contains("site is missing", "site:id is missing");
    }

    @Test
    void identifiersTooLongForANumberAreRefused() {
        Table table = Table.builder()
                .numbers("y", new double[] {1, 2, 4})
                .numbers("a", new double[] {0, 1, 0})
                .numbers("x", new double[] {1, 5, 2})
                .numbers("id", new double[] {1e19, 2e19, 7})
                .build();
        assertThatThrownBy(() -> Columns.of("y", "a").index("x").group("id").encode(table))
                .hasMessageContaining("too many digits");
    }

    @Test
    void twoSpellingsOfANumberAreTwoGroupsInTheFitAndInItsPredictions() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder text = new StringBuilder("id,arm,age,y\n");
        for (int row = 0; row < 120; row++) {
            int patient = 1 + row / 6;
            text.append("1." + patient + "," + row % 2 + "," + (40 + random.nextInt(30)) + ","
                    + (patient + random.nextGaussian()) + "\n");
        }
        Path fit = folder.resolve("fit");
        Cli.Result fitted = run(
                "--outcome y --treatment arm --index age --group id --chains 1 --warmup 60 --draws 100",
                "fit",
                Files.writeString(folder.resolve("spelt.csv"), text),
                "--out",
                fit);
        assertThat(fitted.out()).contains("Groups   20 by id");
        assertThat(new JsonMapper()
                        .readTree(fit.resolve("fit.json").toFile())
                        .path("format_version")
                        .asInt())
                .isEqualTo(3);
        for (int patient : new int[] {1, 10}) {
            Path alone = Files.writeString(folder.resolve("new.csv"), "id,age\n1." + patient + ",55\n");
            assertThat(SmallTrial.number(
                            SmallTrial.rows(run("", "predict", fit, alone).out())
                                    .get(0),
                            "mean_control"))
                    .isCloseTo(patient, within(1.5));
        }
    }

    /** lme4 gives -1.88 with SE 2.55, and sds of 10.14 between patients and 6.85 within them. */
    @Test
    void cdystoniaAgreesWithLmer() throws IOException {
        Path source = Path.of("..", "shared", "data", "cdystonia.csv");
        assumeTrue(Files.exists(source), "the real trials in ../shared/data are absent");
        Path data = Files.write(
                folder.resolve("after.csv"),
                Files.readAllLines(source).stream()
                        .filter(line -> !line.startsWith("0,"))
                        .toList());
        Path fit = folder.resolve("fit");
        run(
                "--outcome twstrs --treatment treat --treated 1 --control 3 --index age,sex,week --group site:id"
                        + " --chains 2 --warmup 300 --draws 500",
                "fit",
                data,
                "--out",
                fit);
        Summary summary = Fit.open(fit).summary();
        assertThat(summary.patients()).isEqualTo(347);
        assertThat(summary.groups().get(0).count()).isEqualTo(72);
        assertThat(summary.averageEffect().mean()).isCloseTo(-1.88, within(0.3 * 2.55));
        assertThat(summary.averageEffect().sd()).isCloseTo(2.55, within(0.2 * 2.55));
        assertThat(summary.groups().get(0).sd().estimate().mean()).isCloseTo(10.14, within(0.2 * 10.14));
    }
}

package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each trial is read from a file, so that its identifiers pass through the reader as columns that are not in use. */
class RepeatSearchTest {
    private static final int ROWS = 360;

    private final Map<String, IntFunction<Object>> columns = new LinkedHashMap<>();

    private Columns roles = Columns.of("y", "a").index("x");

    /** A value that is the same in each run of this many rows. */
    private static IntFunction<Object> random(int run, int values, int salt) {
        return row -> new SplittableRandom(1000L * (row / run) + salt).nextInt(values);
    }

    private RepeatSearchTest with(String name, IntFunction<Object> cell) {
        columns.put(name, cell);
        return this;
    }

    /** Adds an arm and a covariate, each constant in runs of rows. */
    private List<RepeatedRows> search(int armRun, int covariateRun) throws IOException {
        columns.putIfAbsent("a", random(armRun, 2, 1));
        with("x", random(covariateRun, 40, 2)).with("y", random(1, 100, 3));
        StringBuilder csv = new StringBuilder(String.join(",", columns.keySet()));
        for (int row = 0; row < ROWS; row++) {
            int at = row;
            csv.append(columns.values().stream()
                    .map(cell -> "" + cell.apply(at))
                    .collect(Collectors.joining(",", "\n", "")));
        }
        Encoding encoding = TableReader.of(
                        new ByteArrayInputStream(csv.toString().getBytes(StandardCharsets.UTF_8)),
                        "trial.csv",
                        ReadOptions.DETECT)
                .encode(roles)
                .trial()
                .encoding();
        return Encoding.fromJson(encoding.toJson()).repeats();
    }

    @Test
    void aPatientsVisitsAreSeenThoughNoCovariateRepeats() throws IOException {
        with("note", row -> "x").with("other", row -> row).with("third", row -> 1);
        with("USUBJID", row -> (row % 2 == 0 ? " p-" : "P-") + row / 6).with("AVISIT", row -> "Week " + row % 6);
        assertThat(search(6, 1)).containsExactly(new RepeatedRows("USUBJID", 60, false, "AVISIT"));
    }

    @Test
    void anIdentifierOfAnyNameIsSeenAmongTheFirstColumns() throws IOException {
        assertThat(with("Teilnehmer", row -> row / 2).search(2, 1))
                .containsExactly(new RepeatedRows("Teilnehmer", 180, false, ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"site", "Zentrum"})
    void anIdentifierMayStartAgainAtEachSite(String site) throws IOException {
        with(site, row -> row / 60).with("id", row -> row % 60 / 3);
        assertThat(search(3, 3)).containsExactly(new RepeatedRows(site + ":id", 120, false, ""));
    }

    @Test
    void suchAnIdentifierWithOneRowEachIsQuietEvenIfSitesShareAnAllocationList() throws IOException {
        assertThat(with("id", row -> row % 60).search(1, 1)).isEmpty();
        assertThat(with("site", row -> row / 60).with("a", row -> row % 2).search(1, 1))
                .isEmpty();
    }

    @Test
    void aCrossoverIsSeen() throws IOException {
        assertThat(with("subject", row -> row / 2).with("a", row -> row % 2).search(1, 1))
                .hasSize(1);
    }

    @Test
    void visitsThatWereEachRandomisedAreSeen() throws IOException {
        assertThat(with("patient_id", row -> row / 6).search(1, 6)).hasSize(1);
        assertThat(with("visit", row -> row % 6).search(1, 1)).hasSize(1);
    }

    @Test
    void onePatientEnteredTwiceIsSeen() throws IOException {
        with("id", row -> Math.max(1, row)).with("a", row -> row < 2 ? 0 : row % 2);
        assertThat(search(1, 2)).containsExactly(new RepeatedRows("id", ROWS - 1, false, ""));
    }

    @Test
    void siteNumbersDosesAndBlankIdentifiersAreQuiet() throws IOException {
        with("a", row -> row % 2).with("dose", row -> row % 2 * (row % 50)).with("arm_code", row -> row % 4);
        with("site_id", row -> row / 6).with("pair_id", row -> row / 2).with("id", row -> row % 2 == 0 ? "NA" : row);
        assertThat(search(1, 6)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"site:id, true", "site, false", "id, false"})
    void onlyGroupsOfThePatientsThemselvesCoverThem(String group, boolean covered) throws IOException {
        roles = roles.group(group);
        with("site", row -> row / 60).with("id", row -> row % 60 / 3);
        assertThat(search(3, 3)).hasSize(covered ? 0 : 1);
    }

    @Test
    void onlyAFewColumnsAreWatchedAndNoneThatIsRepeatedOrInUse() {
        List<String> names = List.of(
                "", "y", "a", "x", "b", "B", "c", "d", "e", "Patient ID", "week", "day", "HOSPNUM", "lipid", "penId");
        assertThat(roles.watched(names))
                .containsExactly("c", "d", "Patient ID", "week", "HOSPNUM", "penId", "e", "lipid");
        List<String> wide = IntStream.range(0, 100)
                .mapToObj(j -> j < 99 ? "c" + j : "STUDYID")
                .toList();
        assertThat(roles.watched(wide)).hasSize(11).contains("STUDYID");
    }

    @Test
    void twoSpellingsOfANumberAreTwoPatients() throws IOException {
        with("id", row -> row / 2 + (row % 2 == 0 ? ".1" : ".10"));
        assertThat(search(2, 2)).isEmpty();
        assertThat(with("id", row -> row / 2 + ".10").search(2, 2)).hasSize(1);
    }

    @Test
    void aLargeTrialIsSampledByPatientSoThatDistantVisitsMeet() {
        int patients = 110_000;
        Table table = Table.builder()
                .numbers(
                        "id",
                        IntStream.range(0, 2 * patients)
                                .mapToDouble(row -> row % patients)
                                .toArray())
                .numbers(
                        "a",
                        IntStream.range(0, 2 * patients)
                                .mapToDouble(row -> row % 2)
                                .toArray())
                .numbers("x", new SplittableRandom(1).doubles(2L * patients).toArray())
                .numbers("y", new SplittableRandom(2).doubles(2L * patients).toArray())
                .build();
        assertThat(roles.encode(table).encoding().repeats())
                .containsExactly(new RepeatedRows("id", patients, false, ""));
    }

    @Test
    void clinicsThatWereRandomisedWholeAreClusters() throws IOException {
        assertThat(with("clinic", row -> "c" + row / 18).search(18, 1))
                .containsExactly(new RepeatedRows("clinic", 20, true, ""));
    }
}

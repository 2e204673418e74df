package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.input.ReadOptions;
import dev.bindex.internal.input.TableReader;
import dev.bindex.table.TableFindings.Strata;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each trial is read from a file, so that its unused columns pass through the reader. */
class TableSearchTest {
    private static final int ROWS = 900;
    private static final Columns PLAIN = Columns.of("y", "a").index("x");

    private final SplittableRandom random = new SplittableRandom(1);
    private final List<Map<String, Object>> rows = new ArrayList<>();

    /** Adds a column, whose cells may depend on the row's number and on its earlier cells. */
    private void add(String name, IntFunction<Object> cell) {
        for (int row = 0; row < ROWS; row++) {
            if (rows.size() == row) {
                rows.add(new LinkedHashMap<>(Map.of("x", random.nextGaussian())));
            }
            rows.get(row).put(name, cell.apply(row));
        }
    }

    private int cell(int row, String name) {
        return (Integer) Objects.requireNonNull(rows.get(row).get(name));
    }

    private int flag(double chance) {
        return random.nextDouble() < chance ? 1 : 0;
    }

    private TableFindings search(Columns columns) throws IOException {
        String csv = Stream.concat(
                        Stream.of(rows.get(0).keySet()), rows.stream().map(Map::values))
                .map(cells -> cells.stream().map(String::valueOf).collect(Collectors.joining(",")))
                .collect(Collectors.joining("\n"));
        Encoding encoding = TableReader.of(
                        new ByteArrayInputStream(csv.getBytes(StandardCharsets.UTF_8)), "trial.csv", ReadOptions.DETECT)
                .encode(columns)
                .trial()
                .encoding();
        assertThat(Encoding.fromJson(encoding.toJson()).findings()).isEqualTo(encoding.findings());
        return encoding.findings().orElseThrow();
    }

    /** Three studies, after some columns that say nothing. */
    private void pool(String name) {
        IntStream.range(0, 5).forEach(j -> add("c" + j, row -> random.nextInt(3)));
        add(name, row -> row / 300);
        add("a", row -> flag(0.3 + 0.25 * cell(row, name)));
        add("y", row -> cell(row, name) + random.nextGaussian());
    }

    @Test
    void strataAreKnownByTheOrderOfTheFileAndOtherwiseOnlySuspected() throws IOException {
        pool("Studie");
        assertThat(search(PLAIN).strata()).containsExactly(new Strata("Studie", 3, Strata.Role.UNUSED, true));
        Collections.shuffle(rows, new Random(1));
        assertThat(search(PLAIN).strata()).containsExactly(new Strata("Studie", 3, Strata.Role.SUSPECTED, true));
    }

    @Test
    void strataAreKnownByTheirNameAndAreNotFoundAgainInTheirSites() throws IOException {
        pool("cohort");
        add("site", row -> row / 100);
        Collections.shuffle(rows, new Random(1));
        assertThat(search(PLAIN).strata()).containsExactly(new Strata("cohort", 3, Strata.Role.UNUSED, true));
        assertThat(search(PLAIN.group("cohort")).strata())
                .containsExactly(new Strata("cohort", 3, Strata.Role.ADJUSTED, true));
        add("p", row -> 0.3 + 0.25 * cell(row, "cohort"));
        assertThat(search(PLAIN.propensity("p")).strata()).isEmpty();
    }

    @Test
    void aSteppedWedgeIsKnownInAnyOrderByAnyName() throws IOException {
        add("Praxis", row -> row / 100);
        add("Zeit", row -> row % 4);
        add("a", row -> cell(row, "Zeit") > cell(row, "Praxis") % 3 ? 1 : 0);
        add("y", row -> random.nextGaussian());
        Collections.shuffle(rows, new Random(1));
        assertThat(search(PLAIN.group("Praxis")).strata()).contains(new Strata("Zeit", 4, Strata.Role.UNUSED, false));
    }

    @ParameterizedTest
    @CsvSource({"x, x", "a, x", "a, died", "y, a", "resistant, x", "dose, x"})
    void whatFollowsFromTheArmIsPassedOverHoweverTheFileIsSorted(String first, String second) throws IOException {
        add("a", row -> flag(0.5));
        add("cohort", row -> random.nextDouble() < 0.02 ? 1 - cell(row, "a") : cell(row, "a"));
        add("dose", row -> cell(row, "a") * random.nextInt(1, 4));
        add("resistant", row -> cell(row, "a") * flag(0.6));
        add("died", row -> flag(0.5 - 0.3 * cell(row, "a")));
        add("in_hospital", row -> flag(0.5 - 0.3 * cell(row, "a")));
        add("visit", row -> flag(0.2 + 0.3 * cell(row, "a")));
        add("y", row -> 3 * cell(row, "died") + random.nextDouble());
        Comparator<Map<String, Object>> order = Comparator.comparing(row -> String.valueOf(row.get(first)));
        rows.sort(order.thenComparing(row -> String.valueOf(row.get(second))));
        assertThat(search(PLAIN).strata()).isEmpty();
    }

    /** Six of nine clinics are treated, and one of those lost all its outcomes. */
    @Test
    void lossesAreJudgedByTheGroupsThatTheyComeIn() throws IOException {
        add("clinic", row -> row / 100);
        add("a", row -> row < 600 ? 1 : 0);
        add("y", row -> row < 100 ? "" : random.nextGaussian());
        assertThat(search(PLAIN).losses()).isEqualTo(new TableFindings.Losses(List.of(0, 100), true, 0, 0, false));
        assertThat(search(PLAIN.group("clinic")).losses().differByArm()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"stop, true, id", "gap, true, ''", "stop, false, ''"})
    void recurrentEventsArePiecesOnlyIfTheirTimesRiseUnderThatName(String time, boolean rising, String pieces)
            throws IOException {
        add("id", row -> row / 3);
        add("a", row -> row / 3 % 2);
        add(time, row -> (rising ? row % 3 : 0) + random.nextDouble());
        add("status", row -> flag(0.6));
        assertThat(search(Columns.of(time, "a").status("status").index("x").group("id"))
                        .pieces())
                .isEqualTo(pieces);
    }

    @Test
    void aBaselineVisitIsKnownByItsPlaceIfItHasALabel() throws IOException {
        add("id", row -> row / 3);
        add("a", row -> row / 3 % 2);
        add("AVISIT", row -> List.of("Screening", "Month 1", "End").get(row % 3));
        add("y", row -> random.nextGaussian() + cell(row, "a"));
        assertThat(search(PLAIN.group("id")).baselineRows()).isNull();
        add("y", row -> random.nextGaussian() + (row % 3 == 0 ? 0 : cell(row, "a")));
        assertThat(search(PLAIN.group("id")).baselineRows())
                .isEqualTo(new TableFindings.BaselineRows("AVISIT", "Screening", "End", 300));
        assertThat(search(PLAIN.index("x", "AVISIT").group("id")).baselineRows())
                .isNull();
    }
}

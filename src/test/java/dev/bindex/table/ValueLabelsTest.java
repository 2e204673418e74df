package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.model.Family;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ValueLabelsTest {
    private static final Columns ROLES = Columns.of("y", "arm").index("x");
    private static final Map<Double, String> STAGES = Map.of(1.0, "mild", 2.0, "severe", 9.0, "unknown");

    private static Table table(Map<Double, String> labels, double... x) {
        return Table.builder()
                .coded(
                        "y",
                        IntStream.range(0, x.length)
                                .mapToDouble(i -> 1 + i / 2 % 2)
                                .toArray(),
                        Map.of(1.0, "yes", 2.0, "no"))
                .coded(
                        "arm",
                        IntStream.range(0, x.length).mapToDouble(i -> 1 + i % 2).toArray(),
                        Map.of(1.0, "drug", 2.0, "placebo"))
                .coded("x", x, labels)
                .label("x", "Stage")
                .label("y", "Relapse")
                .build();
    }

    private static double[] index(EncodedTrial trial) {
        return Tables.values(trial.trial().covariate(trial.trial().indexNames().get(0)));
    }

    @Test
    void labelsAreTheLevelsAndCodesStillFindThem() {
        Table table = table(STAGES, 1, 2, 2, 1, 9);
        for (String missing : List.of("x=9", "x=Unknown")) {
            EncodedTrial trial = ROLES.missing(missing).encode(table);
            assertThat(trial.trial().indexNames()).containsExactly("x=severe");
            assertThat(index(trial)).containsExactly(0, 1, 1, 0);
            assertThat(Tables.values(trial.trial().outcome())).containsExactly(1, 1, 0, 0);
        }
        Encoding encoding = ROLES.event("2").reference("x", "2").encode(table).encoding();
        assertThat(encoding.event()).contains("no");
        assertThat(encoding.references()).isEqualTo(Map.of("x", "severe"));
    }

    @Test
    void aFilterTakesTheLabelOrTheCode() {
        Table table = table(STAGES, 1, 2, 2, 1, 9);
        for (String value : List.of("1", "Mild")) {
            assertThatThrownBy(() -> ROLES.where("x", value).encode(table))
                    .hasMessageContainingAll("constant", "'mild'");
        }
    }

    @Test
    void numericReadsTheCodes() {
        Table table = table(STAGES, 1, 2, 2, 1, 9);
        EncodedTrial trial = ROLES.numeric("x").missing("unknown").encode(table);
        assertThat(index(trial)).containsExactly(1, 2, 2, 1);
        assertThat(trial.encoding().encode(table).index()[0]).containsExactly(1, 2, 2, 1, Double.NaN);
        assertThatThrownBy(() -> ROLES.family(Family.GAUSSIAN).encode(table))
                .hasMessageContainingAll("value label", "`Columns.numeric`");
    }

    @Test
    void aScaleThatNamesItsEndsIsAMeasurementButAFarLabelIsDoubted() {
        EncodedTrial scale = ROLES.encode(table(Map.of(0.0, "none", 4.0, "worst"), 0, 1, 2, 3, 4, 2));
        assertThat(index(scale)).containsExactly(0, 1, 2, 3, 4, 2);
        assertThat(scale.notes()).anyMatch(note -> note.contains("'none', 'worst'"));
        Table ages = table(Map.of(99.0, "unknown"), 40, 85, 99, 61, 52, 70);
        assertThatThrownBy(() -> ROLES.encode(ages))
                .hasMessageContainingAll("99 is labelled 'unknown'", "`Columns.missing(\"x=99\")`");
        assertThat(index(ROLES.missing("x=99").encode(ages))).containsExactly(40, 85, 61, 52, 70);
    }

    @Test
    void labelsThatSpellNumbersAreTheValuesInPredictionsToo() {
        Map<Double, String> doses = Map.of(1.0, "10", 2.0, "40", 9.0, "unknown");
        EncodedTrial trial = ROLES.encode(table(doses, 1, 2, 2, 1));
        assertThat(index(trial)).containsExactly(10, 40, 40, 10);
        assertThat(trial.encoding().encode(table(doses, 2, 9)).index()[0]).containsExactly(40, Double.NaN);
    }

    @Test
    void aFitOfBareCodesPredictsFromALabelledTable() {
        Encoding encoding =
                ROLES.categorical("x").encode(table(Map.of(), 1, 2, 2, 1)).encoding();
        assertThat(encoding.encode(table(STAGES, 2, 1, 9)).index()[0]).containsExactly(1, 0, Double.NaN);
    }

    @Test
    void aFitKeepsItsLevelsWhenATextGainsItsCodes() {
        Table.Builder plain =
                Table.builder().numbers("y", new double[] {0, 1, 1, 0}).numbers("arm", new double[] {0, 0, 1, 1});
        String[] cells = {"Never", "Refused", "never", "Ever"};
        Encoding encoding =
                ROLES.missing("9").encode(plain.text("x", cells).build()).encoding();

        EncodedRows rows = encoding.encode(Table.builder()
                .text("x", cells, Map.of("1", "Never", "2", "Ever", "9", "Refused"))
                .build());
        assertThat(rows.index()[1]).containsExactly(0, 1, 0, 0);
        assertThat(rows.notes()).anyMatch(note -> note.contains("merged labels"));
    }

    @Test
    void variableLabelsCanBeReplacedAndNeverNameTwoColumns() {
        Table table = table(STAGES, 1, 2, 2, 1);
        Encoding given = Encoding.fromJson(ROLES.label("Y", "")
                .label("arm", "Group")
                .encode(table)
                .encoding()
                .toJson());
        assertThat(Stream.of("x", "y", "arm").map(given::label)).containsExactly("Stage", "y", "Group");
        assertThat(ROLES.label("x", "Relapse").encode(table).encoding().label("x"))
                .isEqualTo("Relapse (x)");
        assertThatThrownBy(() -> ROLES.label("z", "Z").encode(table)).hasMessageContaining("no column 'z'");
    }
}

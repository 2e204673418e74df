package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GapsTest {
    private static final Columns ROLES = Columns.of("y", "arm").index("x");
    private static final String Y = "y: 0|1|1|0|1|0";
    private static final String ARM = "arm: 0|1|0|1|0|1";
    private static final String X = "x: 1|2|3|5|8|13";

    @Test
    void aKeptTextIsALevelInTheFitAndInPredictions() {
        Table table = Tables.of(Y, ARM, "x: EU|NA|EU|NA|N/A|");
        assertThat(ROLES.encode(Tables.of(Y, ARM, "x: EU|APAC|EU|NA|APAC|EU")).notes())
                .anyMatch(note -> note.contains("`Columns.notMissing(\"x=NA\")`"));
        EncodedTrial trial = ROLES.notMissing("x=NA").encode(table);
        assertThat(Tables.values(trial.trial().covariate("x=NA"))).containsExactly(0, 1, 0, 1);
        assertThat(Encoding.fromJson(trial.encoding().toJson()).encode(table).index()[0])
                .containsExactly(0, 1, 0, 1, Double.NaN, Double.NaN);
    }

    @Test
    void naAmongWordsGetsNoHint() {
        assertThat(ROLES.encode(Tables.of(Y, ARM, "x: F|M|F|NA|M|F")).notes())
                .noneMatch(note -> note.contains("notMissing"));
    }

    @Test
    void keepingOverridesAGeneralMissingCode() {
        Table table = Tables.of(Y, ARM, "x: 1|2|3|5|8|9", "z: 9|1|2|1|2|1");
        EncodedTrial trial = ROLES.main("z").missing("9").notMissing("x=9").encode(table);
        assertThat(trial.droppedByColumn()).isEqualTo(Map.of("z", 1));
    }

    @Test
    void anOutcomeThatIsYOrBlankSaysHowToFitIt() {
        Table table = Tables.of("y: Y||Y||NA|Y", ARM, X);
        assertThatThrownBy(() -> ROLES.encode(table))
                .hasMessageContainingAll("only 'Y' or a blank", "`Columns.event(\"Y\")`");
        for (Columns columns : List.of(ROLES.event("y"), ROLES.notMissing("y="))) {
            EncodedTrial trial = columns.encode(table);
            assertThat(Tables.values(trial.trial().outcome())).containsExactly(1, 0, 1, 0, 1);
            assertThat(trial.encoding().nonEvent()).contains("(blank cell)");
        }
    }

    @Test
    void aBlankStaysMissingWhereTheTableAlsoSaysNo() {
        Table table = Tables.of("y: Y||Y||N|Y", ARM, X, "visit: 1|1|1|1|2|1");
        assertThat(ROLES.event("Y").encode(table).dropped()).isEqualTo(2);
        assertThatThrownBy(() -> ROLES.event("Y").where("visit", "1").encode(table))
                .hasMessageContaining("`Columns.notMissing(\"y=\")`");
    }

    @Test
    void aCovariateOrANumberMayBeSuchAFlag() {
        Table table = Tables.of("y: 1||1|||1", ARM, "x: Y|Y|||Y|99");
        assertThatThrownBy(() -> ROLES.encode(table)).hasMessageContaining("`Columns.notMissing(\"y=\")`");
        assertThatThrownBy(() -> ROLES.missing("99").notMissing("y=").encode(table))
                .hasMessageContaining("`Columns.notMissing(\"x=\")`");
        EncodedTrial trial = ROLES.missing("99").notMissing("y=", "x=").encode(table);
        assertThat(Tables.values(trial.trial().outcome())).containsExactly(1, 0, 1, 0, 0);
        assertThat(trial.encoding().encode(table).index()[0]).containsExactly(1, 1, 0, 0, 1, Double.NaN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"#REF!", "#DIV/0!", "#NAME?", "#WERT!", "#¡VALOR!", "Err:502", "#####"})
    void aSpreadsheetsErrorIsNoLabel(String error) {
        Table table = Tables.of(Y, ARM, "x: F|M|" + error + "|M|F|#1");
        assertThatThrownBy(() -> ROLES.categorical("x").encode(table))
                .hasMessageContainingAll("Row 3", error, "spreadsheet's error");
        assertThat(ROLES.missing(error).encode(table).dropped()).isEqualTo(1);
    }

    @Test
    void statasMissingValuesAreMissingAmongLabelsAndNumbers() {
        assertThat(ROLES.encode(Tables.of(Y, ARM, "x: F|M|.a|M|F|.z")).dropped())
                .isEqualTo(2);
        assertThat(ROLES.encode(Tables.of(Y, ARM, "x: 1|2|.b|.5|3|._")).dropped())
                .isEqualTo(2);
    }
}

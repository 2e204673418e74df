package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class FilterTest {
    private static final Columns ROLES = Columns.of("y", "arm").index("x");
    private static final Table VISITS = Tables.of(
            "y: 0|1|1|0|1|0|1|0",
            "arm: 0|0|1|1|0|0|1|1",
            "x: 1.5|<2|2.5|#REF!|3.5|4|4.5|5.5",
            "visit: Week 24|Week 8|week 24 |Week 8|Week 24|Week 24|Week 24|Week 24",
            "flag: Y|Y|Y|Y|Y||Y|Y",
            "region: NA|EU|NA|EU|NA|NA|NA|",
            "dose: 10|20|10.0|20|10|10|10|10");

    private static double[] x(Columns columns) {
        return Tables.values(columns.encode(VISITS).trial().covariate("x"));
    }

    @Test
    void everyConditionMustHoldAndOtherRowsAreNotJudged() {
        Columns columns = ROLES.where("VISIT", "week 24").where("flag", "Y");
        assertThat(x(columns)).containsExactly(1.5, 2.5, 3.5, 4.5, 5.5);
        EncodedTrial trial = columns.encode(VISITS);
        assertThat(trial.dropped()).isZero();
        assertThat(trial.notes()).contains("Kept 5 of 8 rows, where VISIT is 'week 24' and flag is 'Y'.");
        assertThat(Encoding.fromJson(trial.encoding().toJson()).filter())
                .contains(new Encoding.Filter(Map.of("VISIT", "week 24", "flag", "Y"), 8, 5));
        assertThat(columns.needed(VISITS.names())).contains("VISIT", "flag");
    }

    @Test
    void numbersMatchByValueAndNaIsAValue() {
        assertThat(x(ROLES.where("dose", "1e1"))).hasSize(6);
        assertThat(x(ROLES.where("region", "NA"))).containsExactly(1.5, 2.5, 3.5, 4, 4.5);
    }

    @Test
    void anEmptyValueIsABlank() {
        Table table = Tables.of("y: 0|1|1|0|1", "arm: 0|1|0|1|1", "x: 1|2|3|5|8", "imputed: |Y|||NA");
        assertThat(Tables.values(
                        ROLES.where("imputed", "").encode(table).trial().covariate("x")))
                .containsExactly(1, 3, 5);
    }

    @Test
    void aFilterThatLeavesNothingListsTheValues() {
        assertThatThrownBy(() -> x(ROLES.where("visit", "Week 12")))
                .hasMessageContainingAll(
                        "no row has 'Week 12'", "`Columns.where`", "Its values are 'Week 8', 'Week 24'.");
        assertThatThrownBy(() -> x(ROLES.where("dose", "20").where("visit", "Week 24")))
                .hasMessageContainingAll("no row where dose is '20' has 'Week 24'", "in those rows are 'Week 8'.");
    }

    @Test
    void faultsNameTheRowsOfTheWholeTable() {
        assertThatThrownBy(() -> x(ROLES.where("visit", "Week 8"))).hasMessageContainingAll("Row 4", "#REF!");
    }
}

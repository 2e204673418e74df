package dev.bindex.table;

import static dev.bindex.table.Tables.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutcomeAndArmsTest {
    private static final Columns ROLES = Columns.of("y", "arm").index("x");
    private static final String X = "x: 1|2|3|5";
    private static final String Y = "y: 0|1|1|0";
    private static final String ARM = "arm: 0|1|0|1";

    private static void assertRefused(Columns roles, Table table, String... parts) {
        assertThatThrownBy(() -> roles.encode(table))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(parts);
    }

    @ParameterizedTest
    @CsvSource({
        "0,1",
        "0.0,1.0",
        "no,YES",
        "N,y",
        "False,TRUE",
        "0_usual care,1_drug",
        "Placebo,aspirin",
        "CONTROL,zinc",
        "1_placebo,2_drug"
    })
    void infersTheTreatedArmWhereLabelsSettleIt(String control, String treated) {
        Table table = Tables.of(Y, X, "arm: " + String.join("|", treated, control, control, treated));
        assertThat(values(ROLES.encode(table).trial().treated())).containsExactly(1, 0, 0, 1);
    }

    @ParameterizedTest
    @CsvSource({"1,2", "A,B", "-1,1", "drug,usual care", "placebo,control", "0_drug,1_placebo", "F,T", "0_yes,1_no"})
    void otherwiseNamesTheFlag(String first, String second) {
        Table table = Tables.of(Y, X, "arm: " + String.join("|", first, second, first, second));
        assertRefused(ROLES, table, "'arm'", "`Columns.treated`");
        assertThat(values(ROLES.treated(first).encode(table).trial().treated())).containsExactly(1, 0, 1, 0);
        assertThat(values(ROLES.control(first).encode(table).trial().treated())).containsExactly(0, 1, 0, 1);
    }

    @Test
    void choosesAPairAmongSeveralArms() {
        Table table = Tables.of("y: 0|1|1|0|1|", "x: 1|2|3|5|8|9", "arm: low|none|high|high|none|low");
        assertRefused(ROLES, table, "3 arms", "`Columns.treated` and `Columns.control`");
        assertRefused(ROLES.treated("high").control("HIGH"), table, "both name");
        assertRefused(ROLES.treated("hihg").control("none"), table, "'hihg'", "'high'");
        EncodedTrial encoded = ROLES.treated("HIGH").control("none").encode(table);
        assertThat(values(encoded.trial().covariate("x"))).containsExactly(2, 3, 5, 8);
        assertThat(encoded.encoding().treated()).isEqualTo("high");
        assertThat(encoded.dropped()).isZero();
        assertThat(encoded.notes()).contains("Left out 2 rows in other arms.");
    }

    @Test
    void refusesAnEmptyArm() {
        assertRefused(ROLES, Tables.of(Y, X, "arm: 1|1|1|1"), "arm is empty");
        assertRefused(ROLES, Tables.of(Y, ARM, "x: 1||2|"), "arm '1' is empty", "'x' is missing in 2");
        assertRefused(ROLES, Tables.of(Y, ARM, "x: |||"), "No row is complete");
    }

    @Test
    void countsTheRowsThatEachColumnCost() {
        EncodedTrial encoded =
                ROLES.encode(Tables.of("y: 0|1|NA|1|0|1", "arm: 0|1|0|1|.|0", "x: 1|2||null|5|6", "unused: |||||"));
        assertThat(values(encoded.trial().covariate("x"))).containsExactly(1, 2, 6);
        assertThat(encoded.dropped()).isEqualTo(3);
        assertThat(encoded.droppedByColumn()).isEqualTo(Map.of("y", 1, "arm", 1, "x", 2));
    }

    @Test
    void theEventIsNamedUnlessTheLabelsSettleIt() {
        Table table = Tables.of("y: dead|alive|alive|dead", ARM, X);
        assertRefused(ROLES, table, "`Columns.event`");
        assertRefused(ROLES, Tables.of("y: 1|2|2|1", ARM, X), "`Columns.event`");
        EncodedTrial encoded = ROLES.event("Alive").encode(table);
        assertThat(encoded.family()).isEqualTo(Family.BINOMIAL);
        assertThat(values(encoded.trial().outcome())).containsExactly(0, 1, 1, 0);
        assertThat(encoded.encoding().nonEvent()).contains("dead");
    }

    @Test
    void infersTheFamily() {
        Table table = Tables.of("y: 0|1|9|1", ARM, X, "t: 1|2|1|2");
        assertThat(ROLES.encode(table).family()).isEqualTo(Family.GAUSSIAN);
        assertThat(ROLES.encode(table).notes()).anyMatch(note -> note.contains("taken as Gaussian"));
        assertThat(ROLES.missing("y=9").encode(table).family()).isEqualTo(Family.BINOMIAL);
        EncodedTrial counts = ROLES.exposure("t").encode(table);
        assertThat(counts.family()).isEqualTo(Family.POISSON);
        assertThat(values(counts.trial().exposure().orElseThrow())).containsExactly(1, 2, 1, 2);
        assertRefused(ROLES.exposure("t").family(Family.GAUSSIAN), table, "`Columns.exposure`");
    }

    @Test
    void refusesAnOutcomeThatDoesNotSuitItsFamily() {
        Columns counts = ROLES.family(Family.POISSON);
        assertRefused(ROLES, Tables.of("y: 1|1|1|1", ARM, X), "only one value");
        assertRefused(counts, Tables.of("y: 1|-2|3|0", ARM, X), "Row 2", "negative count");
        assertRefused(counts, Tables.of("y: 1|2|3.5|0", ARM, X), "Row 3", "whole number");
        assertRefused(ROLES, Tables.of("y: 1|2|3|-Inf", ARM, X), "Row 4", "infinite");
        assertRefused(ROLES, Tables.of("y: yes|no|unknown|no", ARM, X), "two values", "'unknown'");
        assertRefused(ROLES.event("1").family(Family.GAUSSIAN), Tables.of(Y, ARM, X), "`Columns.event`");
    }

    @Test
    void takesAPropensityAsANumberOrAColumn() {
        Table table = Tables.of(Y, ARM, X, "p: .5|.5|.25|.25", "bad: .5|1|.5|.5");
        assertThat(values(
                        ROLES.propensity(0.3).encode(table).trial().propensity().orElseThrow()))
                .containsOnly(0.3);
        assertThat(values(
                        ROLES.propensity("p").encode(table).trial().propensity().orElseThrow()))
                .containsExactly(.5, .5, .25, .25);
        assertRefused(ROLES.propensity("bad"), table, "Row 2", "between 0 and 1");
    }
}

package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.internal.input.TypedNames;
import dev.bindex.model.BadInputException;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Conditions as people type them. Each of six patients has four rows, whose outcomes start with the patient's number. */
class ComparisonTest {
    private static final Columns ROLES = Columns.of("y", "arm").index("x");
    private static final Table TABLE = Tables.of(
            "y: " + IntStream.range(4, 28).mapToObj(k -> "" + k / 4.0).collect(Collectors.joining("|")),
            column("arm", "0", "0", "1", "1"),
            column("x", "1", "2", "4", "8"),
            patients("age", "9|65|65.5||100|999"),
            patients("site", "Leeds|York|leeds||NA|Hull"),
            patients("entry", "2021-02-28|2021-03-01|2021-03-01T14:30|2021-03-02 08:00:00||2020-12-31"),
            patients("seen", "2021/2/28|01MAR2021:14:30:00|1 Mar 2021|02-Mar-2021|2021-03-02 08:00:00.25|2021/12/01"),
            patients("born", "01/02/1960|01/02/1961|01/02/1962|01/02/1963|01/02/1964|01/02/1965"),
            patients("crp", "<5|7|8|9|10|11"),
            patients("band", "<65|>=65|<65|>=65|!=|<65"),
            patients("age<65", "1|0|0||0|0"),
            patients("site!", "a|b|a|b|a|b"));

    private static String column(String name, String... cells) {
        return name + ": " + (String.join("|", cells) + "|").repeat(5) + String.join("|", cells);
    }

    private static String patients(String name, String cells) {
        return name + ": "
                + Arrays.stream(cells.split("\\|", -1))
                        .map(cell -> String.join("|", cell, cell, cell, cell))
                        .collect(Collectors.joining("|"));
    }

    private static EncodedTrial where(Columns roles, String conditions) {
        Columns columns = roles;
        for (String condition : conditions.split(";", -1)) {
            columns = new TypedNames(TABLE.names()).where(columns, condition);
        }
        return columns.encode(TABLE);
    }

    private static String kept(EncodedTrial encoded) {
        return Arrays.stream(Tables.values(encoded.trial().outcome()))
                .mapToObj(outcome -> String.valueOf((int) outcome))
                .distinct()
                .collect(Collectors.joining());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            age<65 | 1
            age <= 65 | 12
            age>65 | 356
            AGE>=6.5e1 | 2356
            age!=65.0 | 1356
            age>9;age<999;age!=100 | 23
            age!= | 12356
            site != LEEDS | 26
            site != NA | 1236
            site != York;site != Hull | 13
            entry<=2021-03-01 | 1236
            entry>2021-03-01 | 4
            entry>=2021-03-01 12:00 | 34
            seen>2021-03-01 | 456
            seen<=2 Mar 2021 08:00 | 1234
            crp>8;site=Hull | 6
            band=>=65 | 24
            band=!= | 5
            band!=<65 | 245
            age<65=1 | 1
            age<65<1 | 2356
            "age<65">0 | 1
            site!=a | 135
            """)
    void theRowsThatMeetIt(String conditions, String patients) {
        assertThat(kept(where(ROLES, conditions))).isEqualTo(patients);
    }

    @Test
    void aMissingValueMeetsNoneAndIsCounted() {
        EncodedTrial old = where(ROLES.missing("age=999"), "age>=65");
        assertThat(kept(old)).isEqualTo("235");
        assertThat(old.notes())
                .anyMatch(note -> note.startsWith("Left out 8 rows with no value of 'age'"))
                .contains("Kept 12 of 24 rows, where age is at least 65.");
        assertThat(Encoding.fromJson(old.encoding().toJson())).isEqualTo(old.encoding());

        assertThat(where(ROLES, "site != Leeds").notes()).anyMatch(note -> note.contains("notMissing(\"site=\")"));
        assertThat(kept(where(ROLES.notMissing("site="), "site != Leeds"))).isEqualTo("246");
        assertThat(kept(where(ROLES.missing("<5"), "crp<9"))).isEqualTo("23");
    }

    @Test
    void aMisspeltLabelIsNoted() {
        assertThat(where(ROLES, "site != Leds").notes()).anyMatch(note -> note.contains("no row has 'Leds'"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            age>old | neither a number nor a date
            age> | neither a number nor a date
            age!=old | it holds numbers
            age<>65 | neither a number nor a date
            site>Hull | For labels, use = or !=
            site>3 | is not a number
            crp>8 | Row 1
            entry>2021 | Compare it with a date
            entry>2021-02-30 | neither a number nor a date
            born>1962-01-01 | is not a date written as
            age>1000 | no row has a value that is above 1000
            age=>65 | write the whole condition
            agee>65 | Did you mean
            age | quote one that has
            """)
    void whatCannotBeComparedIsRefused(String condition, String message) {
        assertThatThrownBy(() -> where(ROLES, condition))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void anUnknownOperatorIsRefused() {
        assertThatThrownBy(() -> ROLES.where("age", "=>", "65")).hasMessageContaining("compares with");
    }
}

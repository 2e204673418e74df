package dev.bindex.table;

import static dev.bindex.table.Tables.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CovariatesTest {
    private static final Columns ROLES = Columns.of("y", "arm");
    private static final Columns X = ROLES.index("x");
    private static final Table TABLE = Tables.of(
            "y: 0|1|1|0|1|0",
            "arm: 0|1|0|1|0|1",
            "age: 50|60|70|40|30|20",
            "sex: M|F|F|M|M|F",
            "site: s10|s2|s1|s2|s10|s1",
            "code: 3|1|2|1|2|3");

    private static void assertRefused(Columns roles, Table table, String... parts) {
        assertThatThrownBy(() -> roles.encode(table))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(parts);
    }

    @Test
    void codesLevelsAgainstTheFirstInNaturalOrder() {
        Trial trial = ROLES.index("age", "site", "code")
                .categorical("code")
                .encode(TABLE)
                .trial();
        assertThat(trial.indexNames()).containsExactly("age", "site=s2", "site=s10", "code=2", "code=3");
        assertThat(trial.mainNames()).isEqualTo(trial.indexNames());
        assertThat(values(trial.covariate("site=s10"))).containsExactly(1, 0, 0, 0, 1, 0);
        assertThat(values(trial.covariate("code=2"))).containsExactly(0, 0, 1, 0, 1, 0);
    }

    @Test
    void aRareFirstLevelIsNoReferenceUnlessAnEarlierTrialHadIt() {
        Table table = Tables.withX(60, i -> i == 0 ? "a" : i < 20 ? "b" : "c");
        assertThat(X.encode(table).trial().indexNames()).containsExactly("x=a", "x=b");
        Encoding earlier = X.encode(Tables.withX(12, i -> List.of("A", "B", "C").get(i % 3)))
                .encoding();
        assertThat(X.like(earlier).encode(table).trial().indexNames()).containsExactly("x=b", "x=c");
        assertThat(X.reference("X", "B").encode(table).trial().indexNames()).containsExactly("x=a", "x=c");
        assertRefused(X.reference("x", "d"), table, "reference level 'd'");
        assertRefused(X.reference("z", "a"), table, "`Columns.reference`", "'z'");
    }

    @Test
    void interactionsHaveTheColumnsOfRsModelMatrix() {
        Trial trial =
                ROLES.index("age").main("age", "sex", "age:sex").encode(TABLE).trial();
        assertThat(trial.mainNames()).containsExactly("age", "sex=M", "age:sex=M");
        assertThat(values(trial.covariate("age:sex=M"))).containsExactly(50, 0, 0, 40, 30, 0);
        assertThat(ROLES.index("age").main("age:sex").encode(TABLE).trial().mainNames())
                .containsExactly("age:sex=F", "age:sex=M");
        assertThat(ROLES.index("age").main().encode(TABLE).trial().mainNames()).isEmpty();
    }

    @Test
    void leavesOutConstantMainEffectsAndSaysSo() {
        EncodedTrial encoded = ROLES.index("age")
                .main("sex", "site", "sex:site")
                .reference("site", "s2")
                .encode(TABLE);
        assertThat(encoded.trial().mainNames()).contains("sex=M:site=s10").doesNotContain("sex=M:site=s1");
        assertThat(encoded.notes()).singleElement().asString().contains("'sex=M:site=s1'", "constant");
        assertRefused(X, Tables.withX(8, i -> "same"), "'x'", "constant");
    }

    @Test
    void aLevelWhoseRowsAreAllDroppedVanishes() {
        EncodedTrial encoded = X.encode(Tables.of("y: 0|1|NA|0|1", "arm: 0|1|0|1|0", "x: b|c|a|b|c"));
        assertThat(encoded.trial().indexNames()).containsExactly("x=c");
        assertThat(encoded.notes()).anyMatch(note -> note.contains("no row in use has 'a'"));
    }

    @Test
    void mergesLabelsAndNamesThatDifferInCaseOrSpaces() {
        EncodedTrial clean = X.encode(Tables.of("y: 0|1|1|0|1", "arm: 0|1|0|1|0", "x: Été|Été|Été|hiver|hiver"));
        EncodedTrial messy = X.encode(
                Tables.of("Y: 0|1|1|0|1", " arm: 0|1.0|0| 1|-0", "x: E\u0301TE\u0301|Été |Été|hiver|\u00A0hiver"));
        assertThat(Tables.contents(messy.trial())).isEqualTo(Tables.contents(clean.trial()));
        assertThat(messy.encoding()).isEqualTo(clean.encoding());
        assertThat(clean.notes()).isEmpty();
        assertThat(String.join("\n", messy.notes())).contains("Took column 'Y' for 'y'", "merged labels", "'Été '");
    }

    @Test
    void refusesColumnsInTheWrongPart() {
        assertRefused(ROLES.index("aeg"), TABLE, "no column 'aeg'", "Did you mean 'age'?");
        assertRefused(ROLES.index("weight"), TABLE, "The choices are 'y', 'arm', 'age'");
        assertRefused(ROLES.index("age").categorical("cdoe"), TABLE, "Did you mean 'code'?");
        assertRefused(ROLES.index("age", "Y"), TABLE, "The outcome 'y'", "`Columns.index`");
        assertRefused(ROLES.index("age").main("age:arm"), TABLE, "The treatment 'arm'", "`Columns.main`");
        assertRefused(ROLES.index("age").main("age:sex", "SEX:age"), TABLE, "listed twice");
        assertRefused(ROLES, TABLE, "`Columns.index`");
        assertRefused(X, Tables.of("y: 0|1", "arm: 0|1", "x: 1|2", "X : 3|4"), "repeated");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<5", "12 kg", "unknown", "1,5", "#DIV/0!", "0x1F", "3d"})
    void aStrayCellAmongNumbersIsAnErrorAtItsRow(String stray) {
        Table table = Tables.withX(200, i -> i == 76 ? stray : String.valueOf(i / 4.0));
        assertRefused(X, table, "Row 77", "'x'", "'" + stray + "' is not a number");
        assertThat(X.missing(stray).encode(table).dropped()).isEqualTo(1);
    }

    @Test
    void measurementsAreNeverTakenForLabels() {
        assertRefused(X, Tables.withX(200, i -> (60 + i % 30) + " kg"), "Row 1", "'60 kg' is not a number");
        assertRefused(X, Tables.withX(200, i -> i % 5 > 0 ? "<5" : String.valueOf(6 + i % 7)), "Row 2", "'<5'");
        List<String> bands = List.of("<50", "50-64", "65+");
        assertThat(X.encode(Tables.withX(30, i -> bands.get(i % 3))).trial().indexNames())
                .hasSize(2);
        assertRefused(X, Tables.withX(8, i -> i == 3 ? "Inf" : "" + i), "Row 4", "infinite");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2021-03-%02d",
                "%02d/03/2021",
                "3/%d/21",
                "%d.3.2021",
                "%02dMAR2021",
                "%d-Mar-21",
                "March %d, 2021",
                "2021-03-%02dT10:00:00Z",
                "202103%02d"
            })
    void refusesDates(String format) {
        Table table = Tables.withX(100, i -> String.format(Locale.ROOT, format, 1 + i % 9));
        assertRefused(X, table, "Row 1", "date");
        assertThat(X.categorical("x").encode(table).trial().indexNames()).hasSize(8);
    }

    @Test
    void refusesIdentifiersButNotWholeMeasurements() {
        assertRefused(X, Tables.withX(100, i -> "P" + i), "identifier");
        Table serial = Tables.withX(100, i -> String.valueOf(1001 + i));
        assertRefused(X, serial, "identifier", "`Columns.numeric`");
        assertThat(X.numeric("x").encode(serial).trial().size()).isEqualTo(100);
        Random random = new Random(1);
        Table viralLoads = Tables.withX(100, i -> String.valueOf(random.nextInt(5_000_000)));
        assertThat(X.encode(viralLoads).notes()).isEmpty();
        Table named = Table.builder()
                .numbers("y", serial.numbers("y"))
                .numbers("arm", serial.numbers("arm"))
                .numbers("patient_id", viralLoads.numbers("x"))
                .build();
        assertRefused(ROLES.index("patient_id"), named, "identifier");
    }

    @Test
    void warnsOfALikelyMissingCode() {
        Table table = Tables.withX(40, i -> i == 5 ? "999" : String.valueOf(40 + i % 9));
        assertThat(X.encode(table).notes()).singleElement().asString().contains("`Columns.missing(\"x=999\")`");
        assertThat(X.missing("999.0").encode(table).dropped()).isEqualTo(1);
        assertThat(X.missing("y=999").encode(table).dropped()).isZero();
        assertRefused(X.missing("xx=999"), table, "Did you mean 'x'?");
    }

    @Test
    void warnsOfALikelyMisspelling() {
        Table table = Tables.withX(40, i -> i == 5 ? "femal" : i < 20 ? "female" : "male");
        assertThat(X.encode(table).notes()).singleElement().asString().contains("only one patient has 'femal'");
    }

    @Test
    void refusesTooManyLevelsOrCovariates() {
        assertRefused(X, Tables.withX(4004, i -> "level" + i % 1001), "1,000", "limit");
        assertRefused(X.main("x:x"), Tables.withX(400, i -> "level" + i % 50), "2,000 covariates");
    }

    @Test
    void aTableCopiesItsColumnsAndChecksTheirLengths() {
        double[] numbers = {1, Double.NaN};
        Table.Builder builder = Table.builder().numbers("a", numbers).text("b", new String[] {"u", "NA"});
        Table table = builder.build();
        numbers[0] = 9;
        assertThat(table.numbers("A")).containsExactly(1, Double.NaN);
        assertThat(table.text("b")).containsExactly("u", null);
        assertThat(List.of(table.isNumeric("a"), table.isNumeric("b"))).containsExactly(true, false);
        assertThatThrownBy(() -> builder.numbers("c", new double[3]).build()).hasMessageContaining("3 values");
    }
}

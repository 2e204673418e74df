package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesAndLevelsTest {
    private static final Columns COLUMNS = Columns.of("y", "arm").index("x");
    private static final String ARM = "arm: 0|1|0|1";
    private static final String X = "x: 1.5|2|7|3";

    private static EncodedTrial times(String name, String cells, String event) {
        Columns columns = COLUMNS.status(name);
        return (event.isEmpty() ? columns : columns.event(event))
                .encode(Tables.of("y: 3|0|3|8.5", name + ": " + cells, ARM, X));
    }

    private static EncodedTrial levels(String cells, String... levels) {
        return COLUMNS.family(Family.ORDINAL).levels(levels).encode(Tables.of("y: " + cells, ARM, X));
    }

    @ParameterizedTest
    @CsvSource({
        "status, 1|0|0|1, ''",
        "died, yes|no|no|Yes, ''",
        "vital, Dead|Alive|alive|dead, ''",
        "OS_STATUS, 1:DECEASED|0:LIVING|0:LIVING|1:DECEASED, ''",
        "CNSR, 0|1|1|0, 0",
        "CNSR, 0|2|1|0, 0",
        "censored, no|lost|withdrew|No, no",
        "status, 2|1|1|2, 2",
        "DTHFL, Y|||Y, Y"
    })
    void aStatusIsReadAsItIsUsuallyKept(String name, String cells, String event) {
        EncodedTrial encoded = times(name, cells, event);

        assertThat(encoded.family()).isEqualTo(Family.SURVIVAL);
        assertThat(Tables.values(encoded.trial().status().orElseThrow())).containsExactly(1, 0, 0, 1);
        assertThat(Tables.values(encoded.trial().outcome())).containsExactly(3, 0, 3, 8.5);
        assertThat(Encoding.fromJson(encoded.encoding().toJson())).isEqualTo(encoded.encoding());
        assertThat(encoded.encoding().status()).hasValue(name);
    }

    @ParameterizedTest
    @CsvSource({
        "CNSR, 0|1|1|0", "censored, yes|no|no|yes", "cens, 0|1|1|0", "alive, 0|1|1|0", "relapse_free, 0|1|1|0",
        "status, 2|1|1|2", "status, 0_relapsed|1_censored|1_censored|0_relapsed", "status, 0|0|0|0", "CNSR, 1|1|1|1",
                "DTHFL, Y|||Y"
    })
    void theEventIsNotGuessedWhereAMistakeIsLikely(String name, String cells) {
        assertThatThrownBy(() -> times(name, cells, ""))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(name, "`Columns.event");
    }

    @ParameterizedTest
    @CsvSource({"status, 1|0|2|1, 1", "status, 0|1|2|0, 0", "cens, 1|0|2|1, 1", "CNSR, 0|1|-9|0, 0", "alive, 0|1|2|0, 0"
    })
    void onlyACensoringFlagMayHaveThreeValues(String name, String cells, String event) {
        assertThatThrownBy(() -> times(name, cells, event)).hasMessageContaining("competing event");
    }

    @Test
    void aVariableLabelCanSuggestCensoringToo() {
        Table table = Table.builder()
                .numbers("y", new double[] {1, 2, 3, 4})
                .numbers("arm", new double[] {0, 1, 0, 1})
                .numbers("x", new double[] {1, 5, 2, 3})
                .numbers("v7", new double[] {0, 1, 1, 0})
                .label("v7", "Censored")
                .build();

        assertThatThrownBy(() -> COLUMNS.status("v7").encode(table)).hasMessageContaining("marks censoring");
    }

    @Test
    void aTrialMayHaveNoCensoringAndLosesRowsWithNoStatus() {
        assertThat(Tables.values(times("status", "1|1|1|1", "").trial().status().orElseThrow()))
                .containsOnly(1);
        assertThat(times("status", "1|0|NA|1", "").droppedByColumn()).containsEntry("status", 1);
    }

    @Test
    void settingsThatDoNotGoTogetherAreNamed() {
        Table table = Tables.of("y: 3|0|3|8", "s: 1|0|0|1", "t: 1|2|3|4", ARM, X);
        Map.of(
                        COLUMNS.family(Family.SURVIVAL), "`Columns.status`",
                        COLUMNS.status("s").family(Family.POISSON),
                                "`Columns.status` applies only to a survival outcome",
                        COLUMNS.status("s").exposure("t"), "or remove `Columns.status`",
                        COLUMNS.status("s").main("x:s"), "cannot also be a covariate",
                        COLUMNS.status("y"), "a column of its own",
                        COLUMNS.levels("0", "3", "8").family(Family.GAUSSIAN), "applies only to an ordinal outcome",
                        COLUMNS.levels("0", "3", "8").event("8"), "`Columns.event` applies only to")
                .forEach((columns, message) ->
                        assertThatThrownBy(() -> columns.encode(table)).hasMessageContaining(message));
    }

    @ParameterizedTest
    @CsvSource({"10|-1|2.5|10, -1;2.5;10", "10 - worst|1_none|2) mild|10 - worst, 1_none;2) mild;10 - worst"})
    void numbersAndLabelsThatBeginWithOneOrderThemselves(String cells, String order) {
        EncodedTrial encoded = levels(cells);

        assertThat(String.join(";", encoded.trial().levels())).isEqualTo(order);
        assertThat(Tables.values(encoded.trial().outcome())).containsExactly(3, 1, 2, 3);
        assertThat(Encoding.fromJson(encoded.encoding().toJson()).levels())
                .isEqualTo(encoded.trial().levels());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1 month|2 weeks|3 days|3 days", "1 Woche|2 Tage|12 Stunden|2 Tage", "500 m|1 km|2 km|1 km",
                "1-2 weeks|3-6 days|0|0", "1 per day|2 per week|3 times a month|1 per day", "1h|30min|2h|1h",
                "1,000 mg|500 mg|250 mg|500 mg", "1-year|6-month|2-year|1-year", "1 or more years|3 months|0|0"
            })
    void numbersInSeveralUnitsAreNoOrder(String cells) {
        assertThatThrownBy(() -> levels(cells)).hasMessageContainingAll("is not known", "`Columns.levels`");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1 day|2 days|10 days|10 days",
                "1 day|2 weeks|3 months|3 months",
                "0 none|1 mild|2 severe|2 severe",
                "1 - a month|2 - a week|3 - a day|3 - a day",
                "0-4|5-9|10+|10+"
            })
    void numbersThatDoOrderTheirLabelsAreNoted(String cells) {
        EncodedTrial encoded = levels(cells);
        assertThat(Tables.values(encoded.trial().outcome())).containsExactly(1, 2, 3, 3);
        assertThat(encoded.notes()).anyMatch(note -> note.contains("the numbers that begin them"));
    }

    @Test
    void codesOrderQuantitiesUnlessTheyFollowTheAlphabet() {
        assertThat(coded("12 hours", "2 days", "1 week").trial().levels())
                .containsExactly("12 hours", "2 days", "1 week");
        assertThatThrownBy(() -> coded("1 week", "12 hours", "2 days")).hasMessageContaining("is not known");
    }

    private static EncodedTrial coded(String first, String second, String third) {
        return COLUMNS.family(Family.ORDINAL)
                .encode(Table.builder()
                        .coded("y", new double[] {3, 1, 2, 3}, Map.of(1.0, first, 2.0, second, 3.0, third))
                        .numbers("arm", new double[] {0, 1, 0, 1})
                        .numbers("x", new double[] {1, 5, 2, 3})
                        .build());
    }

    @ParameterizedTest
    @CsvSource({
        "1|2|3|9, 9",
        "1|2|8|9, 8;9",
        "1|2|88|99, 88;99",
        "-1|1|2|3, -1",
        "0 none|1 mild|2 bad|9 unknown, 9",
        "6|7|8|9, ''",
        "-1|0|1|2, ''",
        "1|3|5|9, ''"
    })
    void aCodeBeyondTheScaleIsDoubted(String cells, String doubted) {
        assertThat(doubted(levels(cells))).isEqualTo(doubted);
    }

    @Test
    void soItIsAmongListedLevelsUnlessTheyReachIt() {
        assertThat(doubted(levels("1|2|3|9", "1", "2", "3", "9"))).isEqualTo("9");
        assertThat(doubted(levels("1|2|3|3", "1", "2", "3", "9"))).isEmpty();
        assertThat(doubted(levels("5|6|6|9", "5", "6", "7", "8", "9"))).isEmpty();
    }

    @Test
    void soItIsInACovariateButNotInTheTailOfACount() {
        assertThat(doubted(COLUMNS.encode(Tables.withX(60, i -> i < 6 ? "9" : "" + i % 3))))
                .isEqualTo("9");
        assertThat(doubted(COLUMNS.encode(Tables.withX(60, i -> i < 2 ? "9" : "" + i % 7))))
                .isEmpty();
    }

    private static String doubted(EncodedTrial encoded) {
        return encoded.notes().stream()
                .filter(note -> note.contains("lies far"))
                .map(note -> note.split(" ", -1)[2])
                .collect(Collectors.joining(";"));
    }

    @Test
    void listedLevelsMayHoldCommasAndIncludeOneThatNobodyHas() {
        EncodedTrial encoded =
                levels("Dead|home|alive, on oxygen|home", "dead", "ventilated", "alive", " on oxygen", "HOME");

        assertThat(encoded.trial().levels()).containsExactly("Dead", "ventilated", "alive, on oxygen", "home");
        assertThat(Tables.values(encoded.trial().outcome())).containsExactly(1, 4, 3, 4);
        assertThat(encoded.notes()).anyMatch(note -> note.contains("no row in use has 'ventilated'"));
    }

    @Test
    void valueLabelsFollowTheirCodesUnlessListed() {
        Table table = Table.builder()
                .coded("y", new double[] {3, 1, 2, 3}, Map.of(1.0, "worse", 2.0, "same", 3.0, "better"))
                .numbers("arm", new double[] {0, 1, 0, 1})
                .numbers("x", new double[] {1, 5, 2, 3})
                .build();
        EncodedTrial byCode = COLUMNS.family(Family.ORDINAL).encode(table);

        assertThat(byCode.trial().levels()).containsExactly("worse", "same", "better");
        assertThat(byCode.notes()).anyMatch(note -> note.contains("order of their codes"));
        assertThat(COLUMNS.levels("3", "same", "1").encode(table).trial().levels())
                .containsExactly("better", "same", "worse");
    }

    @Test
    void anUnknownOrIncompleteOrderIsRefused() {
        for (String cells : List.of("mild|none|severe|mild", "1|2|unknown|3", "1a|1b|2|2")) {
            assertThatThrownBy(() -> levels(cells)).hasMessageContainingAll("is not known", "`Columns.levels`");
        }
        assertThatThrownBy(() -> levels("mild|none|severe|mild", "none", "mild", "sever"))
                .hasMessageContaining("leaves out 'severe'");
        assertThatThrownBy(() -> levels("1|2|3|3", "1", "2", "2.0", "3")).hasMessageContaining("twice");
        assertThatThrownBy(() -> Columns.of("x", "arm")
                        .index("y")
                        .family(Family.ORDINAL)
                        .encode(Tables.withX(51, String::valueOf)))
                .hasMessageContaining("more than 50");
    }

    @Test
    void withNoFamilyABetterOneIsMentionedButNotChosen() {
        assertThat(hint(i -> 1 + i % 7)).contains("ORDINAL").doesNotContain("POISSON");
        assertThat(hint(i -> 40 / (1 + i)))
                .contains("POISSON", "NEGATIVE_BINOMIAL")
                .doesNotContain("ORDINAL");
        assertThat(hint(i -> 100 + i)).isEmpty();
        assertThat(hint(i -> i)).isEmpty();
        assertThatThrownBy(() -> COLUMNS.encode(Tables.of("y: mild|none|severe|mild", ARM, X)))
                .hasMessageContaining("ORDINAL");
    }

    private static String hint(IntUnaryOperator outcome) {
        EncodedTrial encoded =
                Columns.of("x", "arm").index("y").encode(Tables.withX(60, i -> "" + outcome.applyAsInt(i)));
        assertThat(encoded.family()).isEqualTo(Family.GAUSSIAN);
        return String.join("", encoded.notes());
    }
}

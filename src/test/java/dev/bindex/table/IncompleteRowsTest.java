package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.model.Trial;
import java.util.List;
import org.junit.jupiter.api.Test;

class IncompleteRowsTest {
    private static final Table TRIAL = Tables.of(
            "y: 0|1|1|0|1|0||1",
            "arm: 0|0|1|1|0|1|1|",
            "age: 40||60|NA|50|70|999|999",
            "crp: 1||2||4|5|6|7",
            "sex: F|M||M|F|F|M|M",
            "ward: a|b||b|b|a|a|a",
            "stage: I|II|II|II|I|II|I|I",
            "time: 1|2|3||5|6|7|8");

    private static final String UNSEEN =
            "no patient of the trial had such a gap, so the interval does not allow for it";

    private static Columns keeping(String... index) {
        return Columns.of("y", "arm").index(index).keepIncomplete(true);
    }

    private static double[] values(EncodedTrial encoded, String covariate) {
        return Tables.values(encoded.trial().covariate(covariate));
    }

    @Test
    void aNumberTakesTheMeanOfTheRowsUsedAndALabelItsShares() {
        EncodedTrial encoded = keeping("age", "sex").encode(TRIAL);
        assertThat(encoded.dropped()).isEqualTo(2);
        assertThat(encoded.trial().indexNames()).containsExactly("age", "sex=M");
        assertThat(encoded.trial().gaps())
                .containsExactly(
                        new Trial.Gap("age=(missing)", List.of("age")),
                        new Trial.Gap("sex=(missing)", List.of("sex=M")));
        assertThat(encoded.trial().mainNames()).containsExactly("age", "sex=M", "sex=(missing)", "age=(missing)");
        assertThat(values(encoded, "age")).containsExactly(40, 55, 60, 55, 50, 70);
        assertThat(values(encoded, "age=(missing)")).containsExactly(0, 1, 0, 1, 0, 0);
        assertThat(values(encoded, "sex=M")).containsExactly(0, 1, 0.4, 1, 0, 0);
        assertThat(values(encoded, "sex=(missing)")).containsExactly(0, 0, 1, 0, 0, 0);
        assertThat(encoded.encoding().incomplete().orElseThrow().describe())
                .isEqualTo("3 rows that lack a covariate (age in 2, sex in 1)");
        assertThat(Encoding.fromJson(encoded.encoding().toJson())).isEqualTo(encoded.encoding());
    }

    @Test
    void columnsThatAreMissingTogetherShareAnIndicator() {
        Trial trial = keeping("sex", "ward").main("age", "crp").encode(TRIAL).trial();
        assertThat(trial.indexNames()).containsExactly("sex=M", "ward=b");
        assertThat(trial.gaps())
                .containsExactly(new Trial.Gap("sex=(missing):ward=(missing)", List.of("sex=M", "ward=b")));
        assertThat(trial.mainNames()).containsExactly("age", "crp", "age=(missing)");
    }

    @Test
    void aPatientWhoLacksPartOfASharedGapDoesNotHaveIt() {
        EncodedRows rows = keeping("age", "crp").encode(TRIAL).encoding().encode(Tables.of("age: ||50", "crp: |2|"));
        assertThat(rows.indexAndGaps()[2]).containsExactly(1, 0, 0);
        assertThat(rows.note(0)).doesNotContain(UNSEEN);
        assertThat(rows.note(1)).contains(UNSEEN);
        assertThat(rows.note(2)).contains(UNSEEN);
    }

    @Test
    void anInteractionMultipliesTheStandIns() {
        assertThat(values(keeping("age", "crp", "age:crp").encode(TRIAL), "age:crp"))
                .containsExactly(40, 165, 120, 165, 200, 350);
    }

    @Test
    void aMissingExposureDropsItsRowEvenAsACovariate() {
        assertThat(values(keeping("time").exposure("time").encode(TRIAL), "time"))
                .containsExactly(1, 2, 3, 5, 6);
    }

    @Test
    void newPatientsAreFilledAlikeButFaultyValuesAreNot() {
        Encoding encoding = keeping("age", "sex", "stage").encode(TRIAL).encoding();
        EncodedRows rows = encoding.encode(Tables.of("age: |old|45", "sex: |X|M", "stage: |I|I"));
        assertThat(rows.main()).isEqualTo(new double[][] {
            {55, Double.NaN, 45}, {0.4, Double.NaN, 1}, {1, Double.NaN, 0}, {4 / 6.0, 0, 0}, {1, Double.NaN, 0}
        });
        assertThat(rows.note(0))
                .isEqualTo("age is missing, and took the trial's mean; sex is missing, and took the level (missing); "
                        + "stage is missing, and took the trial's mix of levels; " + UNSEEN);
        assertThat(rows.note(2)).isEmpty();
    }

    @Test
    void aFlagsBlanksAreItsSecondLevel() {
        EncodedTrial encoded = keeping("x").encode(Tables.withX(8, row -> row < 3 ? "Y" : ""));
        assertThat(values(encoded, "x=(missing)")).containsExactly(0, 0, 0, 1, 1, 1, 1, 1);
        assertThat(encoded.notes()).noneMatch(note -> note.contains("constant"));
    }

    @Test
    void aLevelThatAlreadySaysMissingTakesTheGaps() {
        EncodedTrial encoded = keeping("x")
                .encode(Tables.withX(
                        4, row -> List.of("a", "b", "(Missing)", "").get(row)));
        assertThat(encoded.encoding().sources().get(0).levels()).hasSize(3);
        assertThat(values(encoded, "x=b")).containsExactly(0, 1, 0.5, 0.5);
        assertThat(values(encoded, "x=(Missing)")).containsExactly(0, 0, 1, 1);
    }

    @Test
    void aColumnWithNoValueIsRefused() {
        assertThatThrownBy(() -> keeping("x").encode(Tables.withX(8, row -> "NA")))
                .hasMessageContainingAll("'x'", "every value is missing");
    }
}

package dev.bindex.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedNamesTest {
    private static final TypedNames NAMES =
            new TypedNames(List.of("age", "CRP", "CRP, mg/L", "a", "b", "a,b", "Race (choice=Other, mixed)", "Age:"));

    private static List<String> pieces(String typed) {
        return List.of(typed.split(",(?=([^\"]*\"[^\"]*\")*[^\"]*$)", -1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            age,CRP, mg/L,CRP | age;CRP, mg/L;CRP
            crp,mg/l,age | CRP, mg/L;age
            "CRP, mg/L",Age: | CRP, mg/L;Age:
            a,b | a;b
            "a,b",a | a,b;a
            age:CRP, mg/L,"CRP, mg/L":a | age:CRP, mg/L;CRP, mg/L:a
            agee,Race (choice=Other, mixed), | agee;Race (choice=Other, mixed)
            """)
    void aNameWithACommaWorksAsTypedOrQuoted(String typed, String terms) {
        assertThat(String.join(";", NAMES.terms(pieces(typed)))).isEqualTo(terms);
    }

    @Test
    void missingCodesMayNameSuchAColumn() {
        assertThat(NAMES.codes(pieces("999,CRP, mg/L=-1,age=99,<=5")))
                .containsExactly("999", "CRP, mg/L=-1", "age=99", "<=5");
    }

    @Test
    void aPairIsSplitWhereItsColumnEnds() {
        assertThat(NAMES.pair("age=>=65", "--where", "")).isEqualTo(Map.entry("age", ">=65"));
        assertThat(NAMES.pair("Race (choice=Other, mixed)=Checked", "--where", ""))
                .isEqualTo(Map.entry("Race (choice=Other, mixed)", "Checked"));
        assertThatThrownBy(() -> NAMES.pair("age", "--where", "COL=VALUE"))
                .hasMessage("--where takes COL=VALUE, not 'age'.");
    }
}

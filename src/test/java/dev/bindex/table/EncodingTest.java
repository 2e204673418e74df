package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EncodingTest {
    private static final double NAN = Double.NaN;
    private static final Table TABLE = Tables.of(
            "y: 0|1|3|0|1|0",
            "arm: 0|1|0|1|0|1",
            "age: 50|60|70|40|30|20",
            "sex: M|F|F|M|M|F",
            "site: 1|2|3|2|1|3",
            "t: 1|1|2|2|3|3");
    private static final EncodedTrial ENCODED = Columns.of("y", "arm")
            .index("age", "sex")
            .main("age", "site", "age:sex")
            .categorical("site")
            .exposure("t")
            .missing("age=999")
            .encode(TABLE);
    private static final Encoding ENCODING = ENCODED.encoding();

    @Test
    void theTrialsOwnRowsEncodeAsTheyDidInTheFit() {
        Trial trial = ENCODED.trial();
        assertThat(ENCODING.encode(TABLE).main())
                .isDeepEqualTo(trial.mainNames().stream()
                        .map(name -> Tables.values(trial.covariate(name)))
                        .toArray(double[][]::new));
    }

    @Test
    void unusableValuesBecomeNaNWithAReason() {
        EncodedRows rows = ENCODING.encode(
                Tables.of("T: 1|1|1|1|0", "site: 2.0|4|1|1|1", "SEX: m|F|X|F|F", "age: 10|20|999|<5|Inf"));
        assertThat(rows.index()[0]).containsExactly(10, 20, NAN, NAN, NAN);
        assertThat(rows.index()[1]).containsExactly(1, 0, NAN, 0, 0);
        assertThat(rows.main()[1]).containsExactly(1, NAN, 0, 0, 0);
        assertThat(rows.exposure().orElseThrow()).containsExactly(1, 1, 1, 1, NAN);
        assertThat(IntStream.range(0, 5).mapToObj(rows::note))
                .containsExactly(
                        "",
                        "site '4' was not in the trial",
                        "age is missing; sex 'X' was not in the trial",
                        "age '<5' is not a finite number",
                        "age 'Infinity' is not a finite number; t '0' is not positive");
    }

    @Test
    void onlyTheIndexColumnsAreRequired() {
        EncodedRows rows = ENCODING.encode(Tables.of("sex: M", "age: 10"));
        assertThat(rows.index()).isDeepEqualTo(new double[][] {{10}, {1}});
        assertThat(rows.main()[1]).containsExactly(NAN);
        assertThat(rows.exposure()).isEmpty();
        assertThat(rows.note(0)).isEqualTo("no column site");
        assertThatThrownBy(() -> ENCODING.encode(Tables.of("sex: M", "agee: 10")))
                .hasMessageContaining("no column 'age'");
    }

    @Test
    void survivesJsonAndSerialisation() throws Exception {
        assertThat(Encoding.fromJson(ENCODING.toJson()))
                .isEqualTo(ENCODING)
                .isNotEqualTo(Encoding.identity(ENCODED.trial()));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(ENCODED);
        }
        EncodedTrial copy =
                (EncodedTrial) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertThat(copy.encoding()).isEqualTo(ENCODING);
        for (String damaged :
                new String[] {"", "{", "{}", ENCODING.toJson().replace("\"level\":\"M\"", "\"level\":\"Q\"")}) {
            assertThatThrownBy(() -> Encoding.fromJson(damaged)).isInstanceOf(BadInputException.class);
        }
    }

    @Test
    void resolvesTheNamesThatUsersType() {
        assertThat(ENCODING.covariate("SEX").name()).isEqualTo("sex=M");
        assertThat(ENCODING.covariate("site=3").name()).isEqualTo("site=3");
        assertThatThrownBy(() -> ENCODING.covariate("site")).hasMessageContaining("'site=2', 'site=3'");
        assertThatThrownBy(() -> ENCODING.covariate("aeg")).hasMessageContaining("Did you mean 'age'?");
    }

    @Test
    void theIdentityReadsCovariatesByTheirOwnNames() {
        Trial.Builder trial = Trial.builder()
                .outcome(new double[] {0, 1})
                .treated(new double[] {0, 1})
                .index("a:b", new double[] {1, 2});
        Encoding identity = Encoding.identity(trial.propensity(0.5).build());
        assertThat(identity.encode(Tables.of("a:b: 7")).index()).isDeepEqualTo(new double[][] {{7}});
        assertThat(identity.propensity()).isEmpty();
        Trial clash = trial.index("Exposure", new double[] {3, 4})
                .exposure(new double[] {1, 2})
                .build();
        assertThat(Encoding.identity(clash).exposure().orElseThrow().name()).isEqualTo("exposure_");
        assertThat(Encoding.identity(trial.propensity(new double[] {0.5, 0.6}).build())
                        .propensity())
                .isPresent();
    }
}

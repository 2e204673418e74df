package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Statuses with several values, entries, pieces of follow-up and strata, as a table gives them. */
class FollowUpColumnsTest {
    private static final Columns COLUMNS =
            Columns.of("stop", "arm").status("status").index("age");

    /** Twelve patients. Each odd one has three pieces, which are not together, and an age that changes. */
    private static Table pieces(String identifier) {
        List<double[]> rows = new ArrayList<>();
        for (int piece = 2; piece >= 0; piece--) {
            for (int id = 0; id < 12; id++) {
                boolean last = piece == 2 || id % 2 == 0;
                if (id % 2 == 1 || piece == 0) {
                    rows.add(new double[] {
                        id,
                        id / 2 % 2,
                        50 + id + piece,
                        piece,
                        piece + (last ? 0.5 : 1),
                        last ? id % 3 : 0,
                        Math.floorDiv(id, 4),
                        id % 2
                    });
                }
            }
        }
        Table.Builder table = Table.builder();
        List<String> names = List.of(identifier, "arm", "age", "start", "stop", "status", "ward", "sex");
        names.forEach(name -> table.numbers(
                name, rows.stream().mapToDouble(row -> row[names.indexOf(name)]).toArray()));
        return table.build();
    }

    private static double[] values(DoubleBuffer column) {
        return IntStream.range(0, column.limit()).mapToDouble(column::get).toArray();
    }

    private static Columns withRoles(@Nullable String events, @Nullable String competing, @Nullable String censored) {
        Function<@Nullable String, String[]> split = text -> text == null ? new String[0] : text.split(" ", -1);
        return COLUMNS.event(split.apply(events))
                .competing(split.apply(competing))
                .censored(split.apply(censored));
    }

    @ParameterizedTest
    @CsvSource({
        "1, 2, , 1, 2",
        "1, , 0, 1, 2",
        ", 2, 0, 1, 2",
        ", , 0, 1 2, ''",
        "2 1, , 0, 1 2, ''",
        "1, , 0 2, 1, ''",
        "1, , '0,2', 1, ''"
    })
    void otherValuesTakeTheRoleThatIsLeft(
            @Nullable String events,
            @Nullable String competing,
            @Nullable String censored,
            String allEvents,
            String allCompeting) {
        EncodedTrial encoded = withRoles(events, competing, censored).encode(pieces("id"));

        Encoding encoding = Encoding.fromJson(encoded.encoding().toJson());
        assertThat(String.join(" ", encoding.events())).isEqualTo(allEvents);
        assertThat(String.join(" ", encoding.competing())).isEqualTo(allCompeting);
        assertThat(Arrays.stream(values(encoded.trial().status().orElseThrow())).sum())
                .isEqualTo(4.0 * encoding.events().size());
        assertThat(encoded.trial().competing().isPresent()).isEqualTo(!allCompeting.isEmpty());
    }

    @ParameterizedTest
    @CsvSource({
        "1, , , with two of",
        ", 2, , with two of",
        "1 2, , , with two of",
        "1, 1, , both name '1'",
        "1, 7, , no patient has '7'",
        ", 1 2, 0, is left to be the event"
    })
    void rolesThatLeaveADoubtAreRefused(
            @Nullable String events, @Nullable String competing, @Nullable String censored, String message) {
        assertThatThrownBy(() -> withRoles(events, competing, censored).encode(pieces("id")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource({"id, false", "id, true", "nummer, true"})
    void piecesBecomeOnePatientWithTheirFirstCovariates(String identifier, boolean grouped) {
        Columns columns = COLUMNS.entry("start").event("1").competing("2");

        EncodedTrial encoded = (grouped ? columns.group(identifier) : columns).encode(pieces(identifier));

        Trial trial = encoded.trial();
        assertThat(values(trial.covariate("age")))
                .containsExactly(IntStream.range(50, 62).asDoubleStream().toArray());
        assertThat(values(trial.entry().orElseThrow())).containsOnly(0);
        assertThat(values(trial.outcome())).startsWith(0.5, 2.5, 0.5, 2.5);
        assertThat(values(trial.status().orElseThrow())).startsWith(0, 1, 0, 0, 1, 0);
        assertThat(values(trial.competing().orElseThrow())).startsWith(0, 0, 1, 0, 0, 1);
        assertThat(trial.groups()).isEmpty();
        assertThat(String.join(" ", encoded.notes()))
                .contains("12 rows of 24", "'age' from each patient's first piece");
    }

    @Test
    void patientsOfOneSiteWhoseTimesMeetStayApart() {
        Trial trial = COLUMNS.entry("start")
                .censored("0")
                .group("ward")
                .encode(pieces("nummer"))
                .trial();

        assertThat(trial.size()).isEqualTo(24);
    }

    @Test
    void anEntryAfterTheExitNamesItsRow() {
        assertThatThrownBy(() -> COLUMNS.entry("age").censored("0").encode(pieces("id")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("Row 1", "53, is after the exit, 2.5");
    }

    @Test
    void strataAreCrossedAndAStrangerHasNoExpectedOutcome() {
        Table table = pieces("id");
        EncodedTrial encoded = COLUMNS.censored("0")
                .main("age", "sex")
                .strata("ward", "sex")
                .where("id", "!=", "9")
                .where("id", "!=", "11")
                .encode(table);

        assertThat(encoded.trial().mainNames())
                .containsExactly("age", "ward=0:sex=1", "ward=1:sex=0", "ward=1:sex=1", "ward=2:sex=0");
        double[] age =
                Encoding.fromJson(encoded.encoding().toJson()).encode(table).main()[0];
        assertThat(Arrays.copyOf(age, 6)).containsExactly(53, 55, 57, 59, Double.NaN, Double.NaN);
    }

    @Test
    void eachStratumHasItsOwnShareAndNeedsBothArms() {
        Trial trial = COLUMNS.censored("0")
                .strata("ward")
                .where("id", "!=", "3")
                .encode(pieces("id"))
                .trial();

        assertThat(values(trial.propensity().orElseThrow())).startsWith(new double[] {0.2, 0.5}, within(1e-12));
        assertThatThrownBy(() -> COLUMNS.censored("0").strata("id").encode(pieces("id")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("'id=0' has no", "Columns.group");
    }
}

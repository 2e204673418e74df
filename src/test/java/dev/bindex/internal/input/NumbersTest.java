package dev.bindex.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.NumberScanner.Shape;
import dev.bindex.internal.input.ReadOptions.DecimalMark;
import dev.bindex.table.Columns;
import dev.bindex.table.Tables;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class NumbersTest {
    /** Reads x from a file whose unused column holds {@code other}. */
    private static double[] read(char separator, DecimalMark mark, String other, String... cells) throws IOException {
        StringBuilder text = new StringBuilder("y@arm@other@x\n");
        for (int i = 0; i < cells.length; i++) {
            text.append(i % 2 + "@" + i % 2 + "@\"" + other + "\"@\"" + cells[i] + "\"\n");
        }
        return Tables.values(Sample.reader(
                        Sample.utf8(text.toString().replace('@', separator)),
                        new ReadOptions(null, List.of(), mark, null, null))
                .encode(Columns.of("y", "arm").index("x"))
                .trial()
                .trial()
                .covariate("x"));
    }

    @Test
    void anAmbiguousNumberGetsAMessageAndTheOptionSettlesIt() throws IOException {
        assertThatThrownBy(() -> read(',', null, "", "900", "1,234"))
                .hasMessageContainingAll("line 3", "'1,234' is ambiguous", "--decimal");
        assertThatThrownBy(() -> read(',', null, "0.5", "0.5", "1,234")).hasMessageContaining("ambiguous");
        assertThatThrownBy(() -> read(';', null, "", "900", "1.234")).hasMessageContaining("ambiguous");
        assertThatThrownBy(() -> read('\t', null, "0,5", "900", "1.234")).hasMessageContaining("ambiguous");
        assertThat(read(',', DecimalMark.POINT, "", "900", "1,234")).containsExactly(900, 1234);
        assertThat(read(',', DecimalMark.COMMA, "", "900", "1,234")).containsExactly(900, 1.234);
        assertThat(read(';', DecimalMark.COMMA, "", "900", "-1.001")).containsExactly(900, -1001);
    }

    @Test
    void otherCellsCanSettleIt() throws IOException {
        assertThat(read(',', null, "", "900", "1.234")).containsExactly(900, 1.234);
        assertThat(read(';', null, "", "1,234", "0,125")).containsExactly(1.234, 0.125);
        assertThat(read(';', null, "7,5", "1,234", "2")).containsExactly(1.234, 2);
        assertThat(read(';', null, "7.5", "1.234", "2")).containsExactly(1.234, 2);
        assertThat(read(',', null, "", "1,234", "2,000.5", "1,000,000")).containsExactly(1234, 2000.5, 1e6);
        assertThat(read(';', null, "", "1.234", "2.000,5", "3\u00A0000,25", "4'000"))
                .containsExactly(1234, 2000.5, 3000.25, 4000);
    }

    @Test
    void aColumnKeepsToOneMark() {
        assertThatThrownBy(() -> read(';', null, "", "1.5", "2,5"))
                .hasMessageContainingAll("line 3", "different decimal marks");
        assertThatThrownBy(() -> read(';', DecimalMark.POINT, "", "1", "2,5"))
                .hasMessageContainingAll("line 3", "--decimal");
    }

    @Property(seed = "1", tries = 300)
    void readsTheSameBitsAsTheJdk(@ForAll long bits, @ForAll int whole) {
        double any = Double.isFinite(Double.longBitsToDouble(bits)) ? Double.longBitsToDouble(bits) : 0;
        for (String text : List.of(
                Double.toString(any),
                Long.toString(bits),
                "" + whole,
                String.format(Locale.ROOT, "%.6f", whole / 7.0),
                String.format(Locale.ROOT, "%.20f", whole / 7.0))) {
            NumberScanner scanner = new NumberScanner();
            assertThat(scanner.plain(text.replace('.', ',').toCharArray(), 0, text.length()))
                    .isNotEqualTo(Shape.TEXT);
            assertThat(scanner.value()).isEqualTo(Double.parseDouble(text));
        }
    }

    @Property(seed = "2", tries = 1000)
    void filesAndTablesAgreeOnWhatIsANumber(
            @ForAll @Chars({'0', '1', '7', '.', 'e', '-', '+', ' ', 'f'}) @StringLength(max = 6) String text) {
        NumberScanner scanner = new NumberScanner();
        boolean number = scanner.plain(text.toCharArray(), 0, text.length()) != Shape.TEXT;
        assertThat(Double.valueOf(number ? scanner.value() + 0.0 : Double.NaN))
                .isEqualTo(Double.valueOf(Labels.number(text)));
    }
}

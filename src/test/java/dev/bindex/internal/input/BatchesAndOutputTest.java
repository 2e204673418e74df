package dev.bindex.internal.input;

import static dev.bindex.internal.input.ReadOptions.DETECT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.internal.input.TableReader.Batch;
import dev.bindex.table.Encoding;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BatchesAndOutputTest {
    private static Encoding encoding(String... index) throws IOException {
        return Sample.reader(Sample.utf8(Sample.CSV), new ReadOptions(null, List.of("dose=999"), null, null, null))
                .encode(Sample.ROLES.index(index).main("dose", "site"))
                .trial()
                .encoding();
    }

    private static List<Batch> batches(String text, Encoding encoding, String id) throws IOException {
        List<Batch> batches = new ArrayList<>();
        Sample.reader(Sample.utf8(text), DETECT).batches(encoding, id, 2, batches::add);
        return batches;
    }

    @Test
    void batchesHoldTheColumnsInUseAndIdentifiersAsWritten() throws IOException {
        Encoding encoding = encoding("dose", "site");
        List<Batch> batches =
                batches("SITE;other;id;dose\nbern;x;007;1,5\nZürich;x;1.10;999\n\nBasel;x;NA;2,125\n", encoding, "ID");
        assertThat(batches).extracting(Batch::firstRow).containsExactly(0L, 2L);
        assertThat(batches).extracting(Batch::ids).containsExactly(List.of("007", "1.10"), List.of("NA"));
        assertThat(batches.get(0).table().names()).containsExactly("dose", "site");
        assertThat(encoding.encode(batches.get(0).table()).index()).isEqualTo(new double[][] {{1.5, Double.NaN}, {0, 1}
        });
        assertThat(encoding.encode(batches.get(1).table()).index()).isEqualTo(new double[][] {{2.125}, {Double.NaN}});
        assertThatThrownBy(() -> batches("dose,site\n1,Bern\n", encoding, "id")).hasMessageContaining("no column 'id'");
    }

    @Test
    void aSingleColumnOfDecimalCommasIsNotTakenForRowNames() throws IOException {
        List<Batch> batches = batches("dose\n61,5\n72,25\n\"\"\n", encoding("dose"), null);
        assertThat(batches.get(0).table().numbers("dose")).containsExactly(61.5, 72.25);
        assertThat(batches.get(1).table().numbers("dose")).containsExactly(Double.NaN);
    }

    @Test
    void outputKeepsTextAsTextAndNumbersAsNumbers() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        CsvOutput csv = new CsvOutput(bytes);
        csv.row("=1+1", "+ve", "-drug", "@x", " =1", "-1", "a,\"b\"", "é");
        csv.number(-0.1)
                .number(Double.NaN)
                .number(3.0)
                .number(1e-9)
                .number(7L)
                .text(null)
                .endRow();
        csv.flush();
        assertThat(bytes.toString(StandardCharsets.UTF_8))
                .isEqualTo("'=1+1,'+ve,'-drug,'@x,' =1,-1,\"a,\"\"b\"\"\",é\n-0.1,,3,1.0E-9,7,\n");
    }
}

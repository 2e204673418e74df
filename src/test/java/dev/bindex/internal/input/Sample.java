package dev.bindex.internal.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.model.BadInputException;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Table;
import dev.bindex.table.Tables;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPOutputStream;

/** One small trial, as clean CSV and as the table that every other form of it must equal. */
final class Sample {
    static final Columns ROLES = Columns.of("y", "arm").index("dose", "site");
    static final String CSV = """
            y,arm,dose,site,remark
            0,placebo,1.5,Zürich,a
            1,drug,-0.25,Bern,b
            1,placebo,NA,Bern,c
            0,drug,1200,Zürich,d
            1,drug,2.125,Bern,e
            """;
    private static final EncodedTrial EXPECTED = ROLES.encode(Table.builder()
            .numbers("y", new double[] {0, 1, 1, 0, 1})
            .text("arm", new String[] {"placebo", "drug", "placebo", "drug", "drug"})
            .numbers("dose", new double[] {1.5, -0.25, Double.NaN, 1200, 2.125})
            .text("site", new String[] {"Zürich", "Bern", "Bern", "Zürich", "Bern"})
            .build());

    private Sample() {}

    static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    static byte[] gzip(byte[] bytes) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    static TableReader reader(byte[] bytes, ReadOptions options) {
        return TableReader.of(new ByteArrayInputStream(bytes), "trial", options);
    }

    /** Returns the notes, joined. */
    static String assertSameTrial(byte[] bytes, ReadOptions options) throws IOException {
        TableReader.Encoded read = reader(bytes, options).encode(ROLES);
        assertThat(Tables.contents(read.trial().trial())).isEqualTo(Tables.contents(EXPECTED.trial()));
        assertThat(read.trial().dropped()).isEqualTo(1);
        return String.join("\n", read.notes());
    }

    static void assertRefused(byte[] bytes, ReadOptions options, String... parts) {
        assertThatThrownBy(() -> reader(bytes, options).encode(ROLES))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(parts);
    }

    static void assertRefused(String text, String... parts) {
        assertRefused(utf8(text), ReadOptions.DETECT, parts);
    }
}

package dev.bindex.internal.input;

import static dev.bindex.internal.input.Sample.CSV;
import static dev.bindex.internal.input.Sample.assertRefused;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.internal.input.grid.FileLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LimitsTest {
    @Test
    void cells() throws IOException {
        Sample.assertSameTrial(Sample.utf8(CSV.replace(",b", "," + "b".repeat(100_000))), ReadOptions.DETECT);
        assertRefused(CSV.replace(",b", "," + "b".repeat(100_001)), "line 3", "100,000 characters");
        assertRefused(CSV.replace(",b", ",\"" + "b".repeat(2_000_000)), "line 3", "100,000 characters");
        assertRefused("b".repeat(2_000_000), "line 1", "100,000 characters");
    }

    @Test
    void columns() {
        assertRefused(CSV.replace("remark", "c,".repeat(20_000)), "line 1", "20,000 columns");
    }

    @Test
    void lines() {
        assertRefused(CSV + "\n".repeat(10_000_000), "10,000,000 lines");
    }

    @Test
    void labels() {
        assertRefused(
                CSV
                        + IntStream.range(0, 100_000)
                                .mapToObj(i -> "0,drug,1,s" + i + ",\n")
                                .collect(Collectors.joining()),
                "'site'",
                "100,000 different labels");
    }

    @Test
    void unpackedSize() {
        byte[] rows = Sample.gzip(Sample.utf8(("0,drug,1,Bern," + "x".repeat(50_000) + "\n").repeat(200)));
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        members.writeBytes(Sample.gzip(Sample.utf8(CSV)));
        IntStream.range(0, 100).forEach(i -> members.writeBytes(rows));
        assertRefused(members.toByteArray(), ReadOptions.DETECT, "400 times its size");
        assertThatThrownBy(() -> FileLimits.checkUnpacked("trial", 1L << 31, (1L << 32) + 1, FileLimits.UNPACKED_BYTES))
                .hasMessageContaining("4096 MB");
    }
}

package dev.bindex.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.model.BadInputException;
import dev.bindex.table.Columns;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Tables;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class InputOptionsTest {
    private static EncodedTrial read(String... flags) throws IOException {
        byte[] bytes = "y:arm:x\n0:Łódź:1,234\n1:control:900\n1:control:?\n0:Łódź:-9\n"
                .getBytes(Charset.forName("windows-1250"));
        return CommandLine.populateCommand(new InputOptions(), flags)
                .reader("-", new ByteArrayInputStream(bytes))
                .encode(Columns.of("y", "arm").index("x"))
                .trial();
    }

    @Test
    void flagsSettleWhatStandardInputLeavesOpen() throws IOException {
        EncodedTrial encoded = read("--separator=:", "--encoding=cp1250", "--decimal=point", "--missing=?,x=-9");
        assertThat(Tables.values(encoded.trial().covariate("x"))).containsExactly(1234, 900);
        assertThat(encoded.encoding().treated()).isEqualTo("Łódź");
    }

    @ParameterizedTest
    @CsvSource({"--decimal,dot", "--separator,ab", "--encoding,no such"})
    void aBadValueNamesItsFlag(String flag, String value) {
        assertThatThrownBy(() -> read(flag, value))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(flag, value);
    }
}

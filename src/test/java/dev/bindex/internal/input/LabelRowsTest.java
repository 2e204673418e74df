package dev.bindex.internal.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LabelRowsTest {
    private static final String HEADER = "id,arm,age,crp\n";
    private static final String PATIENTS = IntStream.range(2, 12)
            .mapToObj(i -> "P" + i + "," + (i % 2 == 0 ? "drug" : "placebo") + "," + (50 + i) + ",1.5\n")
            .collect(Collectors.joining());

    private static List<String> ages(String above) throws IOException {
        return DataSets.cells(
                Sample.reader(Sample.utf8(HEADER + above + "\n" + PATIENTS), ReadOptions.DETECT), "age", "crp");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Patient,Arm,Age (years),CRP",
                ",,years,mg/L",
                "-,-,years,-",
                "--,---,---,---",
                "Patient,Arm,Age,CRP at week 12\n,,years,mg/L"
            })
    void labelsAndUnitsAreSkipped(String rows) throws IOException {
        assertThat(ages(rows)).hasSize(10).startsWith("52");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "P1,,old,high",
                ",drug,old,high",
                ",,unknown,unknown",
                ",,old,<5",
                ",,old,2",
                ",,old,NA",
                "P1,-,-,-"
            })
    void aPatientWithOddValuesIsNot(String row) throws IOException {
        assertThat(ages(row)).hasSize(11);
    }
}

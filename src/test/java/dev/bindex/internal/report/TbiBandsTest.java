package dev.bindex.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.report.TbiBands.Band;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class TbiBandsTest {
    @Property(seed = "1", tries = 200)
    void everyPatientIsInOneBandAndNoBandMixesRecommendations(
            @ForAll @Size(min = 1, max = 400) List<@IntRange(max = 1000) Integer> thousandths) {
        double[] tbi = thousandths.stream().mapToDouble(count -> count / 1000.0).toArray();
        List<Band> bands = TbiBands.of(tbi);

        for (int count : thousandths) {
            assertThat(bands)
                    .filteredOn(band -> band.holds(count / 1000.0))
                    .singleElement()
                    .matches(band -> (count > 10 * band.from() || count == 0) && count <= 10 * band.to());
        }
        assertThat(bands)
                .hasSizeLessThanOrEqualTo(6)
                .allMatch(band -> band.to() <= 50 || band.from() >= 50)
                .allMatch(band -> Arrays.stream(tbi).anyMatch(band::holds));
        for (int k = 1; k < bands.size(); k++) {
            assertThat(bands.get(k).from()).isEqualTo(bands.get(k - 1).to());
        }
    }

    @Example
    void highValuesAreStillCutIntoFifths() {
        double[] tbi =
                IntStream.rangeClosed(501, 1000).mapToDouble(i -> i / 1000.0).toArray();

        assertThat(TbiBands.of(tbi))
                .extracting(Band::range)
                .containsExactly("0.50 to 0.60", "0.60 to 0.70", "0.70 to 0.80", "0.80 to 0.90", "0.90 to 1.00");
    }
}

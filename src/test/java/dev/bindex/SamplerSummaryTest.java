package dev.bindex;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The key {@code sampler} of a summary. */
class SamplerSummaryTest {
    private static final Trial TRIAL = Fits.trial(Family.BINOMIAL, 1);
    private static final Model MODEL =
            Bindex.model(Family.BINOMIAL).chains(2).warmup(100).draws(60).seed(3);

    private static JsonNode sampler(Fit fit) throws IOException {
        return new ObjectMapper().readTree(fit.summary().toJson()).get("sampler");
    }

    @Test
    void itCountsEachMoveAfterWarmUp() throws IOException {
        JsonNode chain = sampler(MODEL.thin(2).fit(TRIAL)).get(1);

        assertThat(chain.get("chain").asInt()).isEqualTo(2);
        assertThat(chain.get("numerical_failures").asInt(-1)).isZero();
        assertThat(chain.get("moves"))
                .filteredOn(move -> List.of("main", "term1.correction")
                        .contains(move.get("name").asText()))
                .hasSize(2)
                .allSatisfy(move -> {
                    int proposed = move.get("proposed").asInt();
                    assertThat(proposed)
                            .isEqualTo(120 * chain.get("scans_per_sweep").asInt());
                    assertThat(move.get("acceptance_rate").asDouble())
                            .isEqualTo(move.get("accepted").asDouble() / proposed)
                            .isBetween(0.5, 0.999);
                });
    }

    @Test
    void itSurvivesSavingResumingAndMerging(@TempDir Path root) throws IOException {
        MODEL.chains(1).draws(25).fit(TRIAL, root.resolve("first"));
        Bindex.resume(root.resolve("first")).draws(60).run();
        Fit second = MODEL.chains(1).firstChain(1).fit(TRIAL);
        Fit.merge(List.of(Fit.open(root.resolve("first")), second)).save(root.resolve("both"));

        assertThat(sampler(second).at("/0/chain").asInt()).isEqualTo(2);
        assertThat(sampler(Fit.open(root.resolve("both")))).isEqualTo(sampler(MODEL.fit(TRIAL)));
    }

    @Test
    void anEarlierReleasesChainsHaveNoCounts() throws IOException {
        JsonNode chain = sampler(Fit.open(Path.of("src/test/resources/fit-v2/ordinal-finished")))
                .get(0);

        assertThat(chain.get("scans_per_sweep").isNull()).isTrue();
        assertThat(chain.get("numerical_failures").isNull()).isTrue();
        assertThat(chain.get("moves")).isEmpty();
    }
}

package dev.bindex.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FitBytesTest {
    private static Fit fit(Path folder) {
        Random random = new Random(1);
        Trial trial = Trial.builder()
                .outcome(random.doubles(60).toArray())
                .treated(random.ints(60, 0, 2).asDoubleStream().toArray())
                .index("x", random.doubles(60).toArray())
                .build();
        return Bindex.model(Family.GAUSSIAN).chains(1).warmup(20).draws(20).fit(trial, folder);
    }

    @Test
    void aCopyKeepsTheDrawsAndTheTrialAndCanBeExtended(@TempDir Path folder) throws IOException {
        Fit fit = fit(folder.resolve("first"));
        Fit copy = FitBytes.read(FitBytes.copyOf(fit)).fit();
        assertThat(copy.draws(0)).isDeepEqualTo(fit.draws(0));
        copy.save(folder.resolve("copy"));
        assertThat(Bindex.resume(folder.resolve("copy")).draws(30).run().draws(0))
                .isDeepEqualTo(
                        Bindex.resume(folder.resolve("first")).draws(30).run().draws(0));
    }

    @Test
    void aReferenceOpensOnlyTheFitThatItWasMadeFrom(@TempDir Path folder) throws IOException {
        Fit fit = fit(folder);
        byte[] reference = FitBytes.referenceTo(folder, FitBytes.manifestOf(folder));
        assertThat(FitBytes.read(reference).fit().draws(0)).isDeepEqualTo(fit.draws(0));
        Bindex.resume(folder).draws(30).run();
        assertThatThrownBy(() -> FitBytes.read(reference))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(folder.toString(), "moved or changed");
    }
}
